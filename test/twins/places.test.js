// Each command in each place, for visible and invisible annotations.
import { describe } from 'vitest';
import { twin } from '../support/twin.js';

const everywhere = 'TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER, RECORD_COMPONENT, PACKAGE, MODULE';
const declarations = (retention, targets) =>
  Object.fromEntries(
    ['A', 'B'].map((name) => [
      `t/${name}.java`,
      `@Retention(${retention}) @Target({${targets}}) public @interface ${name} { int n() default 0; String[] s() default {}; }`,
    ]),
  );

/** `§` is where the annotation goes. Every place has a neighbour that must stay as it is. */
const declared = {
  files: {
    't/C.java': `§ class C { § int f; @A(n = 9) int g; § C(§ int x) {} @A(n = 9) C() {}
        § void m(@A(n = 9) int a, § String[] b) {} @A(n = 9) void m() {} § interface I {} }
      enum E { § X, @A(n = 9) Y } record R(§ int x, @A(n = 9) int y) {} @interface D { § int value(); }`,
    't/package-info.java': '@Deprecated § package t;',
    'module-info.java': '§ module m {}',
  },
  on: [
    'C',
    'C#f',
    'C#<init>(int)',
    'C#<init>(int)[0]',
    'C#m(int, String[])',
    'C#m(..)[1]',
    'C.I',
    'E#X',
    'R#x',
    'D#value()',
    't.package-info',
    'module-info',
  ],
  targets: everywhere,
};

const inTypes = {
  files: {
    't/C.java': `abstract class C<§ T extends § Number & § Comparable<T>> extends § ArrayList<§ T> implements § Runnable {
        Map<@A(n = 9) String, § List<? extends § T>> map; int § [] § [] grid; C<T>.§ In in; class In {}
        abstract <§ U extends § T> List<§ U> m(§ C<T> this, int a, Set<§ String> b) throws § Exception; }
      record R(List<§ String> names) {}`,
  },
  on: [
    ...['type-parameter(0)', 'bound(0,0)', 'bound(0,1)', 'extends', 'extends/0', 'implements(0)'].map(
      (at) => `C:${at}`,
    ),
    ...['map:type/1', 'map:type/1/0/bound', 'grid:type', 'grid:type/element', 'in:type/inner'].map((at) => `C#${at}`),
    ...[':type-parameter(0)', ':bound(0,0)', ':return/0', ':receiver', '[1]:type/0', ':throws(0)'].map(
      (at) => `C#m(..)${at}`,
    ),
    'R#names:type/0',
  ],
  targets: 'TYPE_USE',
};

const commands = [
  ['set', '@t.A(n = 1)', '@t.A(n = 2, s = "x")', { set: '@A(n = 2, s = "x")' }],
  ['set --append', '@t.A(s = {"a", "b"})', '@t.A(s = {"a", "b", "c"})', { set: '@A(s = {"b", "c"})', append: true }],
  ['unset', '@t.A(n = 1, s = "a")', '@t.A(s = "a")', { unset: 'A', elements: 'n' }],
  ['add', '', '@t.A(n = 1)', { add: '@A(n = 1)' }],
  ['add beside another', '@t.B', '@t.B @t.A', { add: '@A' }],
  ['add --overwrite', '@t.A(s = "a") @t.B', '@t.A(n = 1) @t.B', { add: '@A(n = 1)', overwrite: true }],
  ['remove', '@t.A(n = 1)', '', { remove: 'A' }],
  ['replace', '@t.A(n = 1)', '@t.B(n = 1, s = "x")', { replace: 'A', with: '@B(s = "x")' }],
  ['substitute', '@t.A(s = {"ab", "b"})', '@t.A(s = {"a-b", "b"})', { substitute: 'A', find: '(a)b', with: '$1-b' }],
];

describe.each([
  ['declarations', declared],
  ['type uses', inTypes],
])('%s', (_, { files, on, targets }) => {
  describe.each(['RUNTIME', 'CLASS'])('%s retention', (retention) => {
    for (const [name, old, edited, rule] of commands) {
      const marked = Object.entries(files).map(([path, text]) => [path, text.replaceAll('§', `«${old}¦${edited}»`)]);
      twin(name, { ...declarations(retention, targets), ...Object.fromEntries(marked) }, { ...rule, on });
    }
  });
});

describe('type annotations in code', () => {
  const code = `class C { <T> C() {} <T> void id() {} Object m(Object o) throws Exception {
    § String local = (§ String) o;
    try (§ AutoCloseable r = null) { this.<§ String>id(); } catch (§ RuntimeException e) { return new § Object(); }
    java.util.function.Supplier<Object> s = § Object::new, u = § Thread::currentThread;
    return o instanceof § List ? new <§ String>C() : local; } }`;
  for (const [name, old, edited, rule] of commands.filter(([name]) => !name.startsWith('add'))) {
    const source = code.replaceAll('§', `«${old}¦${edited}»`);
    twin(name, { ...declarations('RUNTIME', 'TYPE_USE'), 't/C.java': source }, { ...rule, in: 'C' });
  }
  twin(
    'an edit of the method leaves them alone',
    {
      ...declarations('CLASS', 'TYPE_USE, METHOD'),
      't/C.java': code.replaceAll('§', '@A').replace('Object m', '«¦@A(n = 1)» Object m'),
    },
    { add: '@A(n = 1)', on: 'C#m' },
  );
});

describe('packages', () => {
  twin(
    'adding to a package creates its package-info',
    { ...declarations('RUNTIME', everywhere), 't/package-info.java': '«¦@A(n = 1) package t;»' },
    { add: '@A(n = 1)', on: 't.package-info' },
  );
});

describe('the Deprecated attribute', () => {
  const files = (mark) => ({
    't/C.java': `${mark} class C implements Comparable<C> { ${mark} int f; ${mark} C() {} ${mark} public int compareTo(${mark} C c) { return 0; } }
      record R(${mark} int x) {} @Target(PACKAGE) @interface P {}`,
    't/package-info.java': `@P ${mark} package t;`,
    'module-info.java': `${mark} module m {}`,
  });
  const on = ['C', 'C#f', 'C#<init>()', 'C#compareTo', 'C#compareTo[0]', 'R#x', 't.package-info', 'module-info'];
  twin('comes with @Deprecated', files('«¦@Deprecated»'), { add: '@Deprecated', on });
  twin('goes with @Deprecated', files('«@Deprecated¦»'), { remove: '@Deprecated', on });
});
