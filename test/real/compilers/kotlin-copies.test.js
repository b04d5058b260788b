// kotlinc repeats an annotation on many members. Each `§` is one declaration, however many copies it has.
import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diff, inspect, rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { expectSameKotlinView, kotlincs } from '../../support/compilers/kotlin.js';
import { editTwins } from '../../support/twin.js';

/** Each line of source, with the selectors of its `§`s. */
const classes = [
  ['class Over @JvmOverloads § constructor(§ a: Int = 1, b: String, c: Long = 2) {', 'Over#<init>', 'Over#<init>[0]'],
  [
    '  @JvmOverloads § fun Long.f(a: String = "", § b: String, c: Int = 1) {}',
    'Over#f(long, String, String, int)',
    'Over#f[b]',
  ],
  ['  @JvmOverloads fun first(§ a: String = "", b: String) {}', 'Over#first[0]'],
  ['  @JvmOverloads fun second(a: String = "", § b: Int) {}', 'Over#second(int)[0]'],
  ['  @JvmOverloads § suspend fun s(§ a: Int = 1) {}', 'Over#s(Int)', 'Over#s[*]'],
  ['  @JvmOverloads § internal fun i(a: Int = 1) {}', 'Over#i'],
  ['  § internal fun jvm() {}', 'Over#jvm$main()'],
  ['  @JvmName("other") § fun named() {}', 'Over#named'],
  ['  § fun hand(a: Int, b: Int = 1) {}; fun hand() = hand(1)', 'Over#hand(int, int)'],
  ['  internal var level = 1\n § get }', 'Over#getLevel()'],
  ['class Make § constructor(§ a: String = "x")', 'Make#<init>(String)', 'Make#<init>(String)[0]'],
  ['enum class Mode @JvmOverloads § constructor(a: Int = 1, § b: Int = 2) { X }', 'Mode#<init>', 'Mode#<init>[1]'],
  [
    'class Out { inner class In @JvmOverloads § constructor(§ a: Int = 1, b: Int = 1) }',
    'Out$In#<init>',
    'Out$In#<init>[0]',
  ],
  ['sealed class Closed § constructor(§ a: Int = 1)', 'Closed#<init>', 'Closed#<init>[0]'],
  ['class Stat { companion object {'],
  ['  @JvmStatic @JvmOverloads § fun g(§ a: Int = 1) {}', 'Stat$Companion#g()', 'Stat$Companion#g[a]'],
  ['  @JvmStatic § fun byHost() {}', 'Stat#byHost'],
  ['  @JvmField § val F = ""', 'Stat$Companion#F'],
  ['  @JvmStatic var p = 1\n § set } }', 'Stat$Companion#setP'],
  ['interface Constants { companion object { § const val K = 1 } }', 'Constants$Companion#K'],
  ['object Single { @JvmStatic @JvmOverloads § fun o(a: Int = 1) {} }', 'Single#o(int)'],
  ['@JvmInline value class Id § constructor(val v: String) : Comparable<Id> {', 'Id#<init>(String)'],
  ['  § constructor(§ n: Int) : this("")', 'Id#<init>(int)', 'Id#<init>(int)[0]'],
  ['  § fun m(§ x: Int) {}', 'Id#m(int)', 'Id#m[0]'],
  ['  § override fun compareTo(§ other: Id) = 0', 'Id#compareTo(Id)', 'Id#compareTo(Id)[0]'],
  ['  § override fun toString() = "" }', 'Id#toString'],
  ['class Uses § constructor(§ id: Id) {', 'Uses#<init>', 'Uses#<init>(Id)[id]'],
  ['  § fun u(x: Id, n: Int) {}; fun u(x: String, n: Int) {} }', 'Uses#u(Id, int)'],
  ['data class Data § constructor(§ val a: String = "", val b: Int = 1)', 'Data#<init>', 'Data#<init>[a]'],
  ['data class Alone(val a: Int) { § fun copy() = copy(1) }', 'Alone#copy()'],
  ['open class Base { § fun get(): String = "" }', 'Base#get'],
  ['class Derived : Base(), java.util.function.Supplier<String>'],
  ['abstract class Names : List<String> { override val size: Int\n § get() = 1', 'Names#getSize'],
  ['  § override fun contains(§ element: String) = true }', 'Names#contains(String)', 'Names#contains[0]'],
  ['open class Waits { § open suspend fun w(§ x: Int) { w(1); w(2) }', 'Waits#w(int)', 'Waits#w(int, Continuation)[0]'],
  ['  § suspend inline fun inlined(§ x: () -> Unit) {} }', 'Waits#inlined', 'Waits#inlined[x]'],
  ['§ fun main() {}', 'ClassesKt#main'],
];

