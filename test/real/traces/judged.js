// The running program judges a warning: an edit must either give what a rebuild gives, or warn.
import { expect } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { runMain } from '../../support/indexed-jar.js';
import { sideOf } from '../../support/twin.js';

/**
 * `build` makes a folder or JAR from one side of `source`, in which `«old¦new»` is the edit. `warns` has the expected
 * codes of warnings. With none the program must obey the edit, and with any it must not. Gives the result of `rewrite`.
 */
export async function expectJudged({ build, classpath, source, rules, warns = [] }) {
  const [before, rebuilt] = await Promise.all([0, 1].map((side) => build(sideOf(source, side))));
  const result = await rewrite(before, rules, { classpath, output: temporary('edited') });
  const [old, wanted, got] = await Promise.all(
    [before, rebuilt, result.written].map((each) => runMain([each, ...classpath])),
  );

  expect(wanted, 'the rebuild must differ from the original').not.toBe(old);
  const warnings = result.diagnostics.filter(({ severity }) => severity === 'warning');
  expect(
    { isObeyed: got === wanted, warns: [...new Set(warnings.map(({ code }) => code))] },
    JSON.stringify({ got, wanted, warnings }),
  ).toEqual({
    isObeyed: warns.length === 0,
    warns,
  });
  return { ...result, warnings };
}

/** A source of the package `t`, whose program prints an expression. */
export const printing = (expression, declarations) => ({
  ...Object.fromEntries(Object.entries(declarations).map(([name, text]) => [`t/${name}.java`, `package t; ${text}`])),
  't/Main.java': `package t; public class Main { public static void main(String[] a) throws Exception { System.out.println(${expression}); } }`,
});
