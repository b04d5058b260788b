import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { cli, expectRefusal, jsonLines, sampleJar } from '../support/cli.js';
import { projectPath, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

const rules = (...lines) => temporary('rules.yaml', ['version: 1', 'rules:', ...lines, ''].join('\n'));
const sample = [projectPath('samples/rules.yaml'), '--properties', projectPath('samples/prod.properties')];

describe('the sample', () => {
  test('reports on each rule, and configures the JAR', async () => {
    const output = temporary('out.jar');
    const { stdout } = await cli(['apply', sampleJar, ...sample, '-D', 'retries=1', '-o', output]);
    expect(stdout.match(/^rule .*asked/gm)).toEqual([
      'rule 1: 1 matched, 1 changed, 0 already as asked',
      'rule 2: 2 matched, 1 changed, 1 already as asked',
      'rule 3: 2 matched, 2 changed, 0 already as asked',
      'rule 4: 1 matched, 1 changed, 0 already as asked',
    ]);
    expect(await judge.run(output, 'com.acme.Main')).toMatch(/^Foobar: hello from production\s+find: \/api\/v2\/users/);
  });

  test('--dry-run --exit-code tells whether a JAR is configured', async () => {
    const output = temporary('out.jar');
    await cli(['apply', sampleJar, ...sample, '-o', output]);
    const assertion = async (jar) => (await cli(['apply', jar, ...sample, '--dry-run', '--exit-code'])).code;
    expect([await assertion(sampleJar), await assertion(output)]).toEqual([1, 0]);
  });
});

test('options on the command line narrow every rule', async () => {
  const file = rules("  - remove: '@com.acme.*'");
  const { stdout } = await cli([
    'apply',
    sampleJar,
    file,
    '--in',
    'User',
    '--kind',
    'field',
    '--exclude',
    'User#name',
    '--dry-run',
    '--json',
  ]);
  expect(jsonLines(stdout).map(({ target }) => target)).toEqual(['com.acme.User#roles', undefined]);
});

test('every fault is reported at once, with its place and a caret', async () => {
  const file = rules(
    '  - set: @Retry(attempts = 2)',
    "  - set: '@Retry(attempts = 2)'",
    '    onn: Foobar',
    `  - set: '@Retry(attempts = "x")'`,
    "  - set: '@Retry(attempts = {{retires}})'",
    '  - set: "@Route(path = \\"a\\", methd = GET)"',
    '  - add: >-',
    '      @Tag(',
    '        5)',
    '    on: Foobar',
    '  - unsett: Column',
  );
  const stderr = await expectRefusal(['apply', sampleJar, 'rules.yaml', '-D', 'retries=1'], 2, 'bad-rules', '', {
    cwd: dirname(file),
  });
  expect(stderr.match(/^rules\.yaml.*/gm)).toEqual([
    expect.stringMatching(/^rules.yaml:3:10: error\[bad-rules\]: .*put it in single quotes/),
    'rules.yaml:5:5: error[bad-rules]: unknown key `onn`; did you mean `on`?',
    expect.stringMatching(/^rules.yaml:6:29: error\[wrong-type\]: `attempts` is of type int/),
    'rules.yaml:7:29: error[undefined-variable]: the variable `retires` is not defined; did you mean `retries`?',
    expect.stringMatching(/^rules.yaml:8:32: error\[unknown-element\]: .*did you mean `method`/),
    expect.stringMatching(/^rules.yaml:11:9: error\[wrong-type\]/),
    'rules.yaml:13:5: error[bad-rules]: unknown key `unsett`; did you mean `unset`?',
  ]);
  expect(stderr).toContain('\n      onn: Foobar\n      ^^^\n');
});

const first = "  - set: '@Retry(attempts = 9)'";

test.concurrent.each([
  [
    'a later rule that is refused',
    rules(first, "  - add: '@Retry'", '    on: Foobar'),
    2,
    'not-applicable',
    'rules.yaml:4:5',
  ],
  ['a later rule that matches nothing', rules(first, '  - remove: Deprecated'), 1, 'no-match', 'rules.yaml:4:13'],
  [
    'another count than expected',
    rules(first, '    expect: 3'),
    1,
    'unexpected-count',
    'expected 3 matches, but found 2',
  ],
  ['a match where none is expected', rules(first, '    expect: 0'), 1, 'unexpected-count', 'expected 0 matches'],
  [
    'an unknown version',
    temporary('rules.yaml', 'version: 2\nrules: []\nnew: key'),
    2,
    'bad-rules',
    /^[^\n]*1:10: .*unknown version 2.*\n.*\n.*\n$/,
  ],
  ['no version', temporary('rules.yaml', 'rules: []'), 2, 'bad-rules', 'begin the file with `version: 1`'],
  ['an empty file', temporary('rules.yaml', ''), 2, 'bad-rules', 'a rules file is a map'],
  ['a no-break space', temporary('rules.yaml', 'version:\u00a01\nrules: []'), 2, 'bad-rules', 'no-break space'],
  ['a tab', rules('\t- remove: Tag'), 2, 'bad-rules', 'indented with a tab'],
  ['curly quotes around a value', rules('  - remove: ‘@Tag’'), 2, 'bad-rules', 'curly quote'],
  ['curly quotes in a value', rules("  - set: '@Tag(“x”)'"), 2, 'syntax', 'curly quote'],
  ['a key given twice', rules(first, '    on: A', '    on: B'), 2, 'bad-rules', 'rules.yaml:5:5'],
  ['a forgotten dash', rules(first, '    remove: Tag'), 2, 'bad-rules', 'begin a new rule with `- `'],
  ['an unquoted star', rules(first, '    in: **.User'), 2, 'bad-rules', 'begins with * as an alias'],
  ['an unquoted variable', rules(first, '    in: {{class}}'), 2, 'bad-rules', 'begins with {{ as a map'],
  ['a selector that a comment has emptied', rules(first, '    on: #name'), 2, 'bad-rules', '`on` has no value'],
  ['an empty list of selectors', rules(first, '    on: []'), 2, 'bad-rules', 'cannot be an empty list'],
  [
    'an undefined environment variable',
    rules("  - set: '@Tag({{env.REANNOTATE_UNSET}})'"),
    2,
    'undefined-variable',
    'REANNOTATE_UNSET',
  ],
  ['a file that is not there', 'no-rules.yaml', 2, 'unreadable-input', 'no such file'],
])('%s writes nothing', (_, file, ...expected) => expectRefusal(['apply', sampleJar, file], ...expected));

test('a properties file that is not UTF-8 earns a note, and a mix of encodings is refused', async () => {
  const read = (...parts) =>
    rewrite(
      sampleJar,
      { set: '@Something(someProperty = {{a}})' },
      { properties: temporary('p', Buffer.concat(parts)), strict: true, output: temporary('out.jar') },
    );
  const latin1 = Buffer.from('a = é\n', 'latin1');
  expect((await read(latin1)).diagnostics).toMatchObject([
    { severity: 'note', message: expect.stringContaining('ISO 8859-1') },
  ]);
  await expect(read(latin1, Buffer.from('b = é'))).rejects.toThrow('neither UTF-8 nor ISO 8859-1');
});

describe('files as people save them', () => {
  const yaml = `version: 1\nrules:\n  - set: '@Something(someProperty = "café {{größe}}")'\n`;
  const properties = 'größe = señor\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['as they are', (text) => text],
    ['with a byte-order mark', (text) => `\ufeff${text}`],
    ['in UTF-16LE', (text) => utf16(`\ufeff${text}`)],
    ['in UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
    ['in UTF-16 without a mark', utf16],
    ['in ISO 8859-1', (text) => Buffer.from(text, 'latin1')],
    ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['with blank lines and comments', (text) => `\n# ünï\n${text.replaceAll('\n', '\n\n  # more\n')}`],
    ['with no last line break', (text) => text.trimEnd()],
  ])('%s', async (_, save) => {
    const { written } = await rewrite(sampleJar, temporary('r.yaml', save(yaml)), {
      output: temporary('out.jar'),
      properties: temporary('p', save(properties)),
    });
    expect((await inspect(written, { on: 'Foobar' })).annotations[0].values).toEqual({ someProperty: 'café señor' });
  });
});

