// Does what a page of the manual tells its reader to do, in one shell, from the top of a folder that has the samples.
//
// - A `console` block has commands after `$ `, each followed by its output. There `...` stands for any text within a
//   line, and alone on a line for any lines. A command must fail just if it shows an error, unless `echo $?` follows.
// - A block whose first line is a comment with a file's name, such as `# rules.yaml`, is saved as that file.
// - One that begins like `# in rules.yaml` is an excerpt: the file must have its lines, in that order.
import { once } from 'node:events';
import { cpSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'vitest';
import { run } from '../cli.js';
import { folderWith, isBuildOutput, projectPath, temporary } from '../files.js';
import { judge } from '../judge.js';
import { dockerStandIn } from './docker.js';
import { blocksOf } from './pages.js';

const fileHeading = /^(?:#|\/\/|<!--) (in )?(Dockerfile|[\w./-]+\.\w+)(?: -->)?\n/;
const linesOf = (text) => text.match(/\S.*/g) ?? [];

function patternOf(shown) {
  const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const line = (text) => (text === '...' ? '(?:.*\\n)*' : `${text.split('...').map(escaped).join('.*')}\\n`);
  return new RegExp(`^${shown.split('\n').map(line).join('')}$`);
}

function commandSteps(text) {
  const parts = text.split(/^\$ /m).slice(1);
  return parts.map((part, index) => {
    const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)/.exec(part);
    const showsError = /^error\[/m.test(shown);
    const nextShowsStatus = parts[index + 1]?.startsWith('echo $?');
    const check = (output, status) => {
      if (shown.includes('...')) expect(`${output}\n`, command).toMatch(patternOf(shown.trimEnd()));
      else expect(output, command).toBe(shown.trimEnd());
      if (!nextShowsStatus) expect(status !== 0, `whether ${command} fails`).toBe(showsError);
    };
    return { command, check };
  });
}

function excerptStep(file, excerpt) {
  const check = (content) => {
    const missing = linesOf(excerpt);
    for (const line of linesOf(content)) if (line === missing[0]) missing.shift();
    expect(missing, `the lines that ${file} lacks`).toEqual([]);
  };
  return { command: `cat ${file}`, check };
}

/** What a reader does for one block, as `{command, check}`. A block that only illustrates has no steps. */
export function stepsOf({ language, text }) {
  if (language === 'console') return commandSteps(text);
  const [heading, isExcerpt, file] = fileHeading.exec(text) ?? [];
  if (!heading) return [];
  if (isExcerpt) return [excerptStep(file, text.slice(heading.length))];
  const check = (output) => expect(output, `saving ${file}`).toBe('');
  return [{ command: `cat > ${file} <<'END'\n${text}END`, check, dockerfile: file === 'Dockerfile' && text }];
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The samples, without what a build by hand may have left in them. */
export function cloneWithSamples() {
  const clone = folderWith({});
  const filter = (path) => !isBuildOutput(basename(path));
  cpSync(projectPath('samples'), join(clone, 'samples'), { recursive: true, filter });
  symlinkSync(projectPath('build'), join(clone, 'build'));
  return clone;
}

/** The PATH with `programs` in front, by their names. */
export function pathWith(programs, path = process.env.PATH) {
  const bin = folderWith({});
  for (const [name, program] of Object.entries(programs)) symlinkSync(program, join(bin, name));
  return [bin, path].join(delimiter);
}

export async function expectPageToWork(page, env) {
  const steps = blocksOf(page).flatMap(stepsOf);
  const port = await freePort();
  const withoutDocker = dockerStandIn();
  const script = [
    'exec 2>&1 < /dev/null',
    "trap 'kill $(jobs -p) 2> /dev/null; wait' EXIT",
    // A record separator sets each step's exit code off from its output. `$?` stays as it was for the next step.
    "end_of_step() { printf '\\36%d\\36' $1; return $1; }",
    ...steps.flatMap((step) => [withoutDocker(step).replaceAll(':8080', `:${port}`), 'end_of_step $?']),
  ];
  const { stdout } = await run('bash', [temporary('page.sh', script.join('\n'))], {
    cwd: cloneWithSamples(),
    env: {
      ...env,
      PATH: [join(judge.home, 'bin'), env.PATH].join(delimiter),
      // Spring Boot reads these, so a sample listens on loopback alone, and on a port that is free.
      SERVER_ADDRESS: '127.0.0.1',
      SERVER_PORT: String(port),
    },
  });
  const results = stripVTControlCharacters(stdout).split('\x1e');
  steps.forEach(({ check }, index) => check(results[2 * index]?.trimEnd(), Number(results[2 * index + 1])));
}
