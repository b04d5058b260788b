// Each refusal: its exit code, its code, its message, and that nothing is written.
import { beforeAll, describe, test } from 'vitest';
import { expectRefusal } from '../support/cli.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';

let jar;

beforeAll(async () => {
  const library = await judge.compile({
    'lib/L.java': '@Retention(RUNTIME) @Repeatable(Ls.class) public @interface L { int n(); String[] e() default {}; }',
    'lib/Ls.java': '@Retention(RUNTIME) public @interface Ls { L[] value(); }',
  });
  const sources = {
    't/Source.java': `enum Color { RED, GREEN }
      ${visible()} A { String someProperty() default ""; byte b() default 0; int i() default 0; long l() default 0;
        float f() default 0; char c() default 'c'; Color color() default Color.RED; int[] ints() default {};
        Class<? extends Number> number() default Number.class; Needs needs() default @Needs(n = 1); }
      ${visible()} Needs { int n(); } ${visible('FIELD')} OnField {} ${visible('TYPE_USE')} OnType {}
      @Retention(SOURCE) @interface Gone { String[] value() default {}; } ${visible()} Other { String i() default ""; }
      @Repeatable(Ts.class) @Target({TYPE, FIELD}) @interface T { int value(); } @Target(FIELD) @interface Ts { T[] value(); }
      @interface S { String[] value(); }
      @A(i = 1) @T(1) @Gone class Foo { static final int K = 1; static int notConstant; @Needs(n = 1) int count; List<String> list;
        void run(String s) {} void day(Date d) {} void day(java.sql.Date d) {} }
      @S("@t.A(i = \\"x\\")") class Carrier {} @lib.L(n = 1, e = {}) @lib.L(n = 2) class UsesLib { @lib.L(n = 1) int f; }
      class Base { @Other public String get() { return ""; } } class Sub extends Base implements java.util.function.Supplier<String> {}
      class Lists { List<@OnType String> first; List<@OnType String> second; }
      class Twice {} ${visible()} Same { int n(); } @Same(n = 1) @u.Same(n = 1) class Both {}`,
    'u/Twice.java': 'class Twice {}',
    'u/Same.java': '@Retention(RUNTIME) public @interface Same { int n(); }',
  };
  jar = await judge.jar(await judge.compile(sources, { classpath: [library] }));
});

const refuses =
  (exitCode) =>
  (_, [command, ...args], code, message) =>
    expectRefusal([command, jar, ...args], exitCode, code, message);
const set = (text, ...more) => ['set', text, ...more];
const add = (text, on, ...more) => ['add', text, '--on', on, ...more];

