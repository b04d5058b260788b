// Of several copies of a type, an edit is checked against the one that `java` loads. test/real/loaders has the launchers.
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { run } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { copyOf, mainUnder, manifestWith, setTwo } from '../support/rival-copies.js';
import { craftZip, rawEntries } from '../support/zip.js';

const zipOf = (...groups) => craftZip(groups.flatMap(Object.entries).map(([name, content]) => ({ name, content })));
const jarOf = (...groups) => temporary('app.jar', zipOf(...groups));
const java = async (...args) => (await run(judge.tool('java'), ['-XX:TieredStopAtLevel=1', ...args, 'p.Main'])).stdout;
const onClassPath = (...items) => java('-cp', items.join(delimiter));
const edit = (input, options) => rewrite(input, setTwo, { inPlace: true, strict: true, ...options });

describe('on a plain class path', () => {
  test.each([
    ['the first item wins', [[copyOf('long')], [copyOf('byte')]], 'long'],
    ['a resource of an item is passed over', [[copyOf('byte', 'legacy/')], [copyOf('long')]], 'long'],
    ['a JAR inside an item is passed over', [[{ 'lib/a.jar': zipOf(copyOf('byte')) }], [copyOf('long')]], 'long'],
    ['of two entries with one name, the last wins', [[copyOf('byte'), copyOf('long')]], 'long'],
    ['a version needs Multi-Release', [[copyOf('byte', 'META-INF/versions/9/')], [copyOf('long')]], 'long'],
    [
      'a multi-release JAR hides later items',
      [[manifestWith('Multi-Release: true'), copyOf('byte', 'META-INF/versions/9/')], [copyOf('long')]],
      'byte',
    ],
  ])('%s', async (_, items, type) => {
    const [app, classpath] = [jarOf(mainUnder()), items.map((groups) => jarOf(...groups))];
    await edit(app, { classpath });
    expect(await onClassPath(app, ...classpath)).toBe(`${type} 2`);
  });

  test("what a manifest's Class-Path names comes before the next item", async () => {
    const libraries = folderWith({
      'first.jar': zipOf(manifestWith('Class-Path: named.jar')),
      'named.jar': zipOf(copyOf('short')),
      'second.jar': zipOf(copyOf('long')),
    });
    const [app, classpath] = [jarOf(mainUnder()), ['first.jar', 'second.jar'].map((name) => join(libraries, name))];
    await edit(app, { classpath });
    expect(await onClassPath(app, ...classpath)).toBe('short 2');
  });

  test.each([
    ['its own copy wins over the class path', [copyOf('short')], 'short'],
    ['and over a resource before it', [copyOf('byte', 'legacy/'), copyOf('short')], 'short'],
    ['a resource alone declares nothing', [copyOf('byte', 'legacy/')], 'long'],
    ['nor do the classes of a web application that it holds', [copyOf('byte', 'demo/WEB-INF/classes/')], 'long'],
    ['a JAR inside it comes after the class path', [{ 'tools/old.jar': zipOf(copyOf('byte')) }], 'long'],
    ['its last entry of one name wins', [copyOf('byte'), copyOf('short')], 'short'],
  ])('in the input, %s', async (_, groups, type) => {
    const [app, library] = [jarOf(...groups, mainUnder()), jarOf(copyOf('long'))];
    await edit(app, { classpath: library });
    expect(await onClassPath(app, library)).toBe(`${type} 2`);
  });

  test.each([
    ['folders of classes', 'old/', 'new/'],
    ['a folder of classes and a resource in it', 'classes/legacy/', 'classes/'],
  ])('in a folder with %s, each class goes by the copy beside it', async (_, first, second) => {
    const both = { ...mainUnder(first), ...copyOf('byte', first), ...mainUnder(second), ...copyOf('long', second) };
    const folder = folderWith(both);
    await edit(folder);
    const seen = [await onClassPath(join(folder, first)), await onClassPath(join(folder, second))];
    expect(seen).toEqual(['byte 2', 'long 2']);
  });
});

