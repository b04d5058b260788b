import { describe } from 'vitest';
import { twin, visible } from '../support/twin.js';

const types = `enum Color { RED, GREEN {} } class Outer { enum Inner { X, Y } static class Nested {} }
  ${visible()} N { int value() default 0; String[] tags() default {}; }
  class K { static final int SIZE = 7; static final String NAME = "k"; static final char C = 'c'; static final long L = 1L << 40; }
  class Sub extends K {}`;

/** One element for each value, all set by one rule. */
function values(name, type, old, ...written) {
  const elements = written.map((_, index) => `${type} e${index}();`).join(' ');
  const use = (texts) => `@A(${texts.map((text, index) => `e${index} = ${text}`).join(', ')})`;
  const source = `${types} ${visible()} A { ${elements} } «${use(written.map(() => old))}¦${use(written)}» class C {}`;
  twin(name, source, { set: use(written) });
}

describe('every kind of value', () => {
  values('boolean', 'boolean', 'false', 'true', '1 < 2', '!true', '"a" == "a"', 'true ^ true');
  values('byte', 'byte', '1', '-128', '127', '(byte) 200', "'a'", 'Byte.MIN_VALUE');
  values('short', 'short', '1', '-32768', '32767', '(short) 0x8001', '(byte) -1');
  values('char', 'char', "'a'", "'\\0'", "'\\uffff'", "'\\''", "'é'", '65', "'\\ud800'", "'\\177'", "'\\s'");
  values('int', 'int', '1', '-2147483648', '0x7fff_ffff', '0xffffffff', '0b101', '017', "'a'", '1_000', '- -1');
  values(
    'long',
    'long',
    '1',
    '9007199254740993L',
    '-9223372036854775808L',
    'Long.MAX_VALUE',
    '5',
    '0xFFFFFFFFFFFFFFFFL',
  );
  values(
    'float',
    'float',
    '1',
    '0.1f',
    '-0.0f',
    'Float.NaN',
    '1f / 0',
    'Float.MIN_VALUE',
    '16777217',
    '0x1.8p1f',
    '1e-45f',
  );
  values(
    'float, rounded once',
    'float',
    '1',
    '1.00000017881393421514957253748434595763683319091796875001f',
    '9007199791611905L',
  );
  values(
    'double',
    'double',
    '1',
    '0.1',
    '0.1f',
    '-0.0',
    '0.0 / 0',
    'Double.NEGATIVE_INFINITY',
    '4.9e-324',
    '1e308',
    '.5',
    '7',
  );
  values('string', 'String', '"old"', '""', '"a\\"b\\\\c\\n\\t"', '"$& $1 ${x} {{y}}"', '"\\101\\7"', '"é日本"');
  values(
    'modified UTF-8',
    'String',
    '"old"',
    '"a\\0b"',
    '"😀"',
    '"\\ud800"',
    '"x\\udc00\\ud800"',
    '"\\ufeffa"',
    '"\\u07ff\\u0800"',
  );
  values('text block', 'String', '"old"', '"""\n   a\n    b \\\n   c\\s\n   """', '"""\n  "q" """');
  values('enum', 'Color', 'Color.RED', 'Color.GREEN', 't.Color.GREEN');
  values('nested enum', 'Outer.Inner', 'Outer.Inner.X', 'Outer.Inner.Y', 't.Outer.Inner.Y');
  values(
    'JDK enum',
    'java.util.concurrent.TimeUnit',
    'java.util.concurrent.TimeUnit.DAYS',
    'java.util.concurrent.TimeUnit.HOURS',
  );
  values(
    'class',
    'Class<?>',
    'C.class',
    'int.class',
    'void.class',
    'String[][].class',
    'Outer.Nested.class',
    'Map.Entry.class',
    'long[].class',
  );
  values(
    'bounded class',
    'Class<? extends Number>',
    'Number.class',
    'Long.class',
    'int.class',
    'java.math.BigDecimal.class',
  );
  values('annotation', 'N', '@N', '@N(1)', '@N(tags = "x", value = 2)', '@t.N()');
  values('array of strings', 'String[]', '"a"', '{}', '{,}', '"x"', '{"x", "y",}');
  values('array of longs', 'long[]', '{}', '5', "{1, 2L, 'c'}");
  values('array of annotations', 'N[]', '{}', '@N(1)', '{@N, @N(tags = {"a", "b"})}');
  values('array of enums', 'Color[]', '{}', 'Color.RED', '{Color.RED, Color.GREEN}');
  values('array of classes', 'Class<?>[]', '{}', 'C.class', '{int.class, K.class}');
});

