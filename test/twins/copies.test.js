// The copies that javac makes of one annotation in the source.
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

const A = (...targets) => `${visible(...targets)} A { int value() default 0; }`;

/** A twin for each of add, set and remove, with the annotation where `§` is. */
function edits(name, source, selection, options) {
  const marked = (edit) =>
    typeof source === 'string'
      ? source.replaceAll('§', edit)
      : Object.fromEntries(Object.entries(source).map(([path, text]) => [path, text.replaceAll('§', edit)]));
  describe(name, () => {
    twin('add', marked('«¦@A(1)»'), { add: '@A(1)', ...selection }, options);
    twin('set', marked('@A(«1¦2»)'), { set: '@A(2)', ...selection }, options);
    twin('remove', marked('«@A(1)¦»'), { remove: 'A', ...selection }, options);
  });
}

describe('repeatable annotations', () => {
  const types = (targets = '') =>
    `${targets} @Repeatable(Ts.class) ${visible()} T { int value(); } ${targets} ${visible()} Ts { T[] value(); String note() default ""; } ${A()}`;
  const source = (edit) => `${types()} ${edit} class C { void m(${edit} int x) {} } record R(${edit} int x) {}`;
  const on = ['C', 'C#m[0]', 'R#x'];
  twin('the second is wrapped', source('@T(1) «¦@T(2)»'), { add: '@T(2)', on });
  twin('the container stands where the first stood', source('@T(1) @A «¦@T(2)»'), { add: '@T(2)', on });
  twin('the third joins', source('@T(1) @T(2) «¦@T(3)»'), { add: '@T(3)', on });
  twin('one of three leaves', source('@T(1) «@T(2)¦» @T(3)'), { remove: '@T(2)' });
  twin('the last but one unwraps', source('«@T(1)¦» @T(2)'), { remove: '@T(1)' });
  twin('the last drops the container', source('«@T(1) @T(2)¦» @A'), { remove: 'T' });
  twin('set looks inside', source('@T(1) @T(«2¦5»)'), { set: '@T(5)', where: '@T(2)' });
  twin('the container can be named', source('«@T(1) @T(2)¦» @A'), { remove: 'Ts' });
  twin('a container with values of its own stays', source('@Ts(value = {«@T(1), ¦»@T(2)}, note = "n")'), {
    remove: '@T(1)',
  });
  twin('replace leaves a container', source('«@T(1) @T(2)¦@T(1) @A(2)»'), { replace: '@T(2)', with: 'A' });
  twin('replace enters a container', source('@T(1) «@A(2)¦@T(2)»'), { replace: 'A', with: 'T' });
  twin('on a type use', `${types('@Target(TYPE_USE)')} class C { List<@T(1) «¦@T(2)» String> f; }`, {
    add: '@T(2)',
    on: 'C#f:type/0',
  });
  twin(
    'as a declaration and a type annotation',
    `${types('@Target({FIELD, TYPE_USE})')} class C { @T(1) «¦@T(2)» String[] f; }`,
    { add: '@T(2)', on: 'C#f' },
  );
  twin(
    'an annotation that merely holds others is no container',
    `${A()} ${visible()} Holder { A[] value(); } @Holder({@A(1), @A(2)}) class C { «@A(1)¦» int f; }`,
    { remove: 'A' },
  );
  const kept = `@Repeatable(Ts.class) @Retention(CLASS) @interface T { int value(); } ${visible()} Ts { T[] value(); }`;
  twin('a container has its own retention', `${kept} @T(1) «¦@T(2)» class C {}`, { add: '@T(2)', on: 'C' });
  twin('what is unwrapped has its own retention', `${kept} @T(1) «@T(2)¦» class C {}`, { remove: '@T(2)' });
});

describe('bridge methods', () => {
  const source = `class C implements java.util.function.Function<String, Integer> { § public Integer apply(§ String s) { return 0; } }`;
  edits('generic', `${A()} ${source}`, { on: ['C#apply(String)', 'C#apply(String)[0]'] });
  edits('by wildcard', `${A()} ${source}`, { on: ['C#*(..)', 'C#*(..)[*]'] });
  edits('with type annotations', `${A('METHOD', 'PARAMETER', 'TYPE_USE')} ${source}`, {
    on: ['C#apply', 'C#apply[0]'],
  });
  edits(
    'deep in a type',
    `${A('TYPE_USE')} class C implements java.util.function.Supplier<List<String>> { public List<§ String> get() { return null; } }`,
    { on: 'C#get():return/0' },
  );
  edits(
    'covariant, beside an overload',
    `${A()} class B { Object get() { return null; } } class C extends B { § String get() { return ""; } String get(int i) { return ""; } }`,
    { on: 'C#get()' },
  );
  edits(
    'in a public subclass of a hidden class',
    { 't/B.java': `${A()} class B { § public void run(§ int x) {} }`, 't/C.java': 'public class C extends B {}' },
    { on: ['B#run', 'B#run[0]'] },
  );
  edits(
    'in a subclass that implements an interface',
    `${A()} class B { § public String get() { return ""; } } class Mid extends B {} class C extends Mid implements java.util.function.Supplier<String> {}`,
    { on: 'B#get' },
  );
  for (const access of ['protected', '']) {
    edits(
      `in a subclass that inherits a ${access || 'package-private'} method`,
      `${A()} abstract class B<T> { ${access} abstract void f(T t); § ${access} void f(§ String s) {} } class C extends B<String> {}`,
      { on: ['B#f(String)', 'B#f(String)[0]'] },
    );
  }
  edits(
    'in an interface',
    `${A()} interface I extends java.util.function.Supplier<String> { § default String get() { return ""; } }`,
    { on: 'I#get' },
  );
});

