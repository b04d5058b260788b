// With Jandex on the class path, Weld finds its beans in an archive's index and not in its classes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { commandIn } from '../../support/bundles.js';
import { run } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { editedJar, indexedJar, runMain } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';

const classpath = fetchJars('weld', ['org.jboss.weld.se:weld-se-core:6.0.4.Final', 'io.smallrye:jandex:3.6.0']);
const classes = await judge.compile(
  `import jakarta.enterprise.context.*; import jakarta.enterprise.inject.*; import jakarta.enterprise.inject.se.*;
   interface Part {} class Added implements Part {} @Dependent class Kept implements Part {}
   @Dependent class Removed implements Part {} @Dependent @Vetoed class Freed implements Part {}
   class Main { public static void main(String[] a) { try (var weld = SeContainerInitializer.newInstance().initialize()) {
     System.out.println(weld.select(Part.class).stream().map(part -> part.getClass().getSimpleName()).sorted().toList()); } } }`,
  { classpath },
);
mkdirSync(join(classes, 'META-INF'));
writeFileSync(join(classes, 'META-INF/beans.xml'), '');
const jar = await indexedJar(classes);

const rules = [
  { add: '@jakarta.enterprise.context.Dependent', on: 't.Added' },
  { remove: 'Dependent', on: 't.Removed' },
  { remove: 'Vetoed', on: 't.Freed' },
];
const beansOf = async (...paths) => /^\[.*\]/m.exec(await runMain([...paths, ...classpath]))?.[0];

test('Weld obeys an edit of an indexed JAR', async () => {
  const { written, updates } = await editedJar(jar, rules, { classpath, strict: true });
  expect(updates).toMatchObject([{ source: expect.stringContaining('jandex.idx') }]);
  expect(await beansOf(written)).toBe('[Added, Freed, Kept]');
});

test('and ignores it, as the warning says, where the index is kept', async () => {
  const { written, diagnostics } = await editedJar(jar, rules, { classpath, keepIndexes: true });
  expect(diagnostics).toMatchObject([{ code: 'stale-index', source: expect.stringContaining('jandex.idx') }]);
  expect(await beansOf(written)).toBe('[Kept, Removed]');
});

test('and ignores an overlay, as its warning says', async () => {
  const { written, diagnostics } = await rewrite(jar, rules, { classpath, overlay: temporary('patch.jar') });
  expect(diagnostics).toMatchObject([{ code: 'overlay-unseen' }]);
  expect(await beansOf(written, jar)).toBe('[Kept, Removed]');
});

test.skipIf(process.platform === 'win32')('the command in the warning repairs a kept index', async () => {
  const { written, diagnostics } = await editedJar(jar, rules, { classpath, keepIndexes: true });
  const env = { JAR: written, PATH: `${judge.home}/bin:${process.env.PATH}` };
  expect(await run('sh', ['-c', commandIn(diagnostics[0])], { cwd: folderWith({}), env })).toMatchObject({ code: 0 });
  expect(await beansOf(written)).toBe('[Added, Freed, Kept]');
});
