import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { printAnnotation } from '../../src/language/syntax/print-annotation.ts';
import { carryOver } from '../support/diff-rules.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { annotation, seeded } from './arbitraries.js';

const elements = '{ int value() default 0; String[] s() default {}; }';
const everywhere = 'TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER, RECORD_COMPONENT, TYPE_USE';
const classes = await judge.compile(
  `${visible()} A ${elements} @interface H ${elements} ${visible(everywhere)} U ${elements}
  @Repeatable(Ts.class) ${visible()} T ${elements} ${visible()} Ts { T[] value(); }
  @A(1) @T(1) @T(2) class C<@U X> implements @U Comparable<C<X>> {
    @U(1) Map<@U(2) String, int @U []> map; @H(s = "a") int x; @A void x() {}
    @A @U public int compareTo(@T(1) @U C<X> other) { return 0; }
    class In { @H In(@A(2) int a, String... b) {} } void day(Date d) {} @A void day(java.sql.Date d) {} }
  enum E { @A X(1); E(@H int n) {} }
  record R(@A(1) @U String get,
    @T(1) @T(2) List<@U int[]> more) implements java.util.function.Supplier<String> {}`,
);
const jar = readFileSync(await judge.jar(classes));
const { annotations } = await inspect(jar, { in: ['C', 'E', 'R'] });

const type = fc.constantFrom('A', 'H', 'U', 'T');
const values = fc.constantFrom('(1)', '(2)', '(s = "{{a}}")', '(value = 0, s = {"no", "${b}"})');
const text = fc.tuple(type, values).map((parts) => parts.join(''));
const on = fc.constantFrom(...annotations.map(({ target }) => target), 'C#*', 't.*#*(..)[*]', 't.package-info');
const selection = fc.oneof(fc.record({ on }), fc.record({ in: fc.constantFrom('C', 'R', 'E'), annotatedWith: type }));
const edit = fc.oneof(
  fc.record({ set: text, append: fc.boolean() }),
  fc.record({ unset: type, elements: fc.constantFrom('value', 's') }),
  fc.record({ add: text, overwrite: fc.boolean() }),
  fc.record({ remove: fc.oneof(type, text) }),
  fc.record({ replace: type, with: type }),
);
const rule = fc.oneof(
  { arbitrary: fc.tuple(edit, selection).map(([command, where]) => ({ ...command, ...where })), weight: 9 },
  { arbitrary: fc.record({ set: text, default: fc.constant(true) }), weight: 1 },
);

async function edited(rules) {
  let bytes = jar;
  for (const each of rules) {
    const refused = (error) => void expect(['no-match', 'duplicate', 'not-applicable']).toContain(error.code);
    bytes = (await rewrite(bytes, each).catch(refused))?.bytes ?? bytes;
  }
  return bytes;
}

async function expectCarriedOver(before, after) {
  const { warnings, left, applied, rulesFile } = await carryOver(before, after);
  expect({ warnings, left }, rulesFile).toEqual({ warnings: [], left: [] });
  expect(
    applied.rules.filter(({ changed }) => changed === 0),
    rulesFile,
  ).toEqual([]);
}

test('the rules from A to B leave no difference, and none of them is idle', async () => {
  const edits = fc.array(rule, { minLength: 2, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(edits, edits, async (first, second) =>
      expectCarriedOver(await edited(first), await edited(second)),
    ),
    seeded(40),
  );
});

test('any value of a type that is not declared survives the rules file', async () => {
  const bearing = async (each) =>
    (await rewrite(jar, { add: printAnnotation({ ...each, type: 'a.B' }), on: 'C#x()', unchecked: true })).bytes;
  await fc.assert(
    fc.asyncProperty(annotation, annotation, async (first, second) =>
      expectCarriedOver(await bearing(first), await bearing(second)),
    ),
    seeded(60),
  );
});
