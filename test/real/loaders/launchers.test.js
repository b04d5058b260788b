// Spring Boot's launcher and Tomcat each load the copy of a type that an edit was checked against.
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';
import { copyOf, mainUnder, manifestWith, setTwo } from '../../support/rival-copies.js';
import { craftZip, rawEntries } from '../../support/zip.js';

/** Boot needs its libraries uncompressed, and an entry for each folder. */
function zipOf(...groups) {
  const entries = new Map();
  for (const [name, content] of groups.flatMap(Object.entries)) {
    for (const { index } of name.matchAll(/\//g)) entries.set(name.slice(0, index + 1), '');
    entries.set(name, content);
  }
  return craftZip([...entries].map(([name, content]) => ({ name, content, method: 0 })));
}

async function java(...args) {
  const { stdout, stderr } = await run(judge.tool('java'), ['-XX:TieredStopAtLevel=1', ...args]);
  return stdout || stderr;
}

const edit = (input, options) => rewrite(input, setTwo, { inPlace: true, strict: true, ...options });

describe("Spring Boot's launcher", () => {
  const [loaderJar] = fetchJars('boot-loader', ['org.springframework.boot:spring-boot-loader:3.5.16']);
  const launcherClasses = Object.fromEntries(
    rawEntries(readFileSync(loaderJar))
      .filter(({ name }) => /^(?:org\/.*\.class|META-INF\/services\/.+)$/.test(name))
      .map(({ name, content }) => [name, content()]),
  );
  const launcher = (kind) => `org.springframework.boot.loader.launch.${kind}Launcher`;
  const start = (kind) => ({
    ...manifestWith(`Main-Class: ${launcher(kind)}`, 'Start-Class: p.Main'),
    ...launcherClasses,
  });
  const own = 'BOOT-INF/classes/';
  const library = (name, ...groups) => ({ [`BOOT-INF/lib/${name}.jar`]: zipOf(...groups) });

  test.each([
    [
      "the application's classes before a library's own",
      [copyOf('long', own), library('a', mainUnder(), copyOf('int'))],
      'long',
    ],
    [
      'the first library before a later one',
      [library('z', copyOf('short')), library('a', mainUnder(), copyOf('int'))],
      'short',
    ],
    [
      'a library that the JAR lists before the classes',
      [library('a', copyOf('byte')), mainUnder(own), copyOf('long', own)],
      'byte',
    ],
    ['the top of the JAR before all else', [mainUnder(own), copyOf('long', own), copyOf('short')], 'short'],
    [
      'a library before a resource',
      [mainUnder(own), copyOf('long', `${own}old/`), library('a', copyOf('byte'))],
      'byte',
    ],
    [
      'a library before any other JAR',
      [{ 'tools/x.jar': zipOf(copyOf('long')) }, mainUnder(own), library('a', copyOf('byte'))],
      'byte',
    ],
  ])('takes %s', async (_, groups, type) => {
    const app = temporary('app.jar', zipOf(start('Jar'), ...groups));
    await edit(app);
    expect(await java('-jar', app)).toBe(`${type} 2`);
  });

  test('goes by classpath.idx once the JAR is unpacked', async () => {
    const app = folderWith({
      ...start('Jar'),
      ...mainUnder(own),
      ...library('a', copyOf('byte')),
      ...library('z', copyOf('long')),
      'BOOT-INF/classpath.idx': '- "BOOT-INF/lib/z.jar"\n- "BOOT-INF/lib/a.jar"\n',
    });
    await edit(app);
    expect(await java('-cp', app, launcher('Jar'))).toBe('long 2');
  });

  test.each([
    ['one folder down', 'app/', 'app/'],
    ['in layers', 'application/', 'dependencies/'],
  ])('does so too where it is unpacked %s', async (_, main, other) => {
    const under = (folder, files) =>
      Object.fromEntries(Object.entries(files).map(([name, bytes]) => [folder + name, bytes]));
    const index = { 'BOOT-INF/classpath.idx': '- "BOOT-INF/lib/z.jar"\n- "BOOT-INF/lib/a.jar"\n' };
    const unpacked = folderWith({
      ...under(main, { ...start('Jar'), ...index, ...mainUnder(own) }),
      ...under(other, { ...library('a', mainUnder(), copyOf('byte')), ...library('z', copyOf('long')) }),
    });
    const { changes } = await edit(unpacked, { classpath: temporary('other.jar', zipOf(copyOf('short'))) });
    expect(changes.map((change) => change.new.text)).toEqual(['@p.A(2L)', '@p.A(2L)']);
    const image = folderWith({ ...filesIn(join(unpacked, main)), ...filesIn(join(unpacked, other)) });
    expect(await java('-cp', image, launcher('Jar'))).toBe('long 2');
  });

  test('takes the classes of a WAR before its libraries', async () => {
    const libraries = { 'WEB-INF/lib/a.jar': zipOf(mainUnder(), copyOf('int')) };
    const app = temporary('app.war', zipOf(start('War'), copyOf('long', 'WEB-INF/classes/'), libraries));
    await edit(app);
    expect(await java('-jar', app)).toBe('long 2');
  });
});

describe('Tomcat', async () => {
  const tomcat = fetchJars('tomcat', ['org.apache.tomcat.embed:tomcat-embed-core:11.0.29']);
  // It starts no connector, and runs `p.Main` with the class loader of the web application.
  const host = await judge.compile(
    `class Main { public static void main(String[] a) throws Exception {
      var tomcat = new org.apache.catalina.startup.Tomcat();
      tomcat.setBaseDir(a[0]);
      tomcat.setAddDefaultWebXmlToWebapp(false);
      var context = tomcat.addWebapp("", a[1]);
      tomcat.start();
      try {
        context.getLoader().getClassLoader().loadClass("p.Main").getMethod("main", String[].class).invoke(null, (Object) a);
      } catch (ReflectiveOperationException e) { e.printStackTrace(System.out); }
      System.out.flush();
      Runtime.getRuntime().halt(0); } }`,
    { classpath: tomcat },
  );
  const deploy = (war, ...shared) =>
    java('-cp', [host, ...tomcat, ...shared].join(delimiter), 't.Main', folderWith({ 'webapps/': '' }), war);
  const own = 'WEB-INF/classes/';
  const library = (...groups) => ({ 'WEB-INF/lib/a.jar': zipOf(...groups) });

  test.each([
    ["the WAR's classes before a library's own", [library(mainUnder(), copyOf('int')), copyOf('long', own)], 'long'],
    ["a library before the server's class path", [mainUnder(own), library(copyOf('short'))], 'short'],
    ['a library before the top of the WAR', [copyOf('long'), mainUnder(own), library(copyOf('short'))], 'short'],
    ["the server's class path before the top of the WAR", [copyOf('long'), mainUnder(own)], 'byte'],
    ["the server's class path before a resource", [mainUnder(own), copyOf('long', `${own}old/`)], 'byte'],
  ])('takes %s', async (_, groups, type) => {
    const [war, shared] = [temporary('app.war', zipOf(...groups)), temporary('shared.jar', zipOf(copyOf('byte')))];
    await edit(war, { classpath: shared });
    expect(await deploy(war, shared)).toBe(`${type} 2`);
  });

  test("takes its own `lib` before another application's copy", async () => {
    const home = folderWith({
      'apps/a.war': zipOf(mainUnder(own)),
      'apps/b.war': zipOf(copyOf('byte', own)),
      'lib/shared.jar': zipOf(copyOf('long')),
    });
    await edit(home);
    expect(await deploy(join(home, 'apps/a.war'), join(home, 'lib/shared.jar'))).toBe('long 2');
  });

  test.each([
    ['packed', (name, files) => ({ [`${name}.war`]: zipOf(files) }), '.war'],
    [
      'unpacked',
      (name, files) => Object.fromEntries(Object.entries(files).map(([path, bytes]) => [`${name}/${path}`, bytes])),
      '',
    ],
  ])('keeps the %s applications of a folder apart', async (_, application, suffix) => {
    const webapps = folderWith({
      ...application('a', { ...mainUnder(own), ...copyOf('long', own) }),
      ...application('b', { ...mainUnder(own), ...library(copyOf('short')) }),
      ...application('c', mainUnder(own)),
    });
    const shared = temporary('shared.jar', zipOf(copyOf('byte')));
    await edit(webapps, { classpath: shared });
    const seen = [];
    for (const name of 'abc') seen.push(await deploy(join(webapps, name + suffix), shared));
    expect(seen).toEqual(['long 2', 'short 2', 'byte 2']);
  });
});
