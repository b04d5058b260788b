// Equinox says which annotations a class of an edited bundle has.
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { bundleManifest, jarWith, manifestPath, textAt } from '../../support/bundles.js';
import { run } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';

const equinox = fetchJars('equinox', ['org.eclipse.platform:org.eclipse.osgi:3.24.300']);
const hostSource = `class Main { public static void main(String[] a) throws Exception {
  var framework = new org.eclipse.osgi.launch.EquinoxFactory().newFramework(Map.of("org.osgi.framework.storage", a[0]));
  framework.start();
  var bundles = new ArrayList<org.osgi.framework.Bundle>();
  for (int i = 1; i < a.length; i++) bundles.add(framework.getBundleContext().installBundle(new java.io.File(a[i]).toURI().toString()));
  System.out.print(Arrays.toString(bundles.get(0).loadClass("app.Bean").getAnnotations()));
  System.exit(0); } }`;

let host, classes;
beforeAll(async () => {
  host = await judge.compile(hostSource, { classpath: equinox });
  classes = await judge.compile({
    'app/Bean.java': 'public class Bean {}',
    'marks/Mark.java': '@Retention(RUNTIME) public @interface Mark { inner.Inner value(); }',
    'inner/Inner.java': 'public @interface Inner { colors.Color color(); Class<?> type(); }',
    'colors/Color.java': 'public enum Color { RED }',
    'values/Value.java': 'public class Value {}',
  });
});

const rule = { add: '@marks.Mark(@inner.Inner(color = RED, type = values.Value[].class))', on: 'app.Bean' };
const obeyed = /^\[@marks\.Mark\(@inner\.Inner\((?=.*color=RED)(?=.*type=values\.Value\[]\.class)/;

function bundlesWith(app) {
  const marks = jarWith(bundleManifest('marks', 'Export-Package: marks,inner,colors,values'), classes, /^(?!app)/);
  return folderWith({ 'app.jar': app, 'marks.jar': marks });
}

async function seenIn(folder, names = ['app.jar', 'marks.jar']) {
  const classpath = [host, ...equinox].join(delimiter);
  const jars = names.map((name) => join(folder, name));
  const { stdout, stderr } = await run(judge.tool('java'), [
    '-XX:TieredStopAtLevel=1',
    '-cp',
    classpath,
    't.Main',
    folderWith({}),
    ...jars,
  ]);
  return stdout + stderr;
}

const plainBundle = () =>
  jarWith(bundleManifest('app', 'Import-Package: org.osgi.framework;version="[1,2)"'), classes, /^app/);

test('the annotation, a nested one, an enum and a class are imported, as optional', async () => {
  const folder = bundlesWith(plainBundle());
  await rewrite(folder, rule, { inPlace: true, strict: true });
  expect(await seenIn(folder)).toMatch(obeyed);
  expect(await seenIn(folder, ['app.jar'])).toBe('[]');
});

test('with --keep-indexes the warning is true', async () => {
  const folder = bundlesWith(plainBundle());
  const { diagnostics } = await rewrite(folder, rule, { inPlace: true, keepIndexes: true });
  expect([diagnostics.map(({ code }) => code), await seenIn(folder)]).toEqual([['stale-index'], '[]']);
});

test.each([
  [
    'an embedded JAR',
    () =>
      jarWith({ ...bundleManifest('app', 'Bundle-ClassPath: .,lib/a.jar'), 'lib/a.jar': jarWith({}, classes, /^app/) }),
  ],
  ['a manifest of Release 3', () => jarWith({ [manifestPath]: 'Bundle-SymbolicName: app\n' }, classes, /^app/)],
])('%s', async (_, app) => {
  const folder = bundlesWith(app());
  await rewrite(folder, rule, { inPlace: true, strict: true });
  expect(await seenIn(folder)).toMatch(obeyed);
});

test('a generated annotation type gets the packages of its elements', async () => {
  const folder = bundlesWith(plainBundle());
  const rules = [
    {
      generate:
        'package made; @java.lang.annotation.Retention(RUNTIME) public @interface G { colors.Color value() default colors.Color.RED; }',
    },
    { add: '@made.G', on: 'app.Bean' },
  ];
  await rewrite(join(folder, 'app.jar'), rules, { classpath: classes, inPlace: true, strict: true });
  expect(await seenIn(folder)).toBe('[@made.G(RED)]');
});

test('a signed bundle loses its signature and gains the imports', async () => {
  const folder = bundlesWith(plainBundle());
  const [jar, store] = [join(folder, 'app.jar'), ['-keystore', join(folderWith({}), 'keys'), '-storepass', 'changeit']];
  await run(judge.tool('keytool'), ['-genkeypair', ...store, '-alias', 'a', '-keyalg', 'EC', '-dname', 'CN=a']);
  await run(judge.tool('jarsigner'), [...store, jar, 'a']);
  expect(textAt(jar, manifestPath)).toContain('-Digest');
  await rewrite(folder, rule, { inPlace: true, strict: true, stripSignatures: true });
  expect(textAt(jar, manifestPath)).not.toContain('-Digest');
  expect(await seenIn(folder)).toMatch(obeyed);
});