describe('in a distribution', () => {
  test("a JAR goes by its manifest's Class-Path, and not by a stale JAR beside those", async () => {
    const dist = folderWith({
      'bin/app.jar': zipOf(manifestWith('Class-Path: ../lib/z.jar ../lib/b.jar'), mainUnder()),
      'lib/a.jar': zipOf(copyOf('byte')),
      'lib/b.jar': zipOf(copyOf('short')),
      'lib/z.jar': zipOf(copyOf('long')),
    });
    await edit(dist);
    expect(await onClassPath(join(dist, 'bin/app.jar'))).toBe('long 2');
  });

  test("a type that the input's Class-Path names is not doubted to be there at run time", async () => {
    const types = await judge.compile({ 'lib/Mark.java': '@Retention(RUNTIME) public @interface Mark {}' });
    const notesWith = async (header, withClassPath) => {
      const folder = folderWith({
        'app.jar': zipOf(manifestWith(header), mainUnder()),
        'mark.jar': zipOf(filesIn(types)),
      });
      const classpath = withClassPath ? types : undefined;
      const { diagnostics } = await rewrite(join(folder, 'app.jar'), { add: '@lib.Mark', on: 'Main' }, { classpath });
      return diagnostics.map(({ code }) => code);
    };
    expect(await notesWith('Class-Path: mark.jar', false)).toEqual([]);
    expect(await notesWith('Class-Path: mark.jar', true)).toEqual([]);
    expect(await notesWith('Class-Path: absent.jar', true)).toEqual(['classpath-only']);
  });

  test('a stray class at the top does not hide the folders of classes from each other', async () => {
    const stray = filesIn(await judge.compile('class Scratch {}'));
    const target = folderWith({ ...stray, ...mainUnder('classes/'), ...copyOf('long', 'generated/') });
    await edit(target);
    expect(await onClassPath(join(target, 'classes'), join(target, 'generated'))).toBe('long 2');
  });
});

test('an OSGi bundle goes by its Bundle-ClassPath', async () => {
  const libraries = { 'a.jar': zipOf(copyOf('byte')), 'z.jar': zipOf(copyOf('long')) };
  const { changes } = await edit(jarOf(manifestWith('Bundle-ClassPath: .,z.jar,a.jar'), mainUnder(), libraries));
  expect(changes.map((change) => change.new.text)).toEqual(['@p.A(2L)']);
});

describe('a type with another version for a later Java', () => {
  const versions = (...more) => jarOf(manifestWith('Multi-Release: true'), mainUnder(), copyOf('int'), ...more);
  const codesOf = async (app) => (await edit(app, { strict: false })).diagnostics.map(({ code }) => code);

  test('draws a warning if the value does not fit that version', async () => {
    const app = versions(copyOf('long', 'META-INF/versions/9/'));
    expect([await codesOf(app), await onClassPath(app)]).toEqual([['unverified'], '']);
  });

  test.each([
    ['the value fits both', [copyOf('int', 'META-INF/versions/9/')], 'int 2'],
    [
      'the class has its own version too',
      [copyOf('long', 'META-INF/versions/9/'), mainUnder('META-INF/versions/9/')],
      'long 2',
    ],
  ])('draws none if %s', async (_, more, seen) => {
    const app = versions(...more);
    expect([await codesOf(app), await onClassPath(app)]).toEqual([[], seen]);
  });
});

