// Tab is pressed in an interactive bash, on a terminal that `script` makes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, executable, launcher } from '../support/cli.js';
import { filesIn, folderWith, projectPath } from '../support/files.js';

const bin = folderWith({});
symlinkSync(executable ?? launcher, join(bin, 'reannotate'));

const cases = [
  ['insp\t', 'inspect '],
  ['init\t', 'init-fields '],
  ['comp\tz\t', 'completion zsh '],
  ['set app.jar --in-p\t', 'set app.jar --in-place '],
  ['inspect --summ\t--no-n\t', 'inspect --summary --no-nested '],
  ['check --summ\t', 'check --summ'],
  ['inspect --kind rec\t', 'inspect --kind record-component '],
  ['inspect --kind=fi\t', 'inspect --kind=field '],
  ['inspect ap\t', 'inspect app.jar '],
  ['inspect --json my\tin\t', 'inspect --json my\\ lib/inner.jar '],
  ['set app.jar \'@A("a b")\' -o ap\t', 'set app.jar \'@A("a b")\' -o app.jar '],
  ['set app.jar --output=ap\t', 'set app.jar --output=app.jar '],
  ['inspect -cp app.jar:my\t', 'inspect -cp app.jar:my\\ lib/'],
  ['inspect app.jar > kept.txt --js\t', 'inspect app.jar > kept.txt --json '],
];

test.skipIf(process.platform !== 'linux')('bash completes commands, options, values and file names', async () => {
  const cwd = folderWith({
    'app.jar': '',
    'my lib/inner.jar': '',
    'kept.txt': 'kept',
    // Ctrl-T notes the line and clears it.
    rc: `source <(reannotate completion bash)
      bind -x '"\\C-t": printf "%s\\n" "$READLINE_LINE" >> lines; READLINE_LINE='
      PS1='ready> '`,
  });
  const env = {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
    HOME: cwd,
    INPUTRC: '/dev/null',
    TERM: 'dumb',
  };
  const shell = spawn('script', ['-qec', 'bash --noprofile --rcfile rc -i', '/dev/null'], { cwd, env });
  let screen = '';
  shell.stdout.on('data', (text) => (screen += text));
  while (!screen.includes('ready> ')) await once(shell.stdout, 'data');
  shell.stdin.write(`${cases.map(([typed]) => `reannotate ${typed}\x14`).join('')}exit\n`);
  await once(shell, 'close');

  const lines = readFileSync(join(cwd, 'lines'), 'utf8').split('\n').slice(0, -1);
  expect(lines, screen).toEqual(cases.map(([, completed]) => `reannotate ${completed}`));
  expect(readFileSync(join(cwd, 'kept.txt'), 'utf8')).toBe('kept');
});

test.each(['zsh', 'fish'])('the script for %s asks the command on the PATH', async (shell) => {
  const { code, stdout } = await cli(['completion', shell]);
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/["(]reannotate complete -- /) });
});

test('an answer has descriptions, and lets the shell fall back on file names', async () => {
  expect((await cli(['complete', '--', 'inspect', '--summ'])).stdout).toBe('--summary\tcount by type\n:0\n');
  expect((await cli(['complete', '--', 'inspect', ''])).stdout).toBe(':0\n');
});

test('another shell is refused', async () => {
  expect(await cli(['completion', 'csh'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('bash, zsh, fish'),
  });
});

test('the library is in the bundle, with its licence', () => {
  const chunks = Object.entries(filesIn(projectPath('dist'))).filter(([name]) => name.endsWith('.js'));
  const withLibrary = chunks.map(([, text]) => String(text)).filter((text) => text.includes('#compdef'));
  expect(withLibrary).toEqual([expect.stringMatching(/Bombshell Authors[^]*Permission is hereby granted/)]);
});
