import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, jsonLines } from '../support/cli.js';
import { folderWith } from '../support/files.js';

const rules = String.raw`
version: 1
classpath: ../lib/*
rules:
  - generate: { file: '{{stage}}/Made.java' }
  - generate: {}
    file: [Other.java]
  - set: '@A(a = "{{env.HOST}}", b = {{port:80}}, c = "\{{escaped}}", d = "\\{{env.AFTER_BACKSLASH}}")'
    on: '{{target}}'
`;
const cwd = realpathSync(
  folderWith({ 'conf/rules.yaml': rules, 'lib/a.jar': '', 'a.properties': 'stage=prod\ntarget=s3cret' }),
);

test('lists files, class path entries and variables, and no value', async () => {
  const args = ['list-inputs', 'conf/rules.yaml', '--properties', 'a.properties'];
  const { code, stdout } = await cli([...args, '--json'], { cwd, env: { HOST: 's3cret' } });
  const ofKind = (kind, ...names) => names.map((name) => ({ kind, name }));
  const files = ['conf/rules.yaml', 'a.properties', 'conf/prod/Made.java', 'conf/Other.java'];
  expect({ code, inputs: jsonLines(stdout) }).toEqual({
    code: 0,
    inputs: [
      ...ofKind('file', ...files.map((name) => join(cwd, name))),
      ...ofKind('classpath', `${cwd}/conf/../lib/a.jar`),
      ...ofKind('variable', 'stage', 'port', 'target'),
      ...ofKind('environment', 'HOST', 'AFTER_BACKSLASH', 'SOURCE_DATE_EPOCH'),
    ],
  });
  expect((await cli([...args, '-D', 'stage=test'], { cwd })).stdout).toContain(
    `file        ${cwd}/conf/test/Made.java\n`,
  );
});

test('fails if the name of a file needs a variable that has no value', async () => {
  const { code, stdout, stderr } = await cli(['list-inputs', 'conf/rules.yaml'], { cwd });
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain('error[undefined-variable]: the variable `stage`');
});