const part = [
  ['@file:JvmName("Util") @file:JvmMultifileClass'],
  ['@JvmOverloads § fun shared(§ a: Int = 1) {}', 'Util#shared(int)', 'Util#shared[a]'],
  ['@JvmOverloads § fun byOverload(a: Int = 1) {}', 'Util#byOverload()'],
  ['§ fun byPart() {}', 'Util__PartKt#byPart'],
  ['§ private fun hidden() {}', 'Util#hidden'],
];

const interfaces = [
  ['interface Face<T> {'],
  ['  § fun h(§ x: T, y: Int = 1): String = ""', 'Face#h', 'Face#h[0]'],
  ['  fun bare(x: Long) {}'],
  ['  § fun open(§ x: T)', 'Face#open', 'Face#open[x]'],
  ['  val p: Int\n § get() = 1', 'Face#getP'],
  ['  § private fun own(§ x: Int) {}', 'Face#own(int)', 'Face#own(int)[0]'],
  ['  § suspend fun later(§ x: Int) {}', 'Face#later(int)', 'Face#later[*]'],
  ['  § fun keyed(x: Key) {} }', 'Face#keyed(Key)'],
  ['interface Sub : Face<String>'],
  ['interface Again : Face<String> { § override fun h(x: String, y: Int) = super.h(x, y) }', 'Again#h(String, int)'],
  ['abstract class Impl : Sub'],
  ['abstract class Both : Sub, Again'],
  ['class ByHand(val d: Face<String>) : Face<String> {'],
  ['  override fun open(x: String) = d.open(x); override fun h(x: String, y: Int) = super.h(x, y) }'],
  ['class Delegating(d: Face<String>) : Face<String> by d'],
  ['class Partly(val d: ByHand) : Face<String> by d { override fun open(x: String) = d.open(x) }'],
  ['fun anonymous(d: Sub): Any = object : Sub by d {}'],
  ['@JvmInline value class Key(val v: String) : Face<String> { override fun open(x: String) {} }'],
];

function twinsOf(name, files, options) {
  const sources = Object.entries(files).map(([path, lines]) => [path, lines.map(([text]) => text).join('\n')]);
  const selectors = Object.values(files).flatMap((lines) => lines.flatMap(([, ...on]) => on));
  editTwins(name, Object.fromEntries(sources), selectors, { also: expectSameKotlinView, ...options });
}

describe.each(kotlincs)('%s', (compiler) => {
  twinsOf(
    'classes and files',
    { 'Classes.kt': classes, 'Part.kt': part },
    // On a copy, kotlinc can put annotations of its own after those of the source.
    { compiler, anyOrder: true, javac: ['-Xannotation-default-target=first-only'] },
  );
  for (const mode of ['enable', 'no-compatibility', 'disable']) {
    twinsOf(
      `interfaces with -jvm-default=${mode}`,
      { 'Interfaces.kt': interfaces },
      // kotlinc puts its own `@Deprecated` last on the methods of `DefaultImpls`.
      { compiler, anyOrder: mode === 'enable', javac: [`-jvm-default=${mode}`] },
    );
  }
});

describe('beside Java', () => {
  const compiler = kotlincs.at(-1);
  const java = `
    @Retention(RUNTIME) @Target({METHOD, FIELD, PARAMETER}) @interface A { String value(); }
    interface Source { @A("old") String read(); }`;
  const kotlin = `package t
    internal class Wrapper(d: Source) : Source by d
    internal class User(@A("old") val name: String)`;

  async function edit(on) {
    const classes = await judge.compile(java);
    cpSync(await compiler.compile(kotlin, { classpath: [classes] }), classes, { recursive: true });
    const output = temporary('edited');
    const { diagnostics } = await rewrite(classes, { set: '@A("new")', on, expect: on.length }, { output });
    const { annotations } = await inspect(output, { annotation: '@A("new")' });
    const doubts = diagnostics.filter(({ code }) => code === 'split-copies').map(({ message }) => message);
    return { targets: annotations.map(({ target }) => target), doubts };
  }

  test('delegation copies from a Java interface too', async () => {
    expect(await edit(['Source#read'])).toEqual({ targets: ['t.Source#read()', 't.Wrapper#read()'], doubts: [] });
  });

  test("a constructor's property likely has the annotation of its parameter", async () => {
    expect((await edit(['User#<init>[name]'])).doubts).toEqual([expect.stringContaining("--on 't.User#name'")]);
    expect((await edit(['User#name'])).doubts).toEqual([expect.stringContaining("--on 't.User#<init>(")]);
    expect((await edit(['User#name', 'User#<init>[name]'])).doubts).toEqual([]);
  });
});

test('an annotation that kotlinc wrote by itself stays out of the metadata', async () => {
  const classes = await kotlincs.at(-1).compile('class Host { private companion object { const val K = 1 } }');
  const output = temporary('edited');
  await rewrite(classes, { set: '@java.lang.Deprecated(since = "x")' }, { output });
  expect((await diff(classes, output)).changes.map(({ target }) => target)).toEqual(['Host#K']);
});
