// The examples in the help, the README and the reference. `real/guides.test.js` runs the guides.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, commandNames, executable, launcher, run, sampleJar } from '../support/cli.js';
import { projectPath } from '../support/files.js';
import { blocksOf, guides, pages } from '../support/manual/pages.js';
import { cloneWithSamples, expectPageToWork, pathWith } from '../support/manual/session.js';

const env = { PATH: pathWith({ reannotate: executable ?? launcher }) };
const copyOfSamples = () => join(cloneWithSamples(), 'samples');
const commands = await commandNames();

test('the help groups the commands by use, with the rare ones last, and shows three examples', async () => {
  const { stdout } = await cli(['--help']);
  expect(stdout.match(/^\S.*:$|(?<=^ {2})[a-z][a-z-]+/gm).join(' ')).toBe(
    'Options: Patch a JAR: set unset add remove replace substitute Configure at deploy time: apply ' +
      'Inspect: inspect diff check Needed less often: generate expand init-fields list-inputs completion help ' +
      'Examples: reannotate reannotate reannotate',
  );
});

test.concurrent.each(['--help', ...commands.map((name) => `${name} --help`)])(
  'the examples of %s work',
  async (args) => {
    const examples = (await cli(args.split(' '))).stdout.match(/(?<=^ {2})reannotate .*/gm);
    const cwd = copyOfSamples();
    await cli(['set', 'app.jar', '@Something(someProperty = "another value")', '-o', 'patched.jar'], { cwd });
    const expected = { code: args.startsWith('diff') ? 1 : 0, stderr: '' };
    for (const example of examples)
      expect(await run('bash', ['-c', example], { cwd, env }), example).toMatchObject(expected);
  },
);

const textsIn = (page, wanted) => blocksOf(page).flatMap(({ language, text }) => (language === wanted ? text : []));

test.concurrent.each(pages.filter((page) => !guides.includes(page) && textsIn(page, 'console').length))(
  'the sessions in %s give the output that they show',
  (page) => expectPageToWork(page, env),
);

test.skipIf(executable)('the programs in the docs run', async () => {
  const programs = pages.flatMap((page) => textsIn(page, 'js'));
  expect(programs.length).toBeGreaterThan(1);
  for (const program of programs) {
    const cwd = copyOfSamples();
    writeFileSync(join(cwd, 'program.mjs'), program);
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(projectPath('.'), join(cwd, 'node_modules/reannotate'));
    expect(await run(process.execPath, ['program.mjs'], { cwd }), program).toMatchObject({ code: 0, stderr: '' });
  }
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