describe('records', () => {
  const on = { on: 'R#x' };
  for (const targets of [
    [],
    ['FIELD'],
    ['METHOD'],
    ['PARAMETER'],
    ['RECORD_COMPONENT'],
    ['TYPE_USE'],
    ['FIELD', 'PARAMETER', 'TYPE_USE'],
  ]) {
    edits(`@Target(${targets})`, `${A(...targets)} record R(long w, § String x) {}`, on);
  }
  edits('a compact constructor', `${A()} record R(int w, § String x) {\n R {\n Objects.requireNonNull(x);\n }\n }`, on);
  edits('a constructor that is written out', `${A()} record R(§ String x) {\n R(String x) {\n this.x = x;\n }\n }`, on);
  edits('an accessor that is written out', `${A()} record R(§ String x) {\n public String x() {\n return x;\n }\n }`, {
    on: 'R#x:field',
  });
  edits(
    'only the accessor that is written out',
    `${A()} record R(@A(7) String x) {\n § public String x() {\n return x;\n }\n }`,
    { on: 'R#x()' },
  );
  edits('another constructor', `${A()} record R(§ String x) { R(int x) { this(""); } }`, on);
  edits(
    'an accessor with a bridge',
    `${A()} record R(§ String get) implements java.util.function.Supplier<String> {}`,
    { on: 'R#get' },
  );
  edits('varargs', `${A('FIELD', 'PARAMETER', 'TYPE_USE')} record R(§ String... x) {}`, on);
  edits('by kind', `${A()} record R(§ int x, § int y) {}`, { on: 'R#*', kind: 'record-component' });
});

describe('declaration and type annotation at once', () => {
  const both = A('FIELD', 'METHOD', 'CONSTRUCTOR', 'PARAMETER', 'TYPE_USE');
  edits('plain', `${both} class C { § String f; § int m(§ long x) { return 0; } § void v() {} § C() {} }`, {
    on: ['C#*', 'C#m[0]', 'C#<init>'],
  });
  edits('arrays', `${both} class C { § String[][] f; void m(§ int... x) {} }`, { on: ['C#f', 'C#m[0]'] });
  edits(
    'nested types',
    `${both} class C { class In { class Deep { § Deep f; § Deep() {} } } static class St {} § St h; § In i; }`,
    { on: ['C.In.Deep#f', 'C.In.Deep#<init>', 'C#h', 'C#i'] },
  );
  const innerArray = (edit) => `${both} class C { class In {} ${edit} In[] g; }`;
  twin('set on an array of an inner type', innerArray('@A(«1¦2»)'), { set: '@A(2)', on: 'C#g' });
  // javac 17 leaves the step to the inner type out, against JVMS 4.7.20.2, and reflection then misplaces the annotation.
  twin('add on an array of an inner type', innerArray('«¦@A»'), { add: '@A', on: 'C#g' }, { since: 25 });
  edits(
    'one deeper in the type is a target of its own',
    `${both} class C { § List<@A(7) String> f; § int @A(7) [] g; }`,
    { on: 'C#*' },
  );
  edits('a type annotation only', `${A('TYPE_USE')} § class C { § String f; § C() {} }`, {
    on: ['C', 'C#f', 'C#<init>'],
  });
  twin('the inner one alone', `${both} class C { @A(1) List<@A(«1¦2») String> f; }`, {
    set: '@A(2)',
    on: 'C#f:type/0',
  });
  twin('before an enclosing class', `${both} class C { class In {} @A(«1¦2») C.In f; }`, { set: '@A(2)', on: 'C#f' });
  twin('--in takes them all', `${both} class C { @A(«1¦2») List<@A(«1¦2») String> f; }`, { set: '@A(2)', in: 'C' });
});

