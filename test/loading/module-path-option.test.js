// `--module-path`: javac and java, given the same path, are the judges.
import { cpSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { check, diff, rewrite } from '../../src/index.ts';
import { jarWith } from '../support/bundles.js';
import { cli, expectRefusal, run } from '../support/cli.js';
import { folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

const main = `public class Main { public static void main(String[] a) {
  System.out.print(Arrays.toString(Main.class.getAnnotations())); } }`;
const marksWith = (name) =>
  judge.compile({
    'module-info.java': 'module marks { exports marks; }',
    [`marks/${name}.java`]: `@Retention(RUNTIME) public @interface ${name} { int value(); }`,
  });
const mark = { add: '@Mark(1)', on: 'app.Main' };
const launch = (...path) => run(judge.tool('java'), ['-p', path.join(delimiter), '-m', 'app/app.Main']);

let app, marks, otherMarks, forms;
beforeAll(async () => {
  app = temporary(
    'app.jar',
    jarWith({}, await judge.compile({ 'module-info.java': 'module app {}', 'app/Main.java': main })),
  );
  [marks, otherMarks] = [await marksWith('Mark'), await marksWith('Other')];
  const root = folderWith({ 'jars/any-name.jar': jarWith({}, marks), 'jars/notes.txt': '', 'jmods/': '' });
  cpSync(marks, join(root, 'exploded/marks'), { recursive: true });
  await run(judge.tool('jmod'), ['create', '--class-path', marks, join(root, 'jmods/marks.jmod')]);
  forms = (path) => join(root, path);
});

test.each(['jars/any-name.jar', 'jars', 'exploded/marks', 'exploded', 'jmods/marks.jmod', 'jmods'])(
  'types are found in %s, and count as those of a module',
  async (form) => {
    const modulePath = forms(form);
    const [dropped, seen] = [temporary('app.jar'), temporary('app.jar')];
    const { diagnostics } = await rewrite(app, mark, { modulePath, output: dropped });
    expect(diagnostics).toMatchObject([
      { severity: 'note', code: 'classpath-only' },
      { code: 'missing-requires', message: expect.stringContaining('module app does not read marks, so') },
    ]);
    expect((await check(dropped, { modulePath })).findings).toMatchObject([
      { message: expect.stringContaining('module app does not read marks') },
    ]);

    await rewrite(app, mark, { modulePath, output: seen, addRequires: true, strict: true });
    expect(await check(seen, { modulePath })).toMatchObject({ findings: [], missingTypes: [] });
    // java runs nothing from a JMOD.
    const atRunTime = form.startsWith('jmods') ? marks : modulePath;
    expect((await launch(dropped, atRunTime)).stdout).toBe('[]');
    expect((await launch(seen, atRunTime)).stdout).toBe('[@marks.Mark(1)]');
  },
);

test('the command takes a list, and checks values against it', async () => {
  const add = (text) => ['add', app, text, '--on', 'Main', '-p', [folderWith({}), forms('jars')].join(delimiter)];
  expect(await cli([...add('@Mark(1)'), '--add-requires', '--strict', '--dry-run'])).toMatchObject({ code: 0 });
  await expectRefusal(add('@Mark("text")'), 2, 'wrong-type', /int/);
});

test('a module hides later ones of its name', async () => {
  const options = { modulePath: [otherMarks, marks] };
  await expect(
    judge.compile(
      { 'module-info.java': 'module m { requires marks; }', 'm/C.java': '@marks.Mark(1) class C {}' },
      { options: ['-p', options.modulePath.join(delimiter)] },
    ),
  ).rejects.toThrow(/cannot find symbol/);
  await expect(rewrite(app, mark, options)).rejects.toMatchObject({ code: 'unknown-type' });
  expect((await rewrite(app, mark, { modulePath: [marks, otherMarks] })).changes).toHaveLength(1);
});

test('two modules of one name in one folder are refused', async () => {
  const modulePath = folderWith({ 'a.jar': jarWith({}, marks), 'b.jar': jarWith({}, otherMarks) });
  expect(await launch(app, modulePath)).toMatchObject({ code: 1, stdout: expect.stringContaining('Two versions') });
  await expect(rewrite(app, mark, { modulePath })).rejects.toThrow(/b\.jar: module marks is also in .*a\.jar/);
});

test('a folder is not searched below its first level, and a manifest adds nothing', async () => {
  const modulePath = folderWith({ 'lib/marks.jar': jarWith({}, marks) });
  writeFileSync(
    join(modulePath, 'first.jar'),
    jarWith({ 'META-INF/MANIFEST.MF': 'Class-Path: lib/marks.jar\n' }, folderWith({})),
  );
  await expect(rewrite(app, mark, { modulePath })).rejects.toMatchObject({ code: 'unknown-type' });
  expect((await rewrite(app, mark, { classpath: join(modulePath, 'first.jar') })).changes).toHaveLength(1);
});

test('an entry that does not exist is an error', async () => {
  await expect(check(app, { modulePath: 'absent/*' })).rejects.toThrow(/does not exist; give the folder/);
});

test('the rules of a diff name the modules, so that they run by themselves', async () => {
  const modulePath = forms('exploded');
  const { bytes } = await rewrite(app, mark, { modulePath });
  const { rules } = await diff(app, bytes, { rules: true, modulePath });
  expect(rules.classpath).toEqual([forms('exploded/marks')]);
  expect((await diff((await rewrite(app, rules)).bytes, bytes)).changes).toEqual([]);
  await expect(diff(app, bytes, { modulePath })).rejects.toMatchObject({ code: 'usage' });
});
