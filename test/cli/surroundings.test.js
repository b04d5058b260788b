// The executable's runtime would by itself obey files in the user's folder, and options that are meant for us.
import { expect, test } from 'vitest';
import { cli, sampleJar } from '../support/cli.js';
import { folderWith } from '../support/files.js';

test('a .env file in the folder is not the environment', async () => {
  const cwd = folderWith({
    '.env': 'STAGE=from the file\n',
    'rules.yaml': `version: 1\nrules:\n  - set: '@Something(someProperty = "{{env.STAGE:unset}}")'\n`,
  });
  const { stdout } = await cli(['apply', sampleJar, 'rules.yaml', '--dry-run'], { cwd });
  expect(stdout).toContain('someProperty = "unset"');
});

test('no script in the folder is run', async () => {
  const cwd = folderWith({ 'bunfig.toml': 'preload = ["./first.js"]\n', 'first.js': 'console.log("ran");' });
  expect(await cli(['--version'], { cwd })).toEqual(await cli(['--version']));
});

test.each(['--eval=1', 'run', '--revision'])('%s is not taken for an argument of the runtime', async (argument) => {
  expect(await cli([argument])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('error[usage]') });
});
