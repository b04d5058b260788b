import { describe } from 'vitest';
import { twin, visible } from '../support/twin.js';

const A = `${visible()} A { int value() default 0; }`;

describe('selection', () => {
  const mark = '@A(«1¦2»)';
  const selects = (name, source, selection, options) =>
    twin(
      name,
      `${A} ${source.replaceAll('§', mark).replaceAll('¬', '@A(1)')}`,
      { set: '@A(2)', ...selection },
      options,
    );
  selects('the whole input', '§ class C { § int f; § class D {} }', {});
  selects('on takes only the class', '§ class C { ¬ int f; ¬ class D {} }', { on: 't.C' });
  selects('in takes all that is in it', '§ class C { § int f; § class D { void m(§ int x) {} } } ¬ class CC {}', {
    in: 't.C',
  });
  for (const on of ['t.C$D', 't.C.D', 'C.D', 'D'])
    selects(`nested class as ${on}`, '¬ class C { § class D {} }', { on });
  selects('class pattern', '§ class AController {} ¬ class Controllers {}', { on: '**.*Controller' });
  selects('members by name', 'class C { § int x; § void x() {} § void x(int i) {} ¬ int y; }', { on: 'C#x' });
  selects('only the field', 'class C { § int x; ¬ void x() {} }', { on: 'C#x:field' });
  selects('member pattern', 'class C { § int getA; § void getB() {} ¬ void set() {} }', { on: 'C#get*' });
  selects('a star leaves constructors out', 'class C { § int f; § void m() {} ¬ C() {} }', { on: 'C#*' });
  selects('no parameters', 'class C { ¬ int m; § void m() {} ¬ void m(int i) {} }', { on: 'C#m()' });
  selects('any parameters', 'class C { ¬ int m; § void m() {} § void m(int i) {} }', { on: 'C#m(..)' });
  selects('some parameters', 'class C { § void m(int i, long j) {} § void m(int i) {} ¬ void m(long i) {} }', {
    on: 'C#m(int, ..)',
  });
  selects('generic and varargs parameters', 'class C { § <T> void m(List<T> l, T t, int... i) {} ¬ void m() {} }', {
    on: 'C#m(List<T>, T, int...)',
  });
  selects('a full name tells overloads apart', 'class C { § void m(java.sql.Date d) {} ¬ void m(Date d) {} }', {
    on: 'C#m(java.sql.Date)',
  });
  for (const javac of [['-g'], ['-parameters']]) {
    selects(
      `a parameter by name, ${javac}`,
      'class C { void m(¬ long a, § int b) {} }',
      { on: 'C#m(..)[b]' },
      { javac },
    );
  }
  selects('exclude', '§ class C { ¬ void m(¬ int x) {} § int f; } ¬ class D { ¬ int f; }', { exclude: ['C#m', 'D'] });
  selects('kind', '¬ class C { § int f; ¬ void m(§ int x) {} ¬ C() {} }', { kind: ['field', 'parameter'] });
  selects('annotatedWith', 'class C { § @Deprecated(since = "1") int f; ¬ @Deprecated int g; ¬ int h; }', {
    annotatedWith: '@Deprecated(since = "1")',
  });
  selects('where', 'class C { § int f; @A(3) int g; }', { where: '@A(1)' });
  selects('extends, through the JDK', '§ class C extends ArrayList<String> { § int f; } ¬ class D {}', {
    extends: 'java.util.Collection',
  });
  selects(
    'extends, through the class path',
    '§ class C extends lib.Mid {} ¬ class D {}',
    { extends: 'lib.Base' },
    { library: { 'lib/Base.java': 'public interface Base {}', 'lib/Mid.java': 'public class Mid implements Base {}' } },
  );
  twin('where sees a default', `${A} class C { @A«¦(2)» int f; @A(3) int g; }`, { set: '@A(2)', where: '@A(0)' });
  const packages = (a, b, c) => ({
    't/A.java': `@Retention(RUNTIME) public @interface A { int value(); }`,
    'p/X.java': `@t.A(${a}) class X {}`,
    'p/q/Y.java': `@t.A(${b}) class Y {}`,
    'pq/Z.java': `@t.A(${c}) class Z {}`,
  });
  twin('one star stops at a dot', packages('«1¦2»', 1, 1), { set: '@A(2)', on: 'p.*' });
  twin('two stars do not', packages('«1¦2»', '«1¦2»', 1), { set: '@A(2)', on: 'p.**' });
});

