// Each kind of archive, and each oddity that Java accepts, judged by the JDK's own tools.
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { run } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip, rawEntries } from '../support/zip.js';
import { classes, edit, entries, manifest, rule } from '../support/small-app.js';

async function tool(name, ...args) {
  const { code, stdout, stderr } = await run(judge.tool(name), args);
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}
const manifestWith = (...lines) => ({ ...manifest, content: `Manifest-Version: 1.0\n${lines.join('\n')}\n` });
const generate = { generate: 'package fresh; @Retention(RUNTIME) public @interface G {}' };
const marking = [generate, { add: '@fresh.G', on: 't.Main' }];
const printer = `public class Main { public static void main(String[] a) { System.out.print(java.util.Arrays.toString(Main.class.getAnnotations())); } }`;
const main = {
  name: 't/Main.class',
  content: filesIn(await judge.compile({ 't/Main.java': printer }))['t/Main.class'],
};
const webXml = { name: 'WEB-INF/web.xml', content: '<web-app/>' };

describe('a generated class', () => {
  test.each([
    ['app.jar', [webXml]],
    ['app.jar', [{ name: 'BOOT-INF/notes.txt' }]],
    ['app.jar', [{ name: 'WEB-INF/classes/t/C.class', content: classes['t/C.class'] }]],
    ['app.jar', [{ name: 'templates/t/C.class', content: classes['t/C.class'] }]],
    ['app.war', [webXml]],
    ['app.jmod', []],
  ])('is loaded from a plain JAR named %s with resources (%#)', async (name, resources) => {
    const { output } = await edit(temporary(name, craftZip([manifest, ...resources, main])), marking);
    expect(await tool('java', '-jar', output)).toBe('[@fresh.G()]');
  });

  test.each([
    ['static.war', [{ name: 'index.html' }], 'WEB-INF/classes/'],
    ['applet.war', [webXml, main], 'WEB-INF/classes/'],
    ['launcher.war', [manifest, main, ...entries({}, 'WEB-INF/classes/')], 'WEB-INF/classes/'],
    ['notes.war', [{ name: 'BOOT-INF/notes.txt' }, ...entries({}, 'WEB-INF/classes/')], 'WEB-INF/classes/'],
    ['boot.jar', [manifestWith('Start-Class: t.Main'), main, ...entries({}, 'BOOT-INF/classes/')], 'BOOT-INF/classes/'],
    ['resources.jar', [webXml], ''],
  ])('goes where %s has its classes', async (name, content, prefix) => {
    const { after } = await edit(temporary(name, craftZip(content)), generate);
    expect(rawEntries(after).at(-1).name).toBe(`${prefix}fresh/G.class`);
  });

  test('in a JMOD of any name is listed, extracted and linked', async () => {
    const folder = folderWith({ 'module-info.java': 'module m {}', 't/Main.java': `package t; ${printer}` });
    const at = (name) => join(folder, name);
    await tool('javac', '-d', at('classes'), at('module-info.java'), at('t/Main.java'));
    await tool('jmod', 'create', '--class-path', at('classes'), at('m.jmod'));
    await rewrite(temporary('m.bin', readFileSync(at('m.jmod'))), marking, { output: at('new.jmod') });
    expect((await tool('jmod', 'list', at('new.jmod'))).trim().split(/\s+/).sort()).toEqual(
      ['fresh/G', 'module-info', 't/Main'].map((name) => `classes/${name}.class`),
    );
    await tool('jmod', 'extract', '--dir', at('extracted'), at('new.jmod'));
    await tool('jlink', '-p', at('new.jmod'), '--add-modules', 'm', '--output', at('image'));
    expect((await run(at('image/bin/java'), ['-m', 'm/t.Main'])).stdout).toBe('[@fresh.G()]');
  }, 120_000);
});

test('entries named Foo.class/ are selected, edited, overlaid and used as declarations', async () => {
  const slashed = entries().map((entry) => ({ ...entry, name: `${entry.name}/` }));
  const input = temporary('app.jar', craftZip([...slashed, { name: 'folder.class/' }]));
  const { output, diagnostics } = await edit(input, [
    { ...rule, on: 't.C' },
    { add: '@A("x")', on: 't.Main' },
    generate,
  ]);
  expect(diagnostics).toEqual([]);
  expect(await tool('java', '-cp', output, 't.Main')).toBe('a new value');
  const overlay = temporary('patch.jar');
  await rewrite(input, rule, { overlay });
  expect(await tool('java', '-cp', overlay + delimiter + input, 't.Main')).toBe('a new value');
});

test.each([
  ['a count that is too low', { 8: 1, 10: 1 }],
  ['a count that is too high', { 8: 5, 10: 5 }],
  ['disk numbers', { 4: 1, 6: 1 }],
])('an end record with %s is read as Java reads it', async (_, fields) => {
  const zip = craftZip([manifest, ...entries()]);
  for (const [offset, value] of Object.entries(fields)) zip.writeUInt16LE(value, zip.length - 22 + Number(offset));
  expect(await tool('java', '-jar', temporary('app.jar', zip))).toBe('old');
  expect(await tool('java', '-jar', (await edit(zip)).output)).toBe('a new value');
});

