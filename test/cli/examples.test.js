// The commands in the help and in the docs, run in a copy of `samples`.
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, executable, launcher, run, sampleJar } from '../support/cli.js';
import { folderWith, projectPath } from '../support/files.js';
import { judge } from '../support/judge.js';

const bin = folderWith({});
symlinkSync(executable ?? launcher, join(bin, 'reannotate'));

/** Gives a function that runs a shell command there. `patched.jar` is the result of the README's edit. */
async function shell() {
  const cwd = folderWith({});
  cpSync(projectPath('samples'), cwd, { recursive: true });
  await cli(['set', 'app.jar', '@Something(someProperty = "another value")', '-o', 'patched.jar'], { cwd });
  return (command) =>
    run('bash', ['-c', command], {
      cwd,
      env: { PATH: [bin, join(judge.home, 'bin'), process.env.PATH].join(delimiter) },
    });
}

const commands = [...(await cli(['--help'])).stdout.matchAll(/^ {2}(?!help)([a-z][a-z-]+) /gm)].map(([, name]) => name);

test.concurrent.each(commands)('the examples in the help of %s work', async (name) => {
  const examples = (await cli([name, '--help'])).stdout.match(/(?<=^ {2})reannotate .*/gm);
  const sh = await shell();
  for (const example of examples)
    expect(await sh(example), example).toMatchObject({ code: name === 'diff' ? 1 : 0, stderr: '' });
});

const pages = ['README.md', ...readdirSync(projectPath('docs')).map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(projectPath(page), 'utf8');
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, block]) => block);

test.concurrent.each(pages.filter((page) => blocksOf(page, 'console').length))(
  'the sessions in %s give the output that they show',
  async (page) => {
    const sh = await shell();
    for (const step of blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1))) {
      const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)/.exec(step);
      expect((await sh(`${command} 2>&1`)).stdout.trimEnd(), command).toBe(shown.trimEnd());
    }
  },
);

test.skipIf(executable)('the programs in the docs run', async () => {
  const programs = pages.flatMap((page) => blocksOf(page, 'js'));
  expect(programs.length).toBeGreaterThan(1);
  for (const program of programs) {
    const cwd = folderWith({ 'program.mjs': program, 'node_modules/': '' });
    cpSync(projectPath('samples'), cwd, { recursive: true });
    symlinkSync(projectPath('.'), join(cwd, 'node_modules/reannotate'));
    expect(await run(process.execPath, ['program.mjs'], { cwd }), program).toMatchObject({ code: 0, stderr: '' });
  }
});

test('every command and every code is documented', () => {
  expect(commands).toHaveLength(15);
  expect(commands.filter((name) => !textOf('docs/commands.md').includes(`\`${name} `))).toEqual([]);
  const codes = [...textOf('src/model/diagnostic.ts').matchAll(/^ {2}(?:\| )?'([a-z-]+)'/gm)].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(40);
  expect(codes.filter((code) => !textOf('docs/errors.md').includes(`\`${code}\``))).toEqual([]);
});

test.skipIf(executable)(
  'a progress line appears on a terminal once the work has taken a second, and is then cleared',
  async () => {
    const pretend = (isTTY, step) =>
      `data:text/javascript,process.stderr.isTTY = ${isTTY}; let now = 0; performance.now = () => (now += ${step});`;
    const stderrOf = async (...how) =>
      (await run(process.execPath, ['--import', pretend(...how), launcher, 'check', sampleJar])).stderr;
    expect([await stderrOf(true, 1001), await stderrOf(true, 1), await stderrOf(false, 1001)]).toEqual([
      '\r\x1b[Kreading 18 of 18 classes\r\x1b[K',
      '',
      '',
    ]);
  },
);
