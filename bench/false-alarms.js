// npm run false-alarms -- [EDITS] [SEED] [JAR...]. Lists the warnings of traces that seeded single edits draw, for a
// reader to judge. docs/contributing/benchmarks.md has the method.
import { basename } from 'node:path';
import fc from 'fast-check';
import { inspect, rewrite } from '../dist/index.js';
import { jarsOf } from '../test/support/maven/artifacts.js';

const [count = 2000, seed = 1] = process.argv.slice(2, 4).map(Number);
const jars = process.argv.length > 4 ? process.argv.slice(4) : jarsOf('corpus');

/** Each annotation type of each JAR is equally likely. Otherwise nearly all edits would be of nullness annotations. */
const groups = [];
for (const jar of jars) {
  const { annotations } = await inspect(jar, { nested: false });
  const editable = annotations.filter(({ type, kind }) => type !== 'kotlin.Metadata' && kind !== 'module');
  const byType = new Map(editable.map(({ type }) => [type, []]));
  for (const use of editable) byType.get(use.type).push({ jar, ...use });
  groups.push(
    ...[...byType.values()].map((uses) =>
      fc.sample(fc.noBias(fc.constantFrom(...uses.slice(0, 5000))), { seed, numRuns: 50 }),
    ),
  );
}

const hasString = ({ kind, items = [] }) => kind === 'string' || items.some(hasString);

/** Half of the annotations with strings get other strings. Of the rest, half are removed and half are added to a like declaration. */
function ruleFor({ type, target, annotation }, other, choice) {
  if (choice % 2 && annotation.elements.some(({ value }) => hasString(value)))
    return { substitute: `@${type}`, on: target, find: '^', with: 'new' };
  return choice < 2 || annotation.elements.length
    ? { remove: `@${type}`, on: target }
    : { add: `@${type}`, on: other.target };
}

const isOfTrace = ({ code, message }) =>
  code === 'stale-code' || /seems to be generated|names the class and has/.test(message);
const picks = fc.noBias(fc.tuple(fc.nat(groups.length - 1), fc.nat(49), fc.nat(), fc.nat(3)));
let [edits, warned] = [0, 0];
for (const [group, index, otherGroup, choice] of fc.sample(picks, { seed, numRuns: 3 * count })) {
  const use = groups[group][index];
  const alike = groups.map((uses) => uses[index]).filter(({ jar, kind }) => jar === use.jar && kind === use.kind);
  const rule = ruleFor(use, alike[otherGroup % alike.length], choice);
  const options = { dryRun: true, unchecked: true, stripSignatures: true, nested: false };
  const result = await rewrite(use.jar, rule, options).catch((error) => {
    // Many a random edit is one that the compiler would reject.
    if (error.code === 'internal') throw error;
  });
  if (!result?.changes.length) continue;

  const warnings = result.diagnostics.filter(isOfTrace);
  if (warnings.length) {
    warned++;
    console.log(`${basename(use.jar)} ${JSON.stringify(rule)} ${result.changes[0].old?.text.slice(0, 200) ?? ''}`);
    for (const { code, message, source } of warnings)
      console.log(`  ${code}: ${message} [${source?.split('!/')[1] ?? ''}]`);
  }
  if (++edits === count) break;
}
console.log(`${warned} of ${edits} edits in ${jars.length} JARs drew a warning of a trace`);
