import { chmodSync, lstatSync, readFileSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { changedEntries, entryAt, rawEntries } from '../support/zip.js';
import { classes, codes, edit, entries, expectReadable, manifest, rule, zipFromJava } from '../support/small-app.js';

const library = await zipFromJava([manifest, ...entries()]);
const other = await zipFromJava([{ name: 'readme.txt', content: 'untouched' }]);
const layers = '- "dependencies":\n  - "BOOT-INF/lib/"\n- "application":\n  - "BOOT-INF/classes/t/"\n  - "META-INF/"\n';
const boot = await zipFromJava([
  manifest,
  ...entries({}, 'BOOT-INF/classes/'),
  { name: 'BOOT-INF/layers.idx', content: layers },
  { name: 'BOOT-INF/lib/lib.jar', content: library, method: 0 },
  { name: 'BOOT-INF/lib/other.jar', content: other, method: 0 },
]);
const war = await zipFromJava([...entries({}, 'WEB-INF/classes/'), { name: 'WEB-INF/lib/lib.jar', content: library }]);
const generate = { generate: 'package fresh; @Retention(RUNTIME) public @interface G {}' };
const valueIn = (jar) => judge.run(temporary('inner.jar', jar));

test('a stored JAR stays stored, with a new CRC, and an untouched one is copied raw', async () => {
  const { output, before, after, changes } = await edit(boot);
  expect(changedEntries(before, after)).toEqual(['BOOT-INF/classes/t/C.class', 'BOOT-INF/lib/lib.jar']);
  expect(rawEntries(after).map(({ method }) => method)).toEqual(rawEntries(before).map(({ method }) => method));
  await expectReadable(output);
  expect(changedEntries(library, entryAt(after, 'BOOT-INF/lib/lib.jar'))).toEqual(['t/C.class']);
  expect(await valueIn(entryAt(after, 'BOOT-INF/lib/lib.jar'))).toBe('a new value');
  expect(changes[1].source).toMatch(/app\.jar!\/BOOT-INF\/lib\/lib\.jar!\/t\/C\.class$/);
});

test('a JAR in a WAR in an EAR is edited', async () => {
  const { output, before, after } = await edit(
    await zipFromJava([
      { name: 'web.war', content: war },
      { name: 'lib/other.jar', content: other },
    ]),
  );
  expect(changedEntries(before, after)).toEqual(['web.war']);
  await expectReadable(output);
  await expectReadable(temporary('web.war', entryAt(after, 'web.war')));
  expect(await valueIn(entryAt(after, 'web.war', 'WEB-INF/lib/lib.jar'))).toBe('a new value');
});

test('with nested: false, archives inside stay closed', async () => {
  const { before, after } = await edit(boot, rule, { nested: false });
  expect(changedEntries(before, after)).toEqual(['BOOT-INF/classes/t/C.class']);
  expect((await inspect(boot, { on: 't.C', nested: false })).annotations).toHaveLength(1);
  expect((await inspect(boot, { on: 't.C' })).annotations).toHaveLength(2);
});

test('each WAR of an EAR is checked against the declaration in its own library', async () => {
  const warWith = async (type) => {
    const built = filesIn(await judge.compile(`@interface A { ${type} n() default 0; } @A class C {}`));
    const jar = await zipFromJava([{ name: 't/A.class', content: built['t/A.class'] }]);
    return zipFromJava([
      { name: 'WEB-INF/classes/t/C.class', content: built['t/C.class'] },
      { name: 'WEB-INF/lib/a.jar', content: jar },
    ]);
  };
  const ear = await zipFromJava([
    { name: 'a.war', content: await warWith('int') },
    { name: 'b.war', content: await warWith('long') },
  ]);
  expect((await edit(ear, { set: '@A(n = 5)' })).changes.map((change) => change.new.text)).toEqual([
    '@t.A(n = 5)',
    '@t.A(n = 5L)',
  ]);
});

test('a file that is only named like an archive is passed over with a note', async () => {
  expect(codes(await edit(await zipFromJava([...entries(), { name: 'notes.jar', content: 'text' }])))).toEqual([
    'note not-an-archive',
  ]);
});

describe('injection', () => {
  test('into a Boot JAR keeps layers.idx true', async () => {
    const { before, after } = await edit(boot, generate);
    expect(changedEntries(before, after).filter((name) => !name.endsWith('/'))).toEqual([
      'BOOT-INF/layers.idx',
      'BOOT-INF/classes/fresh/G.class',
    ]);
    expect(entryAt(after, 'BOOT-INF/layers.idx').toString()).toBe(
      layers.replace('t/"\n', '$&  - "BOOT-INF/classes/fresh/G.class"\n'),
    );
  });

  test('into a WAR goes to WEB-INF/classes', async () => {
    const { before, after } = await edit(war, generate);
    expect(changedEntries(before, after)).toEqual([
      'WEB-INF/',
      'WEB-INF/classes/',
      'WEB-INF/classes/fresh/',
      'WEB-INF/classes/fresh/G.class',
    ]);
  });

  test('into an EAR needs a package that it has', async () => {
    const ear = await zipFromJava([{ name: 'lib/lib.jar', content: library }]);
    await expect(edit(ear, generate)).rejects.toThrow('loads no classes of its own');
    const { after } = await edit(ear, { generate: generate.generate.replace('fresh', 't') });
    expect(changedEntries(library, entryAt(after, 'lib/lib.jar'))).toEqual(['t/', 't/G.class']);
  });
});

describe('folders', () => {
  const files = {
    ...Object.fromEntries(Object.entries(classes).map(([name, content]) => [`WEB-INF/classes/${name}`, content])),
    'WEB-INF/lib/lib.jar': library,
    'run.sh': 'echo',
    'empty/': '',
  };
  const changed = (before, after) => Object.keys(after).filter((name) => !before[name]?.equals(after[name]));
  const expected = ['WEB-INF/classes/fresh/G.class', 'WEB-INF/classes/t/C.class', 'WEB-INF/lib/lib.jar'];

  test('in place, only the changed files are written', async () => {
    const input = folderWith(files);
    const [before, { ino }] = [filesIn(input), statSync(join(input, 'WEB-INF/classes/t/A.class'))];
    await rewrite(input, [rule, generate], { inPlace: true });
    expect(changed(before, filesIn(input))).toEqual(expected);
    expect(statSync(join(input, 'WEB-INF/classes/t/A.class')).ino).toBe(ino);
    expect([
      await judge.run(join(input, 'WEB-INF/classes')),
      await judge.run(join(input, 'WEB-INF/lib/lib.jar')),
    ]).toEqual(['a new value', 'a new value']);
  });

  test('a copy keeps modes, links and empty folders, and leaves the input alone', async () => {
    const [input, output] = [folderWith(files), temporary('copy')];
    chmodSync(join(input, 'run.sh'), 0o750);
    symlinkSync('run.sh', join(input, 'start'));
    const before = filesIn(input);
    await rewrite(input, [rule, generate], { output });
    expect(filesIn(input)).toEqual(before);
    expect(changed(before, filesIn(output))).toEqual(expected);
    expect([
      statSync(join(output, 'run.sh')).mode & 0o777,
      readlinkSync(join(output, 'start')),
      lstatSync(join(output, 'empty')).isDirectory(),
    ]).toEqual([0o750, 'run.sh', true]);
  });

  test('a copy is never written through a link to the original', async () => {
    const [jar, input, output] = [temporary('lib.jar', library), folderWith({}), temporary('copy')];
    symlinkSync(jar, join(input, 'lib.jar'));
    await rewrite(input, rule, { output });
    expect(readFileSync(jar)).toEqual(library);
    expect(await judge.run(join(output, 'lib.jar'))).toBe('a new value');
  });

  test('an output that holds files, or lies inside the input, is refused', async () => {
    const input = folderWith(files);
    await expect(rewrite(input, rule, { output: folderWith({ precious: '' }) })).rejects.toThrow(
      'must be new or empty',
    );
    await expect(rewrite(input, rule, { output: join(input, 'copy') })).rejects.toThrow('cannot be inside the input');
  });
});

describe('the WARs of an EAR', async () => {
  const built = filesIn(
    await judge.compile(`enum E { X } class Main { public static void main(String[] a) {
    System.out.print(Arrays.toString(Main.class.getAnnotations()) + Arrays.toString(Main.class.getPackage().getAnnotations())); } }`),
  );
  const plain = await zipFromJava(
    Object.entries(built).map(([name, content]) => ({ name: `WEB-INF/classes/${name}`, content })),
  );
  const earOf = async (...parts) =>
    temporary('app.ear', await zipFromJava(parts.map(([name, content]) => ({ name, content }))));
  const rules = [
    { generate: { forEnum: 't.E' } },
    generate,
    { add: '@EAnnotation(X)', on: 't.Main' },
    { add: '@G', on: 't.package-info' },
  ];
  const seenIn = (ear, name) => {
    const files = rawEntries(entryAt(ear, name)).map((entry) => [entry.name, entry.content()]);
    return judge.run(join(folderWith(Object.fromEntries(files)), 'WEB-INF/classes'));
  };

  test.each([
    ['none', async () => plain],
    ['one', async () => (await edit(plain, rules)).after],
  ])('each get the generated classes, when %s had them', async (_, first) => {
    const { after, output } = await edit(await earOf(['a.war', await first()], ['b.war', plain]), rules);
    for (const name of ['a.war', 'b.war']) expect(await seenIn(after, name)).toBe('[@t.EAnnotation(X)][@fresh.G()]');
    expect((await edit(output, rules)).changes).toEqual([]);
  });

  test('share a type that goes to the libraries of the EAR', async () => {
    const shared = [{ generate: 'package t; @Retention(RUNTIME) public @interface G {}' }, { add: '@G', on: 't.Main' }];
    const { changes } = await edit(await earOf(['a.war', plain], ['lib/lib.jar', library]), shared);
    expect(changes.filter(({ subject }) => subject === 'class').map(({ source }) => source)).toEqual([
      expect.stringContaining('lib/lib.jar!/t/G.class'),
    ]);
  });

  test('do not see the types of each other, and a note says so', async () => {
    expect(codes(await edit(await earOf(['a.war', war], ['b.war', plain]), { add: '@A("x")', on: 't.E' }))).toEqual([
      'note classpath-only',
    ]);
  });
});
