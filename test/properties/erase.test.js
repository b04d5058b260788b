import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { seeded } from './arbitraries.js';

const elements = '{ String value() default "secret-z"; String[] more() default {}; }';
const classes = await judge.compile(
  `${visible()} A ${elements} @interface H ${elements}
  ${visible('TYPE, FIELD, METHOD, PARAMETER, RECORD_COMPONENT, TYPE_USE')} U ${elements}
  @Repeatable(Ts.class) ${visible()} T ${elements} ${visible()} Ts { T[] value(); }
  @A("secret-a") @T("secret-b") @T("secret-c") class C implements Comparable<C> {
    @H(C.KEY) static final String KEY = "secret-d"; @A(more = {"secret-a", "secret-e"}) List<@U("secret-f") String> list;
    @A("secret-g") public int compareTo(@H("secret-h") C other) { return ((@U("secret-i") String) "secret-g").length(); }
    @T("secret-j") String join(int n) { return "secret-j, and " + n; } }
  class Base { @A("secret-k") @H("secret-l") public void run() {} } class Outer { public static class Sub extends Base {} }
  record R(@U("secret-m") @A("secret-n") String name,
    @T("secret-a") int size) {}`,
);
const { annotations } = await inspect(classes, { in: ['C', 'Base', 'R'] });

const type = fc.constantFrom('A', 'H', 'U', 'T');
const secret = fc.constantFrom(...[...'adgkxy'].map((letter) => `secret-${letter}`));
const text = fc
  .tuple(type, fc.constantFrom('value', 'more'), secret)
  .map(([t, name, value]) => `@${t}(${name} = "${value}")`);
const selection = fc.oneof(
  fc.record({ on: fc.constantFrom(...annotations.map(({ target }) => target)) }),
  fc.record({ in: fc.constantFrom('C', 'Base', 'R', 't.*') }),
);
const edit = fc.oneof(
  fc.record({ set: text, append: fc.boolean() }),
  fc.record({ unset: type, elements: fc.constantFrom('value', 'more') }),
  fc.record({ remove: type }),
  fc.record({ replace: type, with: type }),
);
const rule = fc.tuple(edit, selection).map((parts) => Object.assign({}, ...parts));
const secretsIn = (side) => side?.text.match(/secret-\w/g) ?? [];
const count = (changes, side, wanted) =>
  changes.flatMap((each) => secretsIn(each[side])).filter((s) => s === wanted).length;

test('after erase, an old text is in no changed class unless a warning said so, and the JVM sees the same edit', async () => {
  const seen = { gone: 0, warned: 0 };
  const property = fc.asyncProperty(fc.array(rule, { minLength: 1, maxLength: 4 }), async (rules) => {
    const edited = (erase) => rewrite(classes, rules, { erase, allowNoMatch: true, output: temporary('edited') });
    const plain = await edited(false).catch(
      (error) => void expect(['duplicate', 'not-applicable', 'wrong-type']).toContain(error.code),
    );
    fc.pre(plain?.changes.length > 0);
    const { changes, diagnostics, written } = await edited(true);
    for (const source of new Set(changes.map((change) => change.source))) {
      const ofClass = changes.filter((change) => change.source === source);
      const bytes = readFileSync(join(written, source.slice(classes.length)));
      const oldTexts = [...new Set(ofClass.flatMap((change) => secretsIn(change.old)))].filter(
        (each) => count(ofClass, 'old', each) > count(ofClass, 'new', each),
      );
      const staying = oldTexts.filter((each) => bytes.includes(each));
      const warnings = diagnostics.filter((each) => each.source === source && each.message.includes(' stays in '));
      const isAbout = (warning, old) =>
        ofClass.some((c) => c.target === warning.target && secretsIn(c.old).includes(old));
      expect(staying.filter((old) => !warnings.some((warning) => isAbout(warning, old)))).toEqual([]);
      expect(warnings.filter((warning) => !staying.some((old) => isAbout(warning, old)))).toEqual([]);
      expect(warnings.filter(({ message }) => /secret-|nothing uses/.test(message))).toEqual([]);
      seen.gone += oldTexts.length - staying.length;
      seen.warned += staying.length;
    }
    expect(await judge.reflect(written)).toEqual(await judge.reflect(plain.written));
  });
  await fc.assert(property, seeded(40));
  expect(Math.min(seen.gone, seen.warned)).toBeGreaterThan(5);
});