describe('on the module path', () => {
  const moduleWith = async (type) => {
    const sources = { 'module-info.java': 'module marks { exports p; }', 'p/A.java': 'public @interface A {}' };
    return temporary('marks.jar', zipOf({ ...filesIn(await judge.compile(sources)), ...copyOf(type) }));
  };
  const user = `@p.A public class Main { public static void main(String[] args) throws Exception {
    var element = p.A.class.getMethod("value");
    System.out.print(element.getReturnType() + " " + element.invoke(Main.class.getAnnotation(p.A.class))); } }`;

  test('the first module of a name wins, also over the class path', async () => {
    const [modulePath, library] = [[await moduleWith('short'), await moduleWith('byte')], jarOf(copyOf('long'))];
    const app = await judge.compile({ 'app/Main.java': user }, { classpath: [library] });
    await rewrite(app, { set: '@p.A(2)' }, { modulePath, classpath: library, inPlace: true, strict: true });
    const paths = ['-p', modulePath.join(delimiter), '--add-modules', 'marks', '-cp', [app, library].join(delimiter)];
    expect((await run(judge.tool('java'), [...paths, 'app.Main'])).stdout).toBe('short 2');
  });
});

describe('a class file that is only a resource', () => {
  const overlayOf = async (input, rule = setTwo) => {
    const overlay = temporary('patch.jar');
    const { diagnostics } = await rewrite(input, rule, { overlay });
    return { overlay, codes: diagnostics.map(({ code }) => code) };
  };
  const compileMain = async (text, marker = '') =>
    filesIn(
      await judge.compile(
        {
          'p/Main.java': `${marker} public class Main { public static void main(String[] a) { System.out.print("${text}"); } }`,
        },
        { classpath: [jarOf(copyOf('int'))] },
      ),
    )['p/Main.class'];

  test.each([
    ['legacy/p/Main.class', ['overlay-unseen']],
    ['p/Main.old.class', ['overlay-unseen']],
    ['META-INF/versions/9/p/Main.class', []],
  ])('at %s never gets into an overlay', async (name, warnings) => {
    const [bare, marked] = [await compileMain('real'), await compileMain('real', '@A(1)')];
    const embedded = { ...copyOf('int'), [name]: await compileMain('embedded', '@A(1)') };
    const rule = { set: '@p.A(2)' };
    await expect(overlayOf(jarOf(embedded, { 'p/Main.class': bare }), rule)).rejects.toMatchObject({
      code: 'overlay-impossible',
      message: expect.stringContaining('only a resource'),
    });

    const app = jarOf(embedded, { 'p/Main.class': marked });
    const { overlay, codes } = await overlayOf(app, rule);
    expect([codes, await onClassPath(overlay, app)]).toEqual([warnings, 'real']);
  });

  test('nor does an agent make its edit in the real class', async () => {
    const resource = { 'legacy/p/Main.class': await compileMain('embedded', '@A(1)') };
    const [app, agent] = [jarOf(copyOf('int'), mainUnder(), resource), temporary('agent.jar')];
    const { diagnostics } = await rewrite(app, { ...setTwo, where: '@p.A(1)' }, { agent });
    expect([diagnostics.map(({ code }) => code), await java(`-javaagent:${agent}`, '-cp', app)]).toEqual([
      ['agent-unseen'],
      'int 0',
    ]);
  });

  test('nor does a class that another JAR of the input may hide', async () => {
    const lib = folderWith({
      'a.jar': zipOf({ 'p/Main.class': await compileMain('first') }),
      'b.jar': zipOf(copyOf('int'), { 'p/Main.class': await compileMain('second', '@A(1)') }),
    });
    await expect(overlayOf(lib)).rejects.toMatchObject({ message: expect.stringContaining('different classes') });
  });

  test('but the classes of a folder such as `target` do', async () => {
    const target = folderWith({ ...mainUnder('classes/'), ...copyOf('int', 'classes/') });
    const { overlay, codes } = await overlayOf(target);
    expect([codes, await onClassPath(overlay, join(target, 'classes'))]).toEqual([[], 'int 2']);
  });

  test('draws no generated class of its package to itself', async () => {
    const app = jarOf(copyOf('int', 'legacy/'), filesIn(await judge.compile('class Other {}')));
    const { bytes } = await rewrite(app, { generate: 'package p; public @interface New {}' });
    expect(rawEntries(Buffer.from(bytes)).map(({ name }) => name)).toContain('p/New.class');
  });
});