describe('constant expressions', () => {
  values('constants of the input', 'String', '"old"', 'K.NAME', 'Sub.NAME + K.SIZE + K.C', 't.K.NAME + K.L');
  values(
    'integers',
    'long',
    '0',
    '7 / -2',
    '-7 % 3',
    '1 << 33',
    '1L << 33',
    '-1 >>> 28',
    '-1L >>> 1',
    '~5 & 0xff | 3 ^ 1',
    'Integer.MAX_VALUE + 1',
  );
  values(
    'casts',
    'long',
    '0',
    '(int) 1e20',
    '(long) Float.NaN',
    '(char) -1',
    '(byte) 1e5',
    '(long) -1e30',
    '(int) 4294967297L',
  );
  values(
    'concatenation',
    'String',
    '"old"',
    '"" + 1.0f + 1e7 + 0.001 + 1e-4',
    '1 + 2 + "x" + 1 + 2',
    "\"\" + (true ? 'a' : 0) + (true ? 'a' : 1L)",
  );
  values('comments', 'int', '0', '/* one */ 1', '2 // two\n');
});

describe('short forms', () => {
  const source = (use) => `${types} ${visible()} A { Color c(); Outer.Inner i(); Class<?> k(); }
    «@A(c = Color.RED, i = Outer.Inner.X, k = K.class)¦${use}» class C {}`;
  twin('simple names', source('@A(c = Color.GREEN, i = Outer.Inner.Y, k = Outer.Nested.class)'), {
    set: 'A(c = GREEN, i = Inner.Y, k = Nested.class)',
  });
  twin('binary names', source('@A(c = Color.RED, i = Outer.Inner.Y, k = Outer.Nested.class)'), {
    set: '@t.A(i = t.Outer$Inner.Y, k = t.Outer$Nested.class)',
  });
});

describe('the constant pool', () => {
  twin(
    'a constant that other annotations and the code share stays theirs',
    `${visible()} A { String value(); long n(); }
     @A(«value = "same", n = 5¦value = "other", n = 6») class C { @A(value = "same", n = 5) static String same = "same"; }`,
    { set: '@A(value = "other", n = 6)', on: 'C' },
  );
  twin(
    'a string of exactly 65534 encoded bytes',
    `${visible()} A { String value(); } @A(«""¦"${'é'.repeat(32767)}"») class C {}`,
    { set: `@A("${'é'.repeat(32767)}")` },
  );
  twin(
    'an explicit value that equals the default is not an absent one',
    `${visible()} A { int n() default 3; } @A«¦(n = 3)» class C {}`,
    { set: '@A(n = 3)' },
  );
});

describe('without the declaration', () => {
  const library = {
    'lib/L.java': `@Retention(RUNTIME) public @interface L { long n(); float[] f(); Thread.State s(); String more() default ""; }`,
  };
  const source = (use) => `«@lib.L(n = 1, f = 1, s = Thread.State.NEW)¦${use}» class C {}`;
  twin(
    'stored elements keep their types',
    source('@lib.L(n = 5, f = 2, s = Thread.State.BLOCKED)'),
    { set: '@L(n = 5, f = 2, s = BLOCKED)' },
    { library, classpath: [] },
  );
  twin(
    'unchecked literals mean what they mean in Java',
    source('@lib.L(n = 1, f = 1, s = Thread.State.NEW, more = "x")'),
    { set: '@L(more = "x")', unchecked: true },
    { library, classpath: [] },
  );
  twin(
    'an unchecked annotation is visible',
    `«¦@lib.L(n = 5L, f = {2f}, s = Thread.State.NEW)» class C {}`,
    { add: '@lib.L(n = 5L, f = {2f}, s = Thread.State.NEW)', on: 'C', unchecked: true },
    { library, classpath: [] },
  );
  twin(
    'the class path gives the types',
    source('@lib.L(n = 1, f = 1, s = Thread.State.NEW, more = "x")'),
    { set: '@L(more = "x")' },
    { library },
  );
});
