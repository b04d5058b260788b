import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, diff, inspect, rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { seeded } from './arbitraries.js';

const elements = '{ int value() default 0; String[] s() default {}; }';
const everywhere = 'TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER, RECORD_COMPONENT, TYPE_USE';
const classes = await judge.compile(
  `${visible()} A ${elements} @interface H ${elements} ${visible(everywhere)} U ${elements} ${visible(everywhere)} Fresh ${elements}
  @Repeatable(Ts.class) ${visible()} T ${elements} ${visible()} Ts { T[] value(); }
  @A(1) @T(1) @T(2) class C<@U X> implements @U Comparable<C<X>> {
    @U(1) Map<@U(2) String, int @U []> map; @H(s = "a") int x; @A void x() {}
    @A @U public int compareTo(@T(1) @U C<X> other) { @U Object o = new @U(3) Object(); return 0; }
    class In { @H In(@A(2) int a, String... b) {} } void day(Date d) {} @A void day(java.sql.Date d) {} }
  enum E { @A X(1); E(@H int n) {} }
  record R(@A(1) @U String get,
    @T(1) @T(2) List<@U int[]> more) implements java.util.function.Supplier<String> {}`,
);
const jar = readFileSync(await judge.jar(classes));
const { annotations } = await inspect(jar, { in: ['C', 'E', 'R'] });

const type = fc.constantFrom('A', 'H', 'U', 'T');
const values = fc.constantFrom('(1)', '(2)', '(s = "a")', '(value = 0, s = {"a", "b"})');
const text = fc.tuple(type, values).map((parts) => parts.join(''));
const on = fc.constantFrom(...annotations.map(({ target }) => target), 'C#*', 't.*#*(..)[*]', 'R#*', 'E#<init>');
const selection = fc.oneof(fc.record({ on }), fc.record({ in: fc.constantFrom('C', 'R', 'E'), annotatedWith: type }));
const edit = fc.oneof(
  fc.record({ set: text, append: fc.boolean() }),
  fc.record({ unset: type, elements: fc.constantFrom('value', 's') }),
  fc.record({ add: text, overwrite: fc.boolean() }),
  fc.record({ remove: fc.oneof(type, text) }),
  fc.record({ replace: fc.oneof(type, text), with: type }),
);

const refusals = ['no-match', 'duplicate', 'not-applicable'];
const attempt = (input, rule, allowed) =>
  rewrite(input, rule).then(
    ({ bytes }) => bytes,
    (error) => void expect(allowed, error.message).toContain(error.code),
  );

test('an edit applied twice equals it applied once, or matches nothing; check is silent on the result', async () => {
  await fc.assert(
    fc.asyncProperty(edit, selection, async (command, where) => {
      const rule = { ...command, ...where };
      const once = await attempt(jar, rule, refusals);
      fc.pre(once !== undefined);
      expect((await check(once)).findings).toEqual([]);
      expect(((await attempt(once, rule, ['no-match'])) ?? once).equals(once)).toBe(true);
    }),
    seeded(400),
  );
});

test('add and then remove leaves diff empty', async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('Fresh', 'Fresh(s = "x")', 'T(9)'), on, async (add, where) => {
      const added = await attempt(jar, { add, on: where }, refusals);
      fc.pre(added !== undefined);
      expect((await diff(jar, added)).changes).not.toEqual([]);
      expect((await diff(jar, (await rewrite(added, { remove: add, on: where })).bytes)).changes).toEqual([]);
    }),
    seeded(150),
  );
});

test('everything that inspect prints can be pasted into --on and add', async () => {
  expect(annotations.length).toBeGreaterThan(40);
  for (const { target, text: printed } of annotations) {
    const found = await inspect(jar, { on: target, annotation: printed });
    expect(
      found.annotations.map((each) => each.target),
      target,
    ).toContain(target);
    expect((await rewrite(jar, { add: printed, on: target })).changes, `${target} ${printed}`).toEqual([]);
  }
  const bare = (await rewrite(jar, { remove: '@t.*', in: ['C', 'E', 'R'] })).bytes;
  const outsideCode = annotations.filter(({ target }) => !/:(?:new|local)\(/.test(target));
  const restored = await rewrite(
    bare,
    outsideCode.map(({ target, text: add }) => ({ add, on: target })),
  );
  expect((await diff(jar, restored.bytes)).changes.map(({ target }) => target.replace(/.*:|\(.*/g, ''))).toEqual([
    'new',
    'local',
  ]);
});
