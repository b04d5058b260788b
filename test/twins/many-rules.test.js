// Edits that are large enough for the indexes and the sharing that only a large edit uses.
import { twin, visible } from '../support/twin.js';

const numbers = (count) => Array.from({ length: count }, (_, number) => number);
const each = (count, textAt) => numbers(count).map(textAt).join('\n');
const types = `${visible()} A { int value(); } ${visible()} B { String value(); }`;

twin(
  'each of many rules on one class sees what the earlier ones left',
  `${types} class C implements java.util.function.Supplier<String> {
    @A(«0¦-2») public String get() { return ""; }
    ${each(90, (n) => `@A(«0¦${n % 7 ? n + 1 : -1}») «¦@B("b${n}")» int f${n}; @A(0) void f${n}(int i) {} «@A(0)¦» void f${n}(String s) {}`)} }`,
  [
    ...numbers(90).flatMap((n) => [
      { set: `@A(${n + 1})`, on: `C#f${n}:field` },
      { add: `@B("b${n}")`, on: `C#f${n}:field` },
      { remove: 'A', in: `C#f${n}(String)` },
    ]),
    ...numbers(13).map((n) => ({ set: '@A(-1)', where: `@A(${7 * n + 1})` })),
    { set: '@A(-2)', on: 'C#get' },
  ],
);

twin(
  'many rules add repetitions, but none that is there',
  `@Repeatable(Tags.class) ${visible()} Tag { int a(); int b() default 0; } ${visible()} Tags { Tag[] value(); }
   @Tag(a = 0, b = 1) «¦${each(40, (n) => `@Tag(a = ${n + 1}, b = ${n})`)}» class C {}`,
  [
    ...numbers(40).map((n) => ({ add: `@Tag(a = ${n + 1}, b = ${n})`, on: 'C' })),
    { add: '@Tag(b = 1, a = 0)', on: 'C' },
    { add: '@Tag(b = 39, a = 40)', on: 'C' },
  ],
);

twin(
  'edits that look alike keep their differences',
  `${visible('FIELD', 'PARAMETER')} A { double d(); int n() default 0; } ${visible('TYPE_USE')} T { int n(); }
   ${each(
     20,
     (n) => `class C${n} { @A(d = 0.0«¦, n = 1») int zero; @A(d = -0.0«¦, n = 1») int minus;
     void first(@A(d = 0.0«¦, n = 1») int a, int b) {} void second(int a, @A(d = 0.0«¦, n = 1») int b) {}
     Map<@T(n = «0¦1») String, String> key; Map<String, @T(n = «0¦1») String> value; }`,
   )}`,
  numbers(20).flatMap((n) => ['@A(n = 1)', '@T(n = 1)'].map((set) => ({ set, in: `C${n}` }))),
);
