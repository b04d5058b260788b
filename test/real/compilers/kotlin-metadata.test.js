// Kotlin's own view of an edit: twins that kotlin-reflect and kotlin-metadata-jvm judge too.
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { javap } from '../../support/javap.js';
import { judge } from '../../support/judge.js';
import { expectSameKotlinView, kotlincs, kotlinViewOf } from '../../support/compilers/kotlin.js';
import { sideOf, twin } from '../../support/twin.js';
import { craftZip } from '../../support/zip.js';
import { edited, library } from './kotlin-metadata-source.js';

const options = ['-Xemit-jvm-type-annotations'];
const within = (owner, members) => members.split(' ').map((member) => `t.${owner}#${member}`);
const properties = (owner, names) => within(owner, names).map((selector) => `${selector}:property`);

const placesOfA = [
  't.User',
  ...within('User', '<init>(String,int) <init>(String,int)[*] <init>(long) <init>(long)[0] name:field getName()'),
  ...within('User', 'setAge(int) setAge(int)[0] greet(..) greet(..)[0] shout(..) shout(..)[*] load(..) load(..)[0]'),
  ...within('User', 'late$delegate onlyField:field getOnlyGetter() setOnlySetter(int) setOnlyParameter(int)[0]'),
  ...within('User', 'getCustom() setCustom(int)[0] shared:field sharedField:field'),
  ...within('User$Inner', '<init>(int) <init>(int)[0]'),
  ...['t.Registry', 't.Registry#clear()', 't.Color#<init>(int)[0]', 't.Color#RED', 't.Marker#level()'],
  ...['t.Point#<init>(int)[0]', 't.Kinds#onlyDelegate$delegate'],
  ...within('Shape', 'draw(int) draw(int)[0]'),
  ...within('Name', 'pad(Int) pad(Int)[0]'),
  ...within('SourceKt', 'getInitial(String)[0] run(int) run(int)[0]'),
];
const placesOfP = [
  ...properties('User', 'name secret isOpen guarded plain id named second twice late onlyProperty'),
  ...properties('User.Companion', 'shared LIMIT forwarded'),
  ...['Registry', 'Color', 'Shape', 'Bare', 'Name', 'Marker', 'Point', 'SourceKt'].flatMap((owner) =>
    properties(owner, '*'),
  ),
];
const values = `@t.Values(z = true, b = -1, c = 'é', s = -2, i = 3, l = -5000000000L, f = 1.5f, d = -2.5, e = t.Color.RED,
  k = {int.class, String.class, int[].class, String[].class, t.User.Inner.class}, a = @t.Hidden("h"), n = {1, 2}, u = 7, text = "new")`;

const additions = [
  { add: '@lib.A("new")', on: placesOfA },
  { add: '@t.P("new")', on: placesOfP },
  ...['@t.R("new")', '@t.R("second")', '@t.Hidden("new")'].map((add) => ({ add, on: 't.Kinds#repeated()' })),
  { add: values, on: 't.Kinds#values()' },
  {
    add: '@t.T("new")',
    on: [
      't.Kinds:type-parameter(0)',
      't.Kinds:implements(0)',
      ...within('Kinds', 'typed(..)[0]:type/0 typed(..):return'),
    ],
  },
];
const changes = [
  ...['lib.A', 't.T', 't.R', 't.Hidden'].map((type) => ({ set: `@${type}("new")`, where: `@${type}("old")` })),
  { set: '@t.P("new")', on: placesOfP },
  { set: '@t.Values(text = "new")' },
];
const removals = ['lib.A', 't.P', 't.T', 't.R', 't.Values', 't.Hidden'].map((remove) => ({ remove }));

async function compileWith(compiler, value) {
  const libraries = [await judge.compile(library)];
  const classes = await compiler.compile(sideOf(edited(value, ''), 0), { options, classpath: libraries });
  return { classes, classpath: [...libraries, ...compiler.jars()] };
}

describe.each(kotlincs)('%s', (compiler) => {
  const setting = { compiler, library, javac: options, also: expectSameKotlinView };
  twin('add', edited('', 'new'), additions, setting);
  twin('set', edited('old', 'new'), changes, setting);

  // This is no plain twin, because a class is never deleted: a `DefaultImpls` that kotlinc would not write stays, empty.
  test('remove', async () => {
    const [{ classes, classpath }, { classes: expected }] = [
      await compileWith(compiler, 'old'),
      await compileWith(compiler, ''),
    ];
    const output = temporary('edited');
    expect((await rewrite(classes, removals, { classpath, output })).diagnostics).toEqual([]);
    expect(await javap(judge, output)).toEqual(await javap(judge, expected));
    const isOfEmptyClass = (line) => /^t\.(Bare|Marker)\$DefaultImpls metadata/.test(line);
    const view = (await kotlinViewOf(output, classpath)).filter((line) => !isOfEmptyClass(line));
    expect(view).toEqual(await kotlinViewOf(expected, classpath));
  });
});

