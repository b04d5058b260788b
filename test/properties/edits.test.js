import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, diff, inspect, rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { annotatedSource, ruleParts, seeded } from './arbitraries.js';

const classes = await judge.compile(annotatedSource('@U Object o = new @U(3) Object();'));
const jar = readFileSync(await judge.jar(classes));
const { annotations } = await inspect(jar, { in: ['C', 'E', 'R'] });

const { on, selection, edit } = ruleParts({
  selectors: [...annotations.map(({ target }) => target), 'C#*', 't.*#*(..)[*]', 'R#*', 'E#<init>'],
  values: ['(1)', '(2)', '(s = "a")', '(value = 0, s = {"a", "b"})'],
  replacesByValue: true,
});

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
