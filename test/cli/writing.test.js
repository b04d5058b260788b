// What the writing commands print, and where they write.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, jsonLines, sampleJar } from '../support/cli.js';
import { folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

const edit = ['@Something(someProperty = "another value")', '--on', 'com.acme.Foobar'];
const copy = () => temporary('app.jar', readFileSync(sampleJar));

test('set prints old and new, and reflection sees the new value', async () => {
  const cwd = dirname(copy());
  expect(await cli(['set', 'app.jar', ...edit, '-o', 'patched.jar'], { cwd })).toEqual({
    code: 0,
    stderr: '',
    stdout: [
      'com.acme.Foobar  // class, app.jar!/com/acme/Foobar.class',
      '  - @com.acme.Something(someProperty = "some value")',
      '  + @com.acme.Something(someProperty = "another value")',
      '1 changed in 1 class, 0 already as asked; wrote patched.jar\n',
    ].join('\n'),
  });
  expect(await judge.run(join(cwd, 'patched.jar'), 'com.acme.Main')).toContain('Foobar: another value');
  expect(readFileSync(join(cwd, 'app.jar'))).toEqual(readFileSync(sampleJar));
});

test('the same edit gives the same bytes in any time zone, with --json, in place, and when repeated', async () => {
  const [plain, json, again, inPlace] = [temporary('a.jar'), temporary('b.jar'), temporary('c.jar'), copy()];
  await cli(['set', sampleJar, ...edit, '-o', plain], { env: { TZ: 'Pacific/Kiritimati' } });
  await cli(['set', sampleJar, ...edit, '-o', json, '--json'], { env: { TZ: 'America/Adak' } });
  await cli(['set', inPlace, ...edit, '--in-place']);
  expect((await cli(['set', plain, ...edit, '-o', again])).stdout).toMatch(/^0 changed, 1 already as asked/);
  for (const other of [json, again, inPlace]) expect(readFileSync(other)).toEqual(readFileSync(plain));
});

test('--json gives a line for each change, and then a summary', async () => {
  const { stdout } = await cli(['remove', sampleJar, 'Something', '--dry-run', '--json']);
  expect(jsonLines(stdout)).toEqual([
    {
      change: 'removed',
      rule: 1,
      source: `${sampleJar}!/com/acme/Foobar.class`,
      target: 'com.acme.Foobar',
      kind: 'class',
      subject: 'annotation',
      type: 'com.acme.Something',
      old: '@com.acme.Something(someProperty = "some value")',
      new: null,
    },
    {
      summary: true,
      matched: 1,
      changed: 1,
      unchanged: 0,
      changedClasses: 1,
      written: null,
      rules: [{ rule: 1, description: 'remove Something', matched: 1, changed: 1, unchanged: 0 }],
    },
  ]);
});

test('--dry-run writes nothing, and a command with no destination is refused', async () => {
  const jar = copy();
  expect((await cli(['set', jar, ...edit, '--dry-run', '--in-place'])).stdout).toContain('dry run, nothing written');
  expect(await cli(['set', jar, ...edit])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--output (-o), --in-place'),
  });
  expect(readdirSync(dirname(jar))).toEqual(['app.jar']);
  expect(readFileSync(jar)).toEqual(readFileSync(sampleJar));
});

test('--allow-no-match copies the input', async () => {
  const output = temporary('out.jar');
  expect((await cli(['remove', sampleJar, 'Nothing', '--allow-no-match', '-o', output])).code).toBe(0);
  expect(readFileSync(output)).toEqual(readFileSync(sampleJar));
});

test("-cp takes 'lib/*', and a type that is only there earns a note", async () => {
  const library = await judge.jar(await judge.compile({ 'lib/L.java': '@Retention(RUNTIME) public @interface L {}' }));
  const lib = folderWith({ 'a.jar': readFileSync(library), 'notes.txt': '' });
  const { code, stderr } = await cli([
    'add',
    sampleJar,
    'L',
    '--on',
    'Foobar',
    '-cp',
    join(lib, '*'),
    '--dry-run',
    '--strict',
  ]);
  expect(code).toBe(0);
  expect(stderr).toMatch(/^note\[classpath-only\]: @lib\.L .* the JVM ignores the annotation unless/);
});

test('an error points at the column, and names the place', async () => {
  const { stderr } = await cli(['set', 'app.jar', '@Column(lenght = 5)', '--dry-run'], { cwd: dirname(sampleJar) });
  expect(stderr.split('\n')).toEqual([
    'error[unknown-element]: @com.acme.Column has no element `lenght`; did you mean `length`?',
    '  @Column(lenght = 5)',
    '          ^^^^^^',
    '  at com.acme.User#name',
    '  in app.jar!/com/acme/User.class',
    '',
  ]);
});

test('diff lists what was added, removed and changed, and exits with 1', async () => {
  const types = '@interface A { int value() default 0; } @interface B {}';
  const before = await judge.compile(
    `${types} @A(1) class C { @B int f; } @interface R { int n() default 1; } @R class D {}`,
  );
  const after = await judge.compile(
    `${types} @A(2) class C { int f; @B void m() {} } @Retention(RUNTIME) @interface R { int n() default 2; } @R class D {}`,
  );
  const { code, stdout } = await cli(['diff', before, await judge.jar(after), '--json']);
  expect(code).toBe(1);
  expect(
    jsonLines(stdout).map((line) => [line.change, line.subject, line.target, line.old, line.new, line.nowVisible]),
  ).toEqual([
    ['changed', 'annotation', 't.C', '@t.A(1)', '@t.A(2)', undefined],
    ['removed', 'annotation', 't.C#f', '@t.B', null, undefined],
    ['added', 'annotation', 't.C#m()', null, '@t.B', undefined],
    ['changed', 'annotation', 't.D', '@t.R', '@t.R', true],
    ['changed', 'default', 't.R#n()', '@t.R(n = 1)', '@t.R(n = 2)', undefined],
    [
      'added',
      'annotation',
      't.R',
      null,
      '@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)',
      undefined,
    ],
  ]);
  expect(await cli(['diff', after, await judge.jar(after)])).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('a change in a long annotation is shown without most of what stays', async () => {
  const long = 'x'.repeat(400);
  const classes = await judge.compile(
    `@interface A { String a(); int n(); String b(); } @A(a = "${long}", n = 1, b = "${long}") class C {}`,
  );
  const { stdout } = await cli(['set', classes, '@A(n = 2)', '--dry-run']);
  expect(stdout).toMatch(/^ {2}- @t\.A\(a = "x{50} … x{53}", n = 1, b = "x{53} …\n {2}\+ .* n = 2, .* …$/m);
});