describe('add', () => {
  twin('by marker', `${A} class C { @Deprecated «¦@A» int f; int g; void m(@Deprecated «¦@A» int x) {} }`, {
    add: '@A',
    annotatedWith: 'Deprecated',
  });
  twin(
    'a wildcard passes over what only the compiler wrote',
    `${A} «¦@A» enum E { X { }; «¦@A» Runnable m() { return () -> {}; } } «¦@A» record R() { «¦@A» Object n() { return new Object() {}; } }`,
    { add: '@A', on: ['**', '**#*(..)'], exclude: 'A' },
  );
  twin('an annotation type takes TYPE', `${visible('TYPE')} A {} «¦@A» @interface D {}`, { add: '@A', on: 'D' });
  twin(
    'no @Target allows a type parameter',
    `${A} class C<«¦@A» T> {}`,
    { add: '@A', on: 'C:type-parameter(0)' },
    { since: 21 },
  );
  twin(
    'the built-in annotations',
    `«¦@FunctionalInterface» interface I { void m(); } class C { «¦@SafeVarargs» static <T> void m(T... t) {} }`,
    [
      { add: '@FunctionalInterface', on: 'I' },
      { add: '@SafeVarargs', on: 'C#m' },
    ],
  );
  twin('to a class of Java 8', `${A} «¦@A» class C {}`, { add: '@A', on: 'C' }, { javac: ['--release', '8'] });
});

describe('remove', () => {
  twin('by pattern', `${A} ${visible()} AB {} ${visible()} B {} «@A @AB¦» @B class C {}`, { remove: '@t.A*' });
  twin('by value', `${A} class C { «@A(1)¦» int f; @A(2) int g; }`, { remove: '@A(1)' });
});

describe('replace', () => {
  const B = `${visible()} B { long n() default 0; int[] value() default {}; }`;
  twin('converts the values', `${A} ${B} «@A(1)¦@B(1)» @Deprecated class C {}`, { replace: 'A', with: 'B' });
  twin('renames', `${A} ${B} «@A(1)¦@B(n = 1)» class C {}`, { replace: 'A', with: 'B', rename: { value: 'n' } });
  twin('follows the new retention', `${A} @interface H { int value(); } «@A(1)¦@H(1)» class C {}`, {
    replace: 'A',
    with: 'H',
  });
  twin(
    'follows the new @Target',
    `${A} ${visible('FIELD', 'TYPE_USE')} U { int value(); } record R(«@A(1)¦@U(1)» int x) {}`,
    { replace: 'A', with: 'U' },
  );
  const api = (name) => ({
    [`${name}/Column.java`]: `@Retention(RUNTIME) public @interface Column { enum Kind { A, B } @interface Index { Kind value(); } Kind kind(); Index[] indexes(); }`,
  });
  const use = (name) =>
    `@${name}.Column(kind = ${name}.Column.Kind.B, indexes = @${name}.Column.Index(${name}.Column.Kind.A))`;
  twin(
    'takes enums and nested annotations from javax to jakarta',
    `«${use('javax')}¦${use('jakarta')}» class C {}`,
    { replace: '@javax.Column', with: '@jakarta.Column' },
    { library: { ...api('javax'), ...api('jakarta') } },
  );
});

