// The JVM, started on the module path, says which annotations an edited module has.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, rewrite } from '../../../src/index.ts';
import { jarWith, manifestPath } from '../../support/bundles.js';
import { run } from '../../support/cli.js';
import { filesIn, folderWith } from '../../support/files.js';
import { judge } from '../../support/judge.js';

const sources = {
  app: {
    'app/Main.java': `public class Main { public static void main(String[] a) {
      System.out.print(Arrays.toString(Main.class.getAnnotations())); } }`,
  },
  marks: { 'marks/Mark.java': '@Retention(RUNTIME) public @interface Mark { Class<?>[] value() default {}; }' },
  middle: { 'middle/Middle.java': 'public class Middle {}' },
};
const mark = { add: '@marks.Mark', on: 'app.Main' };

/** A folder of modules, from their directives in the order of compiling. Without any, a module is a plain JAR. */
async function modulePath(directives, pack = (classes) => jarWith({}, classes)) {
  const folder = folderWith({});
  for (const [name, body] of Object.entries(directives)) {
    const descriptor = body === undefined ? {} : { 'module-info.java': `module ${name} { exports ${name}; ${body} }` };
    const classes = await judge.compile({ ...sources[name], ...descriptor }, { options: ['-p', folder] });
    writeFileSync(join(folder, `${name}-1.0.jar`), body === undefined ? jarWith({}, classes) : pack(classes));
  }
  return folder;
}

async function outcome(input, options, rule = mark) {
  const output = join(folderWith({}), 'mods');
  const { diagnostics, updates } = await rewrite(input, rule, { output, ...options });
  const { stdout, stderr } = await run(judge.tool('java'), ['-p', output, '-m', 'app/app.Main']);
  const findings = (await check(output)).findings.length;
  return {
    seen: stdout + stderr,
    codes: diagnostics.map(({ code }) => code),
    updates: updates.length,
    findings,
    diagnostics,
  };
}

const obeyed = { seen: '[@marks.Mark({})]', codes: [], findings: 0 };

test.each([
  [{ marks: '', app: '' }, 1],
  [{ marks: '', app: 'requires static marks;' }, 0],
  [{ marks: '', middle: 'requires static transitive marks;', app: 'requires middle;' }, 0],
  [{ marks: undefined, app: '' }, 0],
])('the warning is true, and --add-requires cures it: %o', async (directives, findings) => {
  const input = await modulePath(directives);
  expect(await outcome(input)).toMatchObject({ seen: '[]', codes: ['missing-requires'], findings });
  expect(await outcome(input, { addRequires: true, strict: true })).toMatchObject({ ...obeyed, updates: 1 });
});

test.each([
  { marks: '', app: 'requires marks;' },
  { marks: '', middle: 'requires transitive marks;', app: 'requires middle;' },
  { marks: undefined, middle: undefined, app: 'requires middle;' },
])('a module that is read needs nothing: %o', async (directives) => {
  expect(await outcome(await modulePath(directives), { addRequires: true, strict: true })).toMatchObject({
    ...obeyed,
    updates: 0,
  });
});

test('each descriptor of a multi-release JAR gets the requires', async () => {
  const pack = (classes) => {
    const versions = [9, 11].map((n) => [
      `META-INF/versions/${n}/module-info.class`,
      filesIn(classes)['module-info.class'],
    ]);
    return jarWith({ [manifestPath]: 'Multi-Release: true\n', ...Object.fromEntries(versions) }, classes, /\//);
  };
  const input = await modulePath({ marks: '', app: '' }, pack);
  expect(await outcome(input, { addRequires: true, strict: true })).toMatchObject({ ...obeyed, updates: 2 });
});

test('a class value needs its module too, even one of the JDK', async () => {
  const input = await modulePath({ marks: '', middle: '', app: 'requires marks;' });
  const rule = { ...mark, add: '@marks.Mark({middle.Middle.class, java.sql.JDBCType.class})' };
  expect((await outcome(input, {}, rule)).codes).toEqual(['missing-requires', 'missing-requires']);
  const { seen } = await outcome(input, { addRequires: true, strict: true }, rule);
  expect(seen).toBe('[@marks.Mark({middle.Middle.class, java.sql.JDBCType.class})]');
});

test('no requires is added that would make a cycle', async () => {
  const { seen, updates, diagnostics } = await outcome(await modulePath({ app: '', marks: 'requires app;' }), {
    addRequires: true,
  });
  expect([seen, updates, diagnostics[0].message]).toEqual(['[]', 0, expect.stringContaining('marks requires app')]);
});

test('the other module may be on the class path, and the descriptor may be edited too', async () => {
  const folder = await modulePath({ marks: '', app: '' });
  const [app, marks] = ['app', 'marks'].map((name) => join(folder, `${name}-1.0.jar`));
  const before = readFileSync(marks);
  const rules = [mark, { add: '@Deprecated', on: 'module-info' }];
  await rewrite(app, rules, { classpath: marks, inPlace: true, addRequires: true, strict: true });
  expect((await run(judge.tool('java'), ['-p', folder, '-m', 'app/app.Main'])).stdout).toBe(obeyed.seen);
  expect((await rewrite(app, { remove: '@Deprecated', on: 'module-info' })).changedClasses).toBe(1);
  expect(readFileSync(marks)).toEqual(before);
});