describe.each([[[]], [['-parameters']], [['-g']]])('parameters that the compiler adds, with javac %j', (javac) => {
  const types = A('PARAMETER', 'TYPE_USE');
  edits(
    'inner class',
    `${types} class C { class In { In(int a, § String b) {} } }`,
    { on: 'C.In#<init>(int, String)[1]' },
    { javac },
  );
  edits('enum', `${types} enum E { X(1, ""); E(§ int a, String b) {} }`, { on: 'E#<init>(int, String)[0]' }, { javac });
  edits(
    'local class that captures',
    `${types} class C { Object m(long k) { class L { L(§ String a) { System.out.print(k + a); } } return new L(""); } }`,
    { on: 'C$1L#<init>(String)[0]' },
    { javac },
  );
  edits(
    'local class in a static method',
    `${types} class C { static Object m(C k) { class L { L(§ C a, int b) { k.toString(); } } return new L(k, 1); } }`,
    { on: 'C$1L#<init>(C, int)[0]' },
    { javac },
  );
  twin(
    'a second table follows the first',
    `${A()} @interface H {} class C { class In { In(@H int a, «¦@A» int b) {} } }`,
    { add: '@A', on: 'C.In#<init>[1]' },
    { javac },
  );
});

describe("Spring's @AliasFor", () => {
  const library = {
    'org/springframework/core/annotation/AliasFor.java': `@Retention(RUNTIME) public @interface AliasFor {
      String value() default ""; String attribute() default ""; Class<? extends Annotation> annotation() default Annotation.class; }`,
  };
  const types = `import org.springframework.core.annotation.AliasFor;
    ${visible()} Map { @AliasFor("path") String[] value() default {}; @AliasFor("value") String[] path() default {}; int n() default 0; }
    ${visible()} Get { @AliasFor(annotation = Map.class) String[] value() default {}; @AliasFor(annotation = Map.class) String[] path() default {}; }`;
  const aliased = (name, edit, rule) => twin(name, `${types} ${edit} class C {}`, rule, { library });
  aliased('setting one replaces the other', '@Map(«value = "/a"¦path = "/b"», n = 1)', { set: '@t.Map(path = "/b")' });
  aliased('also through a meta-annotation', '@Get(«path = "/a"¦"/b"»)', { set: '@Get("/b")' });
  aliased('where sees through them', '@Map(value = "/a"«¦, n = 1»)', {
    set: '@t.Map(n = 1)',
    where: '@t.Map(path = "/a")',
  });
  aliased('append starts from the other', '@Map(«"/a"¦path = {"/a", "/b"}»)', {
    set: '@t.Map(path = "/b")',
    append: true,
  });
  aliased('unset drops both', '@Map«("/a")¦»', { unset: 't.Map', elements: 'path' });
  aliased('substitute sees through them', '@Map(«"/a"¦"/b"»)', {
    substitute: 't.Map',
    element: 'path',
    find: 'a',
    with: 'b',
  });
});

describe('odd corners of javac', () => {
  edits('a type annotation on an enum constant', `${A('TYPE_USE')} enum E { § X }`, { on: 'E#X' });
  edits('a field and type annotation on an enum constant', `${A('FIELD', 'TYPE_USE')} enum E { § X }`, { on: 'E#X' });
  edits(
    'a type variable whose bound is an inner class',
    `${A('TYPE_USE')} class O { class I {} } class C<X extends O.I> { § X f; § X[] m(§ X x) { return null; } }`,
    { on: ['C#*', 'C#m[0]'] },
  );
  edits(
    'a bridge below a protected class',
    `${A()} class O { protected static class Base { § public void run() {} } public static class Sub extends Base {} }`,
    { on: 'Base#run' },
  );
  edits(
    'an exclusion that fits only the bridge',
    `${A()} class C implements java.util.function.Consumer<String> { § public void accept(String s) {} void m(Object o) {} }`,
    { on: 'C#accept', exclude: 'C#*(Object)' },
  );
  twin(
    'a one-line constructor with annotations of its own',
    `${A()} record R(@A(«1¦2») int x) { R(@A(7) int x) { this.x = x; } }`,
    { set: '@A(2)', on: 'R#x' },
  );

  test.each([
    ['record R(@A(1) int x) {}', { kind: 'field' }],
    ['record R(@A(1) int x) {}', { exclude: 'R#<init>' }],
    [
      'class B { @A(1) public String get() { return ""; } } class Sub extends B implements java.util.function.Supplier<String> {}',
      { exclude: 'Sub' },
    ],
  ])('a selection that splits the copies of %s earns a warning', async (source, selection) => {
    const { diagnostics } = await rewrite(
      await judge.compile(`${A()} ${source}`),
      { set: '@A(2)', ...selection },
      { dryRun: true },
    );
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'split-copies' }]);
  });
});
