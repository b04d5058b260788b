import fc from 'fast-check';
import { visible } from '../support/twin.js';

export const seeded = (numRuns) => ({ seed: 20261221, numRuns });

const unit = fc.oneof(
  fc.constantFrom(...'"\'\\\0\n\r\tu{}$ \ufeff\ud800\udc00\u00a0…'.split('')),
  fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
);
const of = (kind, value) => value.map((each) => ({ kind, value: each }));

export const constants = {
  boolean: of('boolean', fc.boolean()),
  byte: of('byte', fc.integer({ min: -128, max: 127 })),
  short: of('short', fc.integer({ min: -32768, max: 32767 })),
  int: of('int', fc.integer()),
  long: of('long', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
  float: of('float', fc.float()),
  double: of('double', fc.double()),
  char: of('char', unit),
  string: of(
    'string',
    fc.array(unit, { maxLength: 12 }).map((units) => units.join('')),
  ),
};

const typeName = fc.constantFrom('a.B', 'a.b.C$D', 'é.Ü', 'a.B$1', 'a.class.X');
const name = fc.constantFrom('value', 'a', 'ñ', '$x', 'with space', 'true', '9');

/** Any annotation that javac could store: the items of an array have one type. */
export const { annotation } = fc.letrec((tie) => {
  const typed = (type) => fc.record({ type: fc.constant(type), elements: tie('elements') }, { noNullPrototype: true });
  const singles = [
    ...Object.values(constants),
    name.map((each) => ({ kind: 'enum', type: 'a.E$F', name: each })),
    fc.oneof(typeName, fc.constantFrom('int', 'void', 'long[]', 'a.B[][]')).map((type) => ({ kind: 'class', type })),
  ];
  const orArray = (item) =>
    fc.oneof(
      item,
      fc.array(item, { maxLength: 3 }).map((items) => ({ kind: 'array', items })),
    );
  const nested = typed('a.N').map((each) => ({ kind: 'annotation', annotation: each }));
  const value = fc.oneof({ maxDepth: 3, depthIdentifier: 'value' }, fc.oneof(...singles.map(orArray)), orArray(nested));
  return {
    elements: fc.uniqueArray(fc.record({ name, value }, { noNullPrototype: true }), {
      selector: (element) => element.name,
      maxLength: 3,
    }),
    annotation: typeName.chain(typed),
  };
});

const elements = '{ int value() default 0; String[] s() default {}; }';
const everywhere = 'TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER, RECORD_COMPONENT, TYPE_USE';

/** Java source with annotations on every kind of site. `code` goes into the body of a method. */
export const annotatedSource = (code = '') =>
  `${visible()} A ${elements} @interface H ${elements} ${visible(everywhere)} U ${elements} ${visible(everywhere)} Fresh ${elements}
  @Repeatable(Ts.class) ${visible()} T ${elements} ${visible()} Ts { T[] value(); }
  @A(1) @T(1) @T(2) class C<@U X> implements @U Comparable<C<X>> {
    @U(1) Map<@U(2) String, int @U []> map; @H(s = "a") int x; @A void x() {}
    @A @U public int compareTo(@T(1) @U C<X> other) { ${code} return 0; }
    class In { @H In(@A(2) int a, String... b) {} } void day(Date d) {} @A void day(java.sql.Date d) {} }
  enum E { @A X(1); E(@H int n) {} }
  record R(@A(1) @U String get,
    @T(1) @T(2) List<@U int[]> more) implements java.util.function.Supplier<String> {}`;

/** The parts of rules for `annotatedSource`. `values` are argument lists, such as `(1)`. */
export function ruleParts({ selectors, values, replacesByValue }) {
  const type = fc.constantFrom('A', 'H', 'U', 'T');
  const text = fc.tuple(type, fc.constantFrom(...values)).map((parts) => parts.join(''));
  const on = fc.constantFrom(...selectors);
  const selection = fc.oneof(fc.record({ on }), fc.record({ in: fc.constantFrom('C', 'R', 'E'), annotatedWith: type }));
  const edit = fc.oneof(
    fc.record({ set: text, append: fc.boolean() }),
    fc.record({ unset: type, elements: fc.constantFrom('value', 's') }),
    fc.record({ add: text, overwrite: fc.boolean() }),
    fc.record({ remove: fc.oneof(type, text) }),
    fc.record({ replace: replacesByValue ? fc.oneof(type, text) : type, with: type }),
  );
  return { text, on, selection, edit };
}