describe('exits with 2', () => {
  test.concurrent.each([
    [
      'a misspelt element',
      set('@A(someProprety = "x")'),
      'unknown-element',
      'no element `someProprety`; did you mean `someProperty`?',
    ],
    [
      'a misspelt element where nothing matches',
      set('@Other(j = "x")', '--on', 'Foo'),
      'unknown-element',
      'did you mean `i`?',
    ],
    [
      'a string for an int',
      set('@A(i = "5")'),
      'wrong-type',
      /`i` is of type int, but this is String; write it without quotes/,
    ],
    ['a number for a string', set('@A(someProperty = 5)'), 'wrong-type', 'a string needs double quotes'],
    ['a long for an int', set('@A(i = 5L)'), 'wrong-type', 'this is long'],
    ['a double for a float', set('@A(f = 0.1)'), 'wrong-type', 'write 0.1f'],
    ['a string for a char', set('@A(c = "x")'), 'wrong-type', 'a char needs single quotes'],
    ['an array for one value', set('@A(i = {1})'), 'wrong-type', 'this is an array'],
    ['an array in an array', set('@A(ints = {{1}})'), 'wrong-type', 'an array cannot hold an array'],
    ['null', set('@A(someProperty = null)'), 'wrong-type', 'cannot be null'],
    ['another annotation type', set('@A(needs = @Other)'), 'wrong-type', 'of type t.Needs, but this is @Other'],
    ['a byte out of range', set('@A(b = 128)'), 'out-of-range', '(-128 to 127)'],
    ['an int out of range', set('@A(l = 3000000000)'), 'out-of-range', 'a long is written 3000000000L'],
    ['a long out of range', set('@A(l = 9223372036854775808L)'), 'out-of-range', 'out of range for a long'],
    ['a float out of range', set('@A(f = 1e39f)'), 'out-of-range', 'too large for a float'],
    ['a division by zero', set('@A(i = 1 / 0)'), 'wrong-type', 'division by zero'],
    ['an unknown enum constant', set('@A(color = GREN)'), 'unknown-constant', 'did you mean `GREEN`?'],
    ['a constant of another enum', set('@A(color = Thread.State.NEW)'), 'wrong-type', 'not a constant of t.Color'],
    ['an unknown constant', set('@A(i = Integer.MAX_VALEU)'), 'unknown-constant', 'did you mean `MAX_VALUE`?'],
    ['a field that is no constant', set('@A(i = Foo.notConstant)'), 'wrong-type', 'is not a constant'],
    [
      'a class outside its bound',
      set('@A(number = String.class)'),
      'wrong-type',
      'not a Class<? extends java.lang.Number>',
    ],
    ['a misspelt class', set('@A(number = Integr.class)'), 'unknown-type', 'did you mean `java.lang.Integer`?'],
    ['an element given twice', set('@A(i = 1, i = 2)'), 'duplicate', '`i` is given twice'],
    ['a nested annotation without its element', set('@A(needs = @Needs)'), 'missing-element', 'needs a value for `n`'],
    ['text that ends early', set('@A(i = 1'), 'syntax', /expected `,` or `\)`, but the text ends/],
    ['quotes that a shell has stripped', set('@A(someProperty = another value)'), 'syntax', 'a shell strips'],
    ['a path without quotes', set('@A(someProperty = /api)'), 'syntax', 'a shell strips'],
    ['curly quotes', set('@A(someProperty = “x”)'), 'syntax', 'curly quote'],
    ['set without a value', set('@A'), 'usage', '`set` needs a value'],
    [
      'a string that is too long',
      set(`@A(someProperty = "${'é'.repeat(32768)}")`),
      'class-file-limit',
      /65536 encoded bytes[^]*t\.Foo/,
    ],
    ['a value nested too deeply', set(`@A(ints = ${'{'.repeat(70)})`), 'limit-exceeded', 'limit of 64'],
    ['a new element without the declaration', set('@L(e = "x")'), 'unknown-type', /pass --classpath .* or --unchecked/],
    ['a stored type without the declaration', set('@L(n = "x")'), 'wrong-type', '`n` is of type int'],
    ['add without the declaration', add('@lib.Missing', 'Foo'), 'unknown-type', /pass --classpath .* or --unchecked/],
    ['unset without the declaration', ['unset', 'L', 'n'], 'unknown-type', 'unknown whether `n` has a default'],
    [
      'unwrapping without the declaration',
      ['remove', '@L(n = 2)'],
      'unknown-type',
      'unknown whether @lib.Ls is its container',
    ],
    [
      'an enum constant without its type',
      set('@L(mode = FAST)', '--unchecked'),
      'unknown-constant',
      'needs its package and type',
    ],
    ['a misspelt annotation type', add('@Neds(n = 1)', 'Foo'), 'unknown-type', 'did you mean `t.Needs`?'],
    ['a class as an annotation', add('@t.Foo', 'Foo'), 'wrong-type', 'not an annotation type'],
    ['add without an element', add('@Needs', 'Foo'), 'missing-element', 'needs a value for `n`, which has no default'],
    ['add without a place', ['add', '@Other'], 'usage', 'give --on or --annotated-with'],
    ['add against @Target', add('@OnField', 'Foo'), 'not-applicable', /its @Target is \{FIELD\}[^]*at t\.Foo/],
    ['a type annotation on a void method', add('@OnType', 'Foo#run'), 'not-applicable', 'cannot stand on this method'],
    ['a type use without TYPE_USE', add('@Other', 'Foo#list:type/0'), 'not-applicable', 'no @Target with TYPE_USE'],
    ['SOURCE retention', add('@Gone', 'Foo'), 'source-retention', 'javac never writes it'],
    ['a second one that is not repeatable', add('@A(i = 2)', 'Foo'), 'duplicate', 'pass --overwrite'],
    ['a repetition where the container cannot stand', add('@T(2)', 'Foo'), 'not-applicable', 'cannot be repeated here'],
    [
      '@FunctionalInterface on a class',
      add('@FunctionalInterface', 'Foo'),
      'not-applicable',
      'exactly one abstract method',
    ],
    ['@SafeVarargs without varargs', add('@SafeVarargs', 'Foo#run'), 'not-applicable', 'varargs method'],
    ['unset of an element without a default', ['unset', 'Needs', 'n'], 'missing-element', 'has no default'],
    ['unset of a misspelt element', ['unset', 'A', 'colour'], 'unknown-element', 'did you mean `color`?'],
    [
      'replace with an element that has nowhere to go',
      ['replace', 'Needs', 'Other'],
      'unknown-element',
      '--rename n=NEW',
    ],
    [
      'replace with an element of another type',
      ['replace', 'A', 'Other'],
      'wrong-type',
      'is of type String, but holds int',
    ],
    [
      'replace with a misspelt renaming',
      ['replace', 'Needs', 'A', '--rename', 'n=intz'],
      'unknown-element',
      'did you mean `ints`?',
    ],
    [
      'expand of a string that javac would reject',
      ['expand', 'S'],
      'wrong-type',
      /`i` is of type int[^]*at t\.Carrier/,
    ],
    [
      'a regular expression that is none',
      ['substitute', 'A', '--find', '(', '--with', ''],
      'syntax',
      'not a JavaScript regular expression',
    ],
    ['an ambiguous class', add('@Other', 'Twice'), 'ambiguous-name', 'one of t.Twice, u.Twice'],
    ['an ambiguous annotation', set('@Same(n = 2)'), 'ambiguous-name', 'one of t.Same, u.Same'],
    ['an ambiguous overload', add('@Other', 'Foo#day(Date)'), 'ambiguous-name', 'java.sql.Date'],
    ['a selector with slashes', add('@Other', 't/Foo'), 'syntax', 'written with dots'],
    ['a misspelt kind', set('@A(i = 2)', '--kind', 'feild'), 'bad-rules', 'did you mean `field`?'],
    ['a class path that is not there', set('@A(i = 2)', '-cp', 'no/such.jar'), 'unreadable-input', 'does not exist'],
    ['two places to write to', set('@A(i = 2)', '--in-place'), 'usage', 'only one of'],
    [
      'a warning under --strict',
      set('@A(i = 2)', '--exclude', 'Fooo', '--strict'),
      'strict',
      /this excludes nothing[^]*unless you allow unused-selector/,
    ],
    [
      'a misspelt member in an exclusion',
      set('@A(i = 2)', '--exclude', 'Foo#cuont', '--strict'),
      'strict',
      /excludes nothing.*did you mean t.Foo#count/,
    ],
    [
      'a value filter that cannot see defaults',
      ['remove', '@L(e = {})', '--unchecked', '--strict'],
      'strict',
      'leave `e` to its default',
    ],
    [
      'a misspelt renaming within a type',
      ['replace', 'Needs', 'Needs', '--rename', 'm=n'],
      'unknown-element',
      'no element `m`',
    ],
    [
      'a container that is none',
      add('@Repeatable(Needs.class)', 'Other'),
      'bad-declaration',
      'needs an element `value`',
    ],
    ['@Inherited on a repeatable alone', add('@Inherited', 'T'), 'bad-declaration', 'Inherited too'],
  ])('%s', refuses(2));
});

