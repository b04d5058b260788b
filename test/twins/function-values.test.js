// Each kind of value that a function rule can return.
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { sideOf, twin, visible } from '../support/twin.js';

const source = `enum Color { RED } ${visible()} Inner { int n(); }
  ${visible()} A { char c() default 0; long l() default 0; float f() default 0; double d() default 0;
    Color e() default Color.RED; Class<?> k() default Object.class; Inner a() default @Inner(n = 0); int[] v() default {}; }
  @A«¦(c = 'x', l = Long.MAX_VALUE, f = 0.5f, d = 0.1, e = Color.RED, k = int[].class, a = @Inner(n = 1), v = {1, 1})» class C {}`;
const one = { kind: 'int', value: 1 };
const storing = (values) => ({
  annotation: 'A',
  transform: ({ type }) => ({ type, elements: Object.entries(values).map(([name, value]) => ({ name, value })) }),
});

twin('a function stores each kind of value', source, [
  storing({
    c: { kind: 'char', value: 'x' },
    l: { kind: 'long', value: 2n ** 63n - 1n },
    f: { kind: 'float', value: 0.5 },
    d: { kind: 'double', value: 0.1 },
    e: { kind: 'enum', type: 't.Color', name: 'RED' },
    k: { kind: 'class', type: 'int[]' },
    a: { kind: 'annotation', annotation: { type: 't.Inner', elements: [{ name: 'n', value: one }] } },
    v: { kind: 'array', items: [one, one] },
  }),
]);

test.each([
  ['two characters', { c: { kind: 'char', value: 'xy' } }],
  ['a long that overflows', { l: { kind: 'long', value: 2n ** 63n } }],
  ['a long that is no bigint', { l: { kind: 'long', value: 1 } }],
  ['a double as text', { d: { kind: 'double', value: '1' } }],
  ['an enum without a name', { e: { kind: 'enum', type: 't.Color' } }],
  ['an array without items', { v: { kind: 'array' } }],
  ['an unknown kind', { v: { kind: 'list', items: [] } }],
])('a function that returns %s is refused', async (_, values) => {
  const classes = await judge.compile(sideOf(source, 0));
  await expect(rewrite(classes, storing(values), { dryRun: true })).rejects.toMatchObject({ code: 'wrong-type' });
});