test('an overlay keeps the title, version and vendor of each package', async () => {
  const long = 'long'.repeat(20);
  const built = await judge.compile({
    [`${long}/D.java`]: '@Deprecated public class D {}',
    'u/E.java': '@Deprecated public class E {}',
    't/Main.java': `@Deprecated public class Main { public static void main(String[] names) throws Exception { for (String name : names) {
      Package p = Class.forName(name).getPackage();
      System.out.println(java.util.Arrays.asList(p.getImplementationTitle(), p.getImplementationVersion(), p.getImplementationVendor(),
        p.getSpecificationTitle(), p.getSpecificationVersion(), p.getSpecificationVendor())); } } }`,
  });
  const files = Object.entries(filesIn(built)).map(([name, content]) => ({ name, content }));
  const isLibrary = ({ name }) => name.startsWith('u/');
  const versioned = manifestWith(
    ...['Implementation-Version: 1.2\n .3', 'Implementation-Vendor: Müller', 'specification-title: S', ''],
    ...[`Name: ${long.slice(0, 40)}\n ${long.slice(40)}/`, 'Implementation-Version: 9', 'Specification-Vendor: V'],
  );
  const folder = folderWith({
    'app.jar': craftZip([versioned, ...files.filter((file) => !isLibrary(file))]),
    'lib.jar': craftZip([manifestWith('Implementation-Title: lib'), ...files.filter(isLibrary)]),
  });
  const jars = ['app.jar', 'lib.jar'].map((name) => join(folder, name));
  const report = (...path) => tool('java', '-cp', path.join(delimiter), 't.Main', 't.Main', `${long}.D`, 'u.E');
  const before = await report(...jars);
  expect(before).toContain('1.2.3');
  for (const input of [jars[0], folder]) {
    const overlay = temporary('patch.jar');
    await rewrite(input, { set: '@Deprecated(since = "2")' }, { overlay });
    expect(await report(overlay, ...jars)).toBe(before);
  }
});

describe('Class-Path', () => {
  const declaration = { name: 't/A.class', content: classes['t/A.class'] };
  const program = entries().filter(({ name }) => name !== declaration.name);
  const readding = [{ remove: '@t.A' }, { add: '@A("found")', on: 't.C' }];

  test.each([
    ['a JAR, past what is missing or damaged', 'missing.jar junk.jar my%20li\n bs/a.jar'],
    ['a chain with a cycle', 'my%20libs/chain.jar'],
    ['a folder', 'classes/'],
  ])('leads to %s', async (_, urls) => {
    const folder = folderWith({
      'app.jar': craftZip([manifestWith(`Class-Path: ${urls}`), ...program]),
      'path.jar': craftZip([manifestWith(`Class-Path: ${urls}`)]),
      'junk.jar': 'junk',
      'my libs/a.jar': craftZip([declaration]),
      'my libs/chain.jar': craftZip([manifestWith('Class-Path: ../app.jar chain.jar a.jar')]),
      'classes/t/A.class': declaration.content,
    });
    const [own, path] = [join(folder, 'new.jar'), join(folder, 'path.jar')];
    await rewrite(join(folder, 'app.jar'), readding, { output: own });
    expect(await tool('java', '-cp', own, 't.Main')).toBe('found');
    const { output } = await edit(craftZip(program), readding, { classpath: [path] });
    expect(await tool('java', '-cp', output + delimiter + path, 't.Main')).toBe('found');
  });

  test('does not lead to a class below the folder that it names', async () => {
    const folder = folderWith({
      'app.jar': craftZip([manifestWith('Class-Path: .'), ...program]),
      'old/t/A.class': declaration.content,
    });
    await expect(edit(join(folder, 'app.jar'), readding)).rejects.toThrow(/A\b.*not found/);
  });
});

test('the types and constants of java.base give what javac gives', async () => {
  const values = `c = {javax.crypto.Cipher.class, javax.net.ssl.SSLSocket.class}, t = javax.crypto.BadPaddingException.class,
    e = javax.net.ssl.SSLEngineResult.Status.OK, s = java.util.jar.JarFile.MANIFEST_NAME + javax.crypto.Cipher.DECRYPT_MODE
    + java.net.HttpURLConnection.HTTP_OK + Character.MAX_RADIX + Long.MIN_VALUE, f = Float.MIN_NORMAL`;
  const compile = (annotation) =>
    judge.compile(`@Retention(RUNTIME) @interface B { Class<?>[] c(); Class<? extends Exception> t(); javax.net.ssl.SSLEngineResult.Status e(); String s(); float f(); }
      ${annotation} class Main { public static void main(String[] a) { System.out.print(Main.class.getAnnotation(B.class)); } }`);
  const [input, output] = [await compile(''), temporary('out')];
  const { diagnostics } = await rewrite(input, { add: `@B(${values})`, on: 't.Main' }, { output });
  expect(diagnostics).toEqual([]);
  expect(await judge.run(output)).toBe(await judge.run(await compile(`@B(${values})`)));
});
