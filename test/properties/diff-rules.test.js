import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { printAnnotation } from '../../src/language/syntax/print-annotation.ts';
import { carryOver } from '../support/diff-rules.js';
import { judge } from '../support/judge.js';
import { annotatedSource, annotation, ruleParts, seeded } from './arbitraries.js';

const classes = await judge.compile(annotatedSource());
const jar = readFileSync(await judge.jar(classes));
const { annotations } = await inspect(jar, { in: ['C', 'E', 'R'] });

const { text, selection, edit } = ruleParts({
  selectors: [...annotations.map(({ target }) => target), 'C#*', 't.*#*(..)[*]', 't.package-info'],
  values: ['(1)', '(2)', '(s = "{{a}}")', '(value = 0, s = {"no", "${b}"})'],
});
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