test('a thousand rules each find their own class', async () => {
  const numbers = [...Array(1000).keys()];
  const classes = await judge.compile(
    `@interface A { int value(); } ${numbers.map((n) => `@A(-1) class C${n} {}`).join('\n')}`,
  );
  const result = await rewrite(
    classes,
    numbers.map((n) => ({ set: `@A(${n})`, on: `t.C${n}`, expect: 1 })),
    { dryRun: true },
  );
  expect(result.changes.map((change) => `${change.target} ${change.new.text}`)).toEqual(
    numbers.map((n) => `t.C${n} @t.A(${n})`),
  );
});

test('a selector on the command line that names nothing fails the run', () =>
  expectRefusal(
    ['apply', sampleJar, rules(first), '--in', 'UserService', '--in', 'Nope'],
    1,
    'no-match',
    'no class Nope',
  ));

test('an archive in place of the rules file is named as one', () =>
  expectRefusal(['apply', projectPath('samples/rules.yaml'), sampleJar], 2, 'unreadable-input', 'in the wrong order'));

test('a mistaken selection is blamed, and not the rules that it leaves without a match', async () => {
  await expectRefusal(
    ['apply', sampleJar, rules("  - {add: '@Deprecated', on: '**'}"), '--in', 'com.acme'],
    1,
    'no-match',
    'with its subpackages com.acme.**',
  );
});
