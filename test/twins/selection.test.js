// Modifiers, `add` by kind, and the spellings of selectors that people paste.
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { cli, jsonLines } from '../support/cli.js';
import { filesIn, folderWith } from '../support/files.js';
import { judge } from '../support/judge.js';
import { commandTwin, twin, visible } from '../support/twin.js';

const type = `${visible()} A { int value() default 0; }`;
const targetsOf = async (classes, options) =>
  (await inspect(classes, { annotation: 'A', ...options })).annotations.map(({ target }) => target.slice(2)).sort();

describe('modifiers', async () => {
  commandTwin(
    'every public instance method',
    `${type} class B { «¦@A» public String get() { return ""; } }
    class C extends B implements java.util.function.Supplier<String>, Comparable<C> { public int f; public C() {}
      «¦@A» public int compareTo(C other) { Runnable r = () -> {}; return 0; } public static void s() {} void p() {}
      interface I { «¦@A» void m(); } enum E { X } }`,
    { add: '@A', in: ['B', 'C'], kind: 'method', modifier: ['public', '!static'], expect: 3 },
    ['add', '@A', '--in', 'B', '--in', 'C', '--kind', 'method', '--modifier', 'public', '--modifier', '!static'],
  );
  twin(
    'a parameter goes by its method, and the run can narrow a rule',
    `${type} class C { private void a(«¦@A» int x) {} void b(int x) {} }`,
    { add: '@A', kind: 'parameter' },
    { in: 'C', modifier: 'private' },
  );
  const shapes = (sealed, other) => `${type} ${sealed} abstract sealed class Shape permits Open, Leaf {}
    ${other} non-sealed class Open extends Shape {} ${other} final class Leaf extends Shape implements Face {}
    ${sealed} sealed interface Face permits Leaf {} ${sealed} enum Bodies { X {} } ${other} enum Plain { X }`;
  twin('sealed types of every kind', shapes('@A«¦(1)»', '@A'), { set: '@A(1)', modifier: 'sealed' });
  twin('the types that are not sealed', shapes('@A', '@A«¦(1)»'), { set: '@A(1)', modifier: '!sealed' });
  twin('a record component keeps its copies', `${type} record R(@A«¦(1)» int x) { @A static int y; }`, {
    set: '@A(1)',
    modifier: '!static',
    expect: 1,
  });

  const classes = await judge.compile({
    't/package-info.java': '@A package t;',
    't/C.java': `${type} @A public abstract class C { @A transient int t; @A volatile int v; @A static final int F = 1;
      @A protected synchronized void s() {} @A native void n(int... varargs); @A abstract void a();
      @A private static class N {} @A sealed interface I { @A default void d() {} } final class J implements I {} }`,
  });
  test.each([
    ['public', ['C', 'C$I#d()']],
    ['protected', ['C#s()']],
    ['private', ['C$N']],
    ['static', ['C#F', 'C$I', 'C$N']],
    ['final', ['C#F']],
    ['abstract', ['C', 'C#a()', 'C$I']],
    ['sealed', ['C$I']],
    ['default', ['C$I#d()']],
    ['synchronized', ['C#s()']],
    ['native', ['C#n(int[])']],
    ['transient', ['C#t']],
    ['volatile', ['C#v']],
  ])('%s', async (modifier, expected) => {
    expect(await targetsOf(classes, { modifier })).toEqual(expected);
  });

  test('inspect takes them on the command line', async () => {
    const { stdout } = await cli(['inspect', classes, '--modifier', 'static', '--modifier', '!final', '--json']);
    expect(jsonLines(stdout).map(({ target }) => target)).toEqual(['t.C$I', 't.C$N']);
  });

  test.each([
    [{ remove: 'A', modifier: 'pubilc' }, /did you mean `public`/],
    [{ remove: 'A', modifier: ['public', '!public'] }, /other conditions/],
    [{ add: '@A', in: 'C', modifier: 'public' }, /--in with --kind/],
    [{ add: '@A', kind: 'method' }, /--in with --kind/],
  ])('%j is refused', async (rule, message) => {
    await expect(rewrite(classes, rule, { dryRun: true })).rejects.toThrow(message);
  });
});

describe('pasted spellings', async () => {
  const classes = await judge.compile(
    `${type} @A class Foo { @A int bar; @A Foo() {} @A void bar() {} @A void bar(String s) {} @A class In {} }`,
  );
  test.each([
    ['t/Foo.class', ['Foo']],
    ['t.Foo.class', ['Foo']],
    ['t/Foo$In.class', ['Foo$In']],
    ['app.jar!/BOOT-INF/classes/t/Foo.class', ['Foo']],
    ['t/Foo.class#bar()', ['Foo#bar()']],
    ['Foo::bar', ['Foo#bar()', 'Foo#bar(java.lang.String)']],
    ['t.Foo::new', ['Foo#<init>()']],
    ['Foo.bar()', ['Foo#bar()']],
    ['t.Foo.bar(String)', ['Foo#bar(java.lang.String)']],
    ['t.Foo.<init>()', ['Foo#<init>()']],
  ])('%s', async (on, expected) => {
    expect(await targetsOf(classes, { on })).toEqual(expected);
    const { changes } = await rewrite(classes, { remove: 'A', on }, { dryRun: true });
    expect(changes.map(({ target }) => target.slice(2))).toEqual(expected);
  });

  test.each([
    ['Lt/Foo;', 'write t.Foo'],
    ['jar:file:/x/a.jar!/t/Foo.class', 'write t.Foo'],
    ['at app//t.Foo.bar(Foo.java:12)', 'write t.Foo#bar'],
    ['t/Foo.bar:()Ljava/lang/String;', 'write t.Foo#bar'],
    ['Foo.java', 'the class is written Foo'],
    ['t/Foo', 'written with dots: t.Foo'],
    ['t/Foo#bar()', 'written with dots: t.Foo#bar()'],
    ['t.Foo()', 'a constructor is t.Foo#<init>()'],
    ['t.Foo.bar', 'a member is written t.Foo#bar'],
    ['target/classes/t/Foo.class', 't.Foo'],
  ])('%s is an error that gives the spelling', async (on, advice) => {
    await expect(inspect(classes, { on })).rejects.toThrow(advice);
  });

  test('an obfuscated class named `class` has a selector too', async () => {
    const plain = filesIn(await judge.compile(`${type} @A class clazz {}`))['t/clazz.class'];
    const renamed = Buffer.from(plain.toString('latin1').replace('t/clazz', 't/class'), 'latin1');
    const folder = folderWith({ 't/class.class': renamed });
    const { annotations } = await inspect(folder);
    expect((await inspect(folder, { on: annotations[0].target })).annotations).toEqual(annotations);
  });
});
