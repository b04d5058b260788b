// Which constant a simple name means, where several static imports offer one.
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

const library = Object.fromEntries(
  Object.entries({
    Old: '{ public static final String URL = "old"; }',
    New: '{ public static final String URL = "new"; }',
    Heir: 'extends Old {}',
    Secret: '{ private static final String URL = "secret"; }',
    Local: '{ static final String URL = "local"; }',
    Calls: '{ public static void URL() {} public String URL; }',
  }).map(([name, rest]) => [`p/${name}.java`, `public class ${name} ${rest}`]),
);
const source = `${visible()} A { String value(); } @A(«"none"¦URL») class C {}`;
const rulesWith = (imports) => ({ imports: imports.map((each) => `static p.${each}`), rules: [{ set: '@A(URL)' }] });

for (const imports of [
  ['Old.*', 'New.URL'],
  ['New.URL', 'Old.*'],
  ['Secret.*', 'Local.*', 'New.*'],
  ['Old.*', 'Heir.*'],
  ['New.*', 'Heir.URL'],
  ['Calls.URL', 'New.*'],
]) {
  twin(`${imports}`, imports.map((each) => `import static p.${each}; `).join('') + source, rulesWith(imports), {
    library,
  });
}

test.each([
  [['Old.*', 'New.*'], 'ambiguous-name', 'p.New.URL, p.Old.URL'],
  [['Old.URL', 'New.URL'], 'ambiguous-name', 'p.New.URL, p.Old.URL'],
  [['Old.*', 'Absent.URL'], 'unknown-constant', 'p.Absent was not found'],
])('%s is refused', async (imports, code, message) => {
  const classes = await judge.compile({ ...library, 't/C.java': source.replace(/«|¦.*»/g, '') });
  await expect(rewrite(classes, rulesWith(imports), { dryRun: true })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});
