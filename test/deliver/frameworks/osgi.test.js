import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { bundleManifest, jarWith, manifestPath, textAt } from '../../support/bundles.js';
import { folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';

let classes;
beforeAll(async () => {
  classes = await judge.compile({
    'app/Bean.java': '@marks.Old(type = values.Value.class) public class Bean {}',
    'app/Own.java': '@Retention(RUNTIME) public @interface Own {}',
    'marks/Mark.java': '@Retention(RUNTIME) public @interface Mark { Class<?>[] value() default {}; }',
    'marks/Old.java': '@Retention(RUNTIME) public @interface Old { Class<?> type(); int n() default 0; }',
    'marks/Quiet.java': 'public @interface Quiet {}',
    'values/Value.java': 'public class Value {}',
  });
});

const mark = { add: '@marks.Mark', on: 'app.Bean' };
const optional = (name) => `${name};resolution:=optional`;

async function edit(files, rule = mark, options = {}, pattern = /^app/) {
  const [input, output] = [temporary('app.jar', jarWith(files, classes, pattern)), temporary('out.jar')];
  const result = await rewrite(input, rule, { classpath: classes, output, ...options });
  const warnings = result.diagnostics.filter(({ severity }) => severity === 'warning').map(({ message }) => message);
  return { ...result, output, warnings, manifest: textAt(output, manifestPath) };
}

test.each([
  ['\r\n', 'Import-Package: a;version="[1,2)",\r\n b\r\n', 'X: y\r\n\r\nName: n\r\nImport-Package: marks\r\n', ' ,'],
  ['\n', 'import-package: a;x="b,marks,c"\n', '', ' ,'],
  ['\r', 'X: y\r', '\r', 'Import-Package: '],
  ['\n', '', 'Unfinished: line', 'Import-Package: '],
])('one line is added, and every other byte stays: %j %j', async (end, before, after, start) => {
  const head = `Bundle-ManifestVersion: 2${end}Bundle-SymbolicName: app${end}${before}`;
  const { manifest, warnings } = await edit({ [manifestPath]: head + after });
  expect([manifest, warnings]).toEqual([head + start + optional('marks') + end + after, []]);
});

test('class values count, apart from primitives and java.*, and long lines are wrapped', async () => {
  const rule = {
    ...mark,
    add: '@marks.Mark({values.Value[].class, int.class, String.class, javax.net.SocketFactory.class})',
  };
  const { manifest } = await edit(bundleManifest('app'), rule);
  expect(manifest.replaceAll('\r\n ', '')).toContain(`: ${['javax.net', 'marks', 'values'].map(optional)}\r\n`);
  expect(manifest.split('\r\n').filter((line) => line.length > 70)).toEqual([]);
});

test.each([
  ['an invisible annotation', [], { ...mark, add: '@marks.Quiet' }],
  ['an annotation of the bundle', [], { ...mark, add: '@app.Own' }],
  ['a removal', [], { remove: '@marks.Old' }],
  ['an imported package', ['Import-Package: a;marks;version=1'], mark],
  ['a dynamic import', ['DynamicImport-Package: *'], mark],
  ['a value that was there', ['Import-Package: marks'], { set: '@marks.Old(n = 1)' }],
])('nothing is imported for %s', async (_, headers, rule) => {
  expect(await edit(bundleManifest('app', ...headers), rule)).toMatchObject({ updates: [], warnings: [] });
});

test('--keep-indexes leaves the manifest, with a warning', async () => {
  const files = bundleManifest('app');
  const { manifest, warnings } = await edit(files, mark, { keepIndexes: true });
  expect([manifest, warnings]).toEqual([files[manifestPath], [expect.stringContaining(optional('marks'))]]);
});

test('a package is not imported over the classes that the bundle has in it', async () => {
  const { updates, warnings } = await edit(bundleManifest('app'), mark, {}, /^app|Quiet/);
  expect([updates, warnings]).toEqual([[], [expect.stringContaining("hide this bundle's own marks")]]);
});

test("a multi-release bundle's supplemental manifest gets the import too", async () => {
  const path = 'META-INF/versions/11/OSGI-INF/MANIFEST.MF';
  const { output } = await edit({ ...bundleManifest('app', 'Multi-Release: true'), [path]: 'Import-Package: a\n' });
  expect(textAt(output, path)).toBe(`Import-Package: a\n ,${optional('marks')}\n`);
});

test('a bundle among the libraries of a WAR is left alone', async () => {
  const files = { [manifestPath]: '', 'WEB-INF/lib/app.jar': jarWith(bundleManifest('app'), classes, /^app/) };
  expect(await edit(files, mark, {}, /^$/)).toMatchObject({ changedClasses: 1, updates: [], warnings: [] });
});

test.each([
  [['Require-Bundle: marks'], ['Export-Package: marks'], 0, []],
  [['Fragment-Host: marks'], [], 0, []],
  [[], [], 1, [expect.stringContaining('add marks to its Export-Package')]],
])('with %j beside a bundle with %j', async (own, other, updates, messages) => {
  const folder = folderWith({
    'app.jar': jarWith(bundleManifest('app', ...own), classes, /^app/),
    'marks.jar': jarWith(bundleManifest('marks', ...other), classes, /^marks/),
  });
  const result = await rewrite(folder, mark, { output: join(folderWith({}), 'out') });
  expect([result.updates.length, result.diagnostics.map(({ message }) => message)]).toEqual([updates, messages]);
});
