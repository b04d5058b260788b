// Values that do not arrive as the user meant them.
import { expect, test } from 'vitest';
import { cli, expectRefusal, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';

const annotation = (text) => `@Something(someProperty = "${text}")`;
const rulesFile = (set) => temporary('rules.json', JSON.stringify({ version: 1, rules: [{ set }] }));
const apply = (text, args, options) =>
  cli(['apply', sampleJar, rulesFile(annotation(text)), '--dry-run', '--strict', ...args], options);
const ends = (code, pattern) => ({ code, stderr: expect.stringMatching(pattern) });

test('a variable in a command that fills in none stays text, with a note', async () => {
  const result = await cli(['set', sampleJar, annotation('{{env.X:none}}'), '--dry-run', '--strict']);
  expect(result).toMatchObject(ends(0, /^note\[unused-variable\]: \{\{env.X:none\}\} is taken as text/));
  expect(result.stdout).toContain('"{{env.X:none}}"');
});

test.each(['{{path:/{id}}}', '{{2nd}}'])('the note knows %s for a variable, as a rules file does', async (text) => {
  const { stderr } = await cli(['set', sampleJar, annotation(text), '--dry-run']);
  expect(stderr).toContain(`note[unused-variable]: ${text} is taken as text`);
});

test('a list does not pass for an absent value', async () => {
  const values = ['--properties', temporary('values.yml', 'a: {b: x, c: [y, z]}')];
  expect(await apply('{{a.c:none}}', values)).toMatchObject(ends(2, /given as a list; write \{\{a.c\[0\]\}\}/));
  expect(await apply('{{a.c}}', values)).toMatchObject(ends(2, /did you mean `a.c\[0\]`/));
  expect(await apply('{{a.c[1]}} {{a.d:none}}', values)).toMatchObject({ code: 0, stderr: '' });
});

test('text that was not UTF-8 is pointed out', async () => {
  expect(await apply('{{env.X}}', [], { env: { X: 'caf\ufffd' } })).toMatchObject(ends(2, /env.X.*not UTF-8/));
  expect(await apply('{{x}}', ['-Dx=caf\ufffd'])).toMatchObject(ends(0, /^note.*not UTF-8/));
});

test('a placeholder that is meant to give a number is pointed out', async () => {
  const args = ['apply', sampleJar, rulesFile('@Retry(attempts = {{n}})'), '-Dn=${N:3}'];
  await expectRefusal(args, 2, 'wrong-type', 'write {{env.NAME:DEFAULT}}');
});

test('a deferred name without its `env.` is pointed out', async () => {
  const args = ['apply', sampleJar, rulesFile(annotation('{{env.ABSENT}}')), '--defer', 'ABSENT'];
  expect(await cli([...args, '--agent', temporary('agent.jar')])).toMatchObject(ends(2, /write --defer env.ABSENT/));
});