describe('exits with 1', () => {
  test.concurrent.each([
    ['a misspelt class', set('@A(i = 2)', '--on', 't.Fooo'), 'no-match', 'did you mean `t.Foo`?'],
    ['a package for its classes', set('@A(i = 2)', '--in', 't'), 'no-match', 'the classes of that package are t.*'],
    ['a member after a dot', set('@A(i = 2)', '--on', 'Foo.count'), 'no-match', 'a member is written Foo#count'],
    [
      'a copy on an inherited bridge',
      ['remove', 'Other', '--in', 'Sub'],
      'no-match',
      'select the method that it calls, in t.Base',
    ],
    ['a misspelt member', set('@Needs(n = 2)', '--on', 'Foo#cuont'), 'no-match', 'did you mean t.Foo#count?'],
    ['wrong parameters', add('@Other', 'Foo#run(int)'), 'no-match', 'did you mean t.Foo#run(java.lang.String)?'],
    ['a parameter past the last', add('@Other', 'Foo#run[1]'), 'no-match', 'has 1 parameter, counted from 0'],
    ['a parameter name that is not recorded', add('@Other', 'Foo#run[s]'), 'no-match', 'has no names for them'],
    ['a position that the type lacks', add('@OnType', 'Foo#list:type/1'), 'no-match', 'names no position'],
    [
      'a declaration without the annotation',
      set('@A(i = 2)', '--on', 'Foo#count'),
      'no-match',
      'Foo#count exists but has no @A',
    ],
    [
      'an annotation that is on a member',
      set('@Needs(n = 2)', '--on', 'Foo'),
      'no-match',
      't.Foo#count has one, and --in takes',
    ],
    [
      'an annotation that is inside the member',
      ['remove', 'OnType', '--on', 'Lists#second'],
      'no-match',
      't.Lists#second:type/0 has one',
    ],
    ['one wrong selector among right ones', set('@A(i = 2)', '--on', 'Foo', '--on', 'Bar'), 'no-match', 'no class Bar'],
    ['a value that is not there', set('@A(i = 2)', '--where', '@A(i = 7)'), 'no-match', 't.Foo has @t.A(i = 1)'],
    ['a carrier with SOURCE retention', ['expand', 'Gone'], 'no-match', '@t.Gone has SOURCE retention'],
    [
      'a pattern that is in no string',
      ['substitute', 'S', '--find', 'zzz', '--with', ''],
      'no-match',
      'such as @t.S({',
    ],
    ['a default of a type that is elsewhere', set('@lib.L(n = 1)', '--default'), 'no-match', 'does not declare'],
  ])('%s', refuses(1));
});
