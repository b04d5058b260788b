// The report of a run, replayed on the annotations of the input, must give what `diff` finds in the output.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, diff, inspect, rewrite } from '../../src/index.ts';
import { printAnnotation } from '../../src/language/syntax/print-annotation.ts';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { seeded } from './arbitraries.js';

const typesFor = (...targets) => `${visible(...targets)} Key { int n() default 0; String s() default ""; }
  ${visible(...targets)} Link { int n() default 0; Key[] keys() default {}; Key main() default @Key; }
  @Repeatable(Tags.class) ${visible(...targets)} Tag { int n() default 0; String s() default ""; Key main() default @Key; }
  ${visible(...targets)} Tags { Tag[] value() default {}; int n() default 0; }`;
const uses = [
  '@Tag(n = 1) @Tag(n = 2, main = @Key(s = "a"))',
  '@Tag(n = 1) @Tags({@Tag(n = 2), @Tag(s = "a")})',
  '@Tags(n = 1, value = {@Tag(n = 1), @Tag(n = 1)}) @Key(n = 2)',
  '@Tags @Key(s = "a")',
  '@Link(keys = {@Key(n = 1), @Key(n = 2), @Key(n = 1)}, main = @Key(s = "a")) @Key(n = 1)',
  '@Link(n = 2) @Tag(main = @Key(n = 1))',
];
const jarOf = async (source) => readFileSync(await judge.jar(await judge.compile(source)));
const fields = uses.map((use, index) => `${use} String f${index}`);

const type = fc.constantFrom('Key', 'Link', 'Tag', 'Tags');
const text = fc.tuple(type, fc.constantFrom('(n = 1)', '(n = 2)', '(n = 3)')).map((parts) => parts.join(''));
const pattern = fc.constantFrom('t.*', 't.Tag*');
const deep = fc.boolean();
const numberOf = ({ elements }) => elements.find(({ name }) => name === 'n')?.value.value;
const withNumber = ({ type: name, elements }, value) => ({
  type: name,
  elements: [...elements.filter((each) => each.name !== 'n'), { name: 'n', value: { kind: 'int', value } }],
});
const transform = fc.constantFrom(
  (each) => withNumber(each, (numberOf(each) ?? 0) + 1),
  (each) => (each.type !== 't.Tags' && numberOf(each) === 1 ? null : withNumber(each, 2)),
);
const edit = fc.oneof(
  fc.record({
    set: fc.oneof(
      text,
      pattern.map((each) => `${each}(n = 3)`),
    ),
    deep,
  }),
  fc.record({ unset: fc.oneof(type, pattern), elements: fc.constant('n'), deep }),
  fc.record({ add: text, overwrite: fc.boolean() }),
  fc.record({ remove: fc.oneof(type, text), deep }),
  fc.record({ replace: fc.oneof(type, text), with: type, overwrite: fc.boolean() }),
  fc.record({ substitute: fc.oneof(type, pattern), find: fc.constant('a'), with: fc.constant('ba'), deep }),
  fc.record({ transform, annotation: pattern, deep }),
);
const on = fc.constantFrom('C#*', ...uses.map((_, index) => `C#f${index}`));
const rules = fc.array(
  fc.tuple(edit, on).map(([command, selector]) => ({ ...command, on: selector, optional: true })),
  { minLength: 1, maxLength: 5 },
);

/** Undefined if the rules ask for something that javac would reject. */
const attempt = (jar, list) =>
  rewrite(jar, list).catch((error) => {
    expect(['duplicate', 'unknown-element', 'not-applicable', 'no-match'], error.message).toContain(error.code);
  });

/** An annotation and each one inside it, as text without the inner ones. A container that says nothing else is left out. */
function flattened({ type: name, elements }) {
  const innerOf = ({ value }) => (value.items ?? [value]).flatMap(({ annotation }) => annotation ?? []);
  const plain = elements.filter(({ value }) => !['annotation', 'array'].includes(value.kind));
  const own = printAnnotation({ type: name, elements: plain.toSorted((a, b) => a.name.localeCompare(b.name)) });
  return [...(own === '@t.Tags' ? [] : [own]), ...elements.flatMap(innerOf).flatMap(flattened)];
}

/** What a list of changes comes to: for each declaration and annotation, how many more there are. */
function sumOf(changes) {
  const sums = {};
  for (const { target, old, new: next } of changes) {
    for (const [side, amount] of [
      [old, -1],
      [next, 1],
    ]) {
      for (const each of side ? flattened(side.annotation) : []) {
        const key = `${target.replace(/@.*/, '')} ${each}`;
        if ((sums[key] = (sums[key] ?? 0) + amount) === 0) delete sums[key];
      }
    }
  }
  return sums;
}

test.each([
  ['declarations', 'FIELD'],
  ['types', 'TYPE_USE'],
])('on %s, the report comes to what diff finds', async (_, target) => {
  const jar = await jarOf(`${typesFor(target)} class C { ${fields.join('; ')}; }`);
  let changes = 0;
  await fc.assert(
    fc.asyncProperty(rules, async (list) => {
      const result = await attempt(jar, list);
      fc.pre(result !== undefined);
      changes += result.changes.length;
      // The report names the field for an annotation at the head of its type, and `diff` the type.
      const found = (await diff(jar, result.bytes)).changes;
      const atField = (each) => ({ ...each, target: each.target.replace(':type', '') });
      expect(sumOf(result.changes.map(atField))).toEqual(sumOf(found.map(atField)));
      expect((await check(result.bytes)).findings).toEqual([]);
    }),
    seeded(200),
  );
  expect(changes).toBeGreaterThan(400);
});

test('on a record, each copy changes as the report says of its component', async () => {
  const jar = await jarOf(`${typesFor('FIELD', 'METHOD', 'RECORD_COMPONENT')} record C(${fields.join(', ')}) {}`);
  expect((await inspect(jar, { on: 'C#f0' })).annotations).toHaveLength(3);
  await fc.assert(
    fc.asyncProperty(rules, async (list) => {
      const result = await attempt(jar, list);
      fc.pre(result !== undefined);
      const found = (await diff(jar, result.bytes)).changes;
      const atComponent = (each) => ({ ...each, target: /^t\.C#f\d/.exec(each.target)[0] });
      for (const kind of ['record-component', 'field', 'method']) {
        const ofKind = found.filter((each) => each.kind === kind);
        expect(sumOf(ofKind.map(atComponent)), kind).toEqual(sumOf(result.changes.map(atComponent)));
      }
    }),
    seeded(100),
  );
});