describe('with the newest kotlinc', () => {
  const compile = (value) => compileWith(kotlincs.at(-1), value);
  const metadataOf = async (classes) =>
    (await inspect(classes, { on: 't.User', annotation: 'kotlin.Metadata' })).annotations[0].annotation;

  test.each([
    ['@t.P("x")', 't.User#name:field', 'its @Target is {}'],
    ['@lib.A("x")', 't.User#name:property', 'select the field, the getter'],
    ['@t.T("x")', 't.User#name:property', '@kotlin.annotation.Target is {TYPE, TYPE_PARAMETER}'],
    ['@kotlin.jvm.JvmOverloads', 't.User#getName()', 'cannot stand on this property getter'],
  ])('%s is refused on %s', async (add, on, reason) => {
    const { classes, classpath } = await compile('');
    await expect(rewrite(classes, { add, on }, { classpath, dryRun: true })).rejects.toMatchObject({
      code: 'not-applicable',
      message: expect.stringContaining(reason),
    });
  });

  test('inspect finds the annotation of a property, and not those of its field and getter', async () => {
    const { annotations } = await inspect((await compile('old')).classes, { on: 't.User#name:property' });
    expect(annotations.map(({ annotation }) => annotation.type)).toEqual(['t.P']);
  });

  test.each([
    ['@kotlin.Metadata(mv = {2, 9, 0})', 'is of version 2.9.0'],
    ['@kotlin.Metadata(d1 = "\\0\\177")', 'cannot be decoded'],
  ])('after %s, an edit leaves the metadata alone and warns', async (set, reason) => {
    const { classes, classpath } = await compile('');
    const [first, second] = [temporary('first'), temporary('second')];
    expect((await rewrite(classes, { set, on: 't.User' }, { classpath, output: first })).diagnostics).toEqual([]);
    const { diagnostics } = await rewrite(first, { add: '@lib.A("x")', on: 't.User' }, { classpath, output: second });
    expect(diagnostics.filter(({ code }) => code === 'stale-index')).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(reason) },
    ]);
    expect(await metadataOf(second)).toEqual(await metadataOf(first));
    expect(await metadataOf(first)).not.toEqual(await metadataOf(classes));
  });

  test('a rule on the metadata itself holds beside the update', async () => {
    const { classes, classpath } = await compile('');
    const rules = [
      { set: '@kotlin.Metadata(xs = "kept")', on: 't.User' },
      { add: '@lib.A("x")', on: 't.User#greet(..)' },
    ];
    const output = temporary('edited');
    await rewrite(classes, rules, { classpath, output });
    expect((await metadataOf(output)).elements).toContainEqual({
      name: 'xs',
      value: { kind: 'string', value: 'kept' },
    });
    expect((await kotlinViewOf(output, classpath)).join()).toContain('reflect greet[@lib.A("x")]');
  });

  test('a class that waits for its companion is edited in each of two entries of one name', async () => {
    const { classes, classpath } = await compile('');
    const files = Object.entries(filesIn(classes)).map(([name, content]) => ({ name, content }));
    const jar = craftZip([...files, files.find(({ name }) => name === 't/User.class')]);
    const { bytes } = await rewrite(jar, { add: '@lib.A("x")', on: 't.User#shared:field' }, { classpath });
    expect((await inspect(bytes, { annotation: '@lib.A("x")', classpath })).annotations).toHaveLength(2);
  });

  test("a companion's field without its companion gets a note, since only kotlinc would miss the edit", async () => {
    const { classes, classpath } = await compile('');
    const alone = folderWith({ 't/User.class': filesIn(classes)['t/User.class'] });
    const rule = { add: '@lib.A("x")', on: 't.User#shared:field' };
    const { diagnostics } = await rewrite(alone, rule, { classpath, dryRun: true });
    expect(diagnostics.filter(({ code }) => code === 'stale-index')).toMatchObject([{ severity: 'note' }]);
  });
});

test("an agent fills a deferred string in Kotlin's metadata too", async () => {
  const kotlinc = kotlincs.at(-1);
  const classes = await kotlinc.compile(
    {
      'Main.kt': `package t
      @Target(AnnotationTarget.TYPE) annotation class T(val value: String)
      class Box { fun get(): @T("old") Int = 1 }
      fun main() = print((Box::class.members.first { it.name == "get" }.returnType.annotations[0] as T).value)`,
    },
    { options },
  );
  const agent = temporary('patch.jar');
  await rewrite(classes, { set: '@t.T("<{{x}}>")' }, { agent, defer: 'x', strict: true });
  const classpath = [classes, ...kotlinc.jars()].join(delimiter);
  const { stdout } = await run(judge.tool('java'), [`-javaagent:${agent}`, '-Dx=new', '-cp', classpath, 't.MainKt']);
  expect(stdout).toBe('<new>');
});