describe('set --default', () => {
  twin('changes a default', `${visible()} A { long n() default «1¦2»; String s() default "s"; } @A class C {}`, {
    set: '@A(n = 2)',
    default: true,
  });
  twin('gives a default', `@interface A { String[] s()«¦ default "x"»; }`, { set: '@A(s = "x")', default: true });
  twin('appends to a default', `@interface A { int[] n() default {1«¦, 2»}; }`, {
    set: '@A(n = 2)',
    default: true,
    append: true,
  });
});

describe('expand', () => {
  const types = `${A} @interface Entity { String name(); } @Repeatable(Ts.class) @interface T { int value(); } @interface Ts { T[] value(); } @interface S { String[] value() default {}; String more() default ""; }`;
  twin(
    'puts the annotations in the place of their carrier',
    `${types} @Deprecated «@S({"@t.Entity(name = \\"x\\")", "@t.A"})¦@Entity(name = "x") @A» class C { «@S("@T(1) @T(2)")¦@T(1) @T(2)» int f; }`,
    { expand: 'S' },
  );
  twin('reads the element that the rule names', `${types} record R(«@S(more = "@A(3)")¦@A(3)» int x) {}`, {
    expand: 'S',
    element: 'more',
  });
});

describe('several rules', () => {
  twin('each sees the result of those before it', `${A} ${visible()} B { int value(); } «¦@B(2)» class C {}`, [
    { add: '@A(1)', on: 'C' },
    { set: '@A(2)' },
    { replace: '@A(2)', with: 'B' },
  ]);
  twin(
    'a new default lets a later rule leave the element out',
    `${visible()} A { int n()«¦ default 1»; } «¦@A» class C {}`,
    [
      { set: '@A(n = 1)', default: true },
      { add: '@A', on: 'C' },
    ],
  );
  twin(
    'a new @Target lets a later rule add',
    `@Target({FIELD«¦, TYPE»}) @interface A {} «¦@A» class C {}`,
    [
      { set: '@Target(TYPE)', append: true, on: 'A' },
      { add: '@A', on: 'C' },
    ],
    { warns: ['old-uses'] },
  );
});

describe('the function rule', () => {
  const doubled = ({ type, elements }) => ({
    type,
    elements: elements.map(({ name, value }) => ({ name, value: { ...value, value: 2 * value.value } })),
  });
  twin('changes', `${A} record R(@A(«2¦4») int x) {}`, [{ transform: doubled, annotation: 'A' }]);
  twin('removes and keeps', `${A} @Deprecated class C { «@A(2)¦» int f; }`, (annotation, { kind }) =>
    kind === 'field' && annotation.type === 't.A' ? null : undefined,
  );
});

describe('what stands in for another annotation stands where that one stood', () => {
  const types = (targets) => ['U', 'V'].map((name) => `${visible(targets)} ${name} {}`).join(' ');
  const swap = { replace: 'U', with: 'V' };
  twin('before an enclosing class', `${types('TYPE_USE')} class O { class I {} «@U¦@V» O.I f; }`, swap);
  twin(
    'inside a qualified name',
    `${types('FIELD, TYPE_USE')} class C { java.lang.«@U¦@V» String f; Map.«@U¦@V» Entry<?, ?> g; }`,
    swap,
  );
  twin('on an enum constant', `${types('TYPE_USE')} enum E { «@U¦@V» X }`, swap);
  const repeatable = `${A} @Repeatable(Ts.class) ${visible()} T { int value(); } ${visible()} Ts { T[] value(); } ${visible()} S { String[] value(); }`;
  twin('among repetitions', `${repeatable} class C { «@A¦@T»(1) @T(2) int f; «@A¦@T»(1) @T(1) @T(3) int g; }`, {
    replace: 'A',
    with: 'T',
  });
  twin(
    'expanded among repetitions',
    `${repeatable} class C { «@S({"@T(1)", "@T(1)", "@T(2)"})¦@T(1) @T(1) @T(2)» @T(3) int f; }`,
    { expand: 'S' },
  );
});
