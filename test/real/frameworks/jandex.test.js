// Jandex is the judge: an updated index must read back equal to one that Jandex makes of the edited classes.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ClassFile } from '../../../src/deliver/frameworks/jandex/indexer/class-file.ts';
import { indexClass } from '../../../src/deliver/frameworks/jandex/indexer/index-class.ts';
import { readIndex } from '../../../src/deliver/frameworks/jandex/format/read-index.ts';
import { writeIndex } from '../../../src/deliver/frameworks/jandex/format/write-index.ts';
import { check, rewrite } from '../../../src/index.ts';
import { jarsOf } from '../../support/maven/artifacts.js';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { fetchJars, jarOf } from '../../support/maven/maven.js';

const indexName = 'META-INF/jandex.idx';
const newest = jarOf(jarsOf('peers'), 'jandex');
const release = (coordinate) => jarOf(fetchJars(`jandex-${coordinate.split(':')[2]}`, [coordinate]), 'jandex');
const versions = [6, 7, 8, 9, 10, 11, 12, 13];

let jvm, answers;
beforeAll(() => {
  const args = [
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-cp',
    newest,
    projectPath('test/real/frameworks/JandexJudge.java'),
  ];
  jvm = spawn(judge.tool('java'), args, { stdio: ['pipe', 'pipe', 'inherit'] });
  answers = createInterface(jvm.stdout)[Symbol.asyncIterator]();
});
afterAll(() => void jvm.stdin.end());

async function ask(...words) {
  const answer = temporary('answer');
  jvm.stdin.write(`${[...words, answer].join('\t')}\n`);
  expect((await answers.next()).value).toBe('ok');
  return readFileSync(answer);
}

/** Version 0 is the release's own. */
const indexOf = (folder, version, jandex = newest) => ask('index', jandex, version, folder);
const dump = async (index, command) => String(await ask(command, temporary('jandex.idx', index))).split('\n');
const staleIn = async (input) => (await check(input)).findings.filter(({ code }) => code === 'stale-index');

async function expectSame(ours, fresh, command = 'dump') {
  const [actual, expected] = [await dump(ours, command), await dump(fresh, command)];
  const only = (lines, others) => lines.filter((line) => !others.has(line)).slice(0, 2);
  expect(only(actual, new Set(expected))).toEqual(only(expected, new Set(actual)));
  expect(actual.length).toBe(expected.length);
}

async function expectUpdated(classes, rules, version, jandex) {
  const before = await indexOf(classes, version, jandex);
  const [input, output] = [folderWith({ ...filesIn(classes), [indexName]: before }), temporary('edited')];
  expect(await staleIn(input)).toEqual([]);
  const { diagnostics } = await rewrite(input, rules, { output, unchecked: true });
  expect(diagnostics.filter(({ code }) => code === 'stale-index')).toEqual([]);
  const ours = readFileSync(join(output, indexName));
  expect(ours.equals(before)).toBe(false);
  await expectSame(ours, await indexOf(output, version, jandex));
  expect(await staleIn(output)).toEqual([]);
}

const library = {
  'lib/A.java': `@Retention(RUNTIME) public @interface A { String value() default ""; byte b() default -1; short s() default -2;
    int i() default -3; long l() default 4; char c() default 'é'; float f() default 1; double d() default -0.0;
    boolean z() default true; Class<?>[] k() default {int[].class, void.class}; ElementType e() default TYPE; T n() default @T("n"); }`,
  'lib/T.java': '@Retention(RUNTIME) @Target(TYPE_USE) public @interface T { String value(); }',
  'lib/U.java': '@Retention(RUNTIME) @Target(TYPE_USE) public @interface U { String value() default ""; }',
  'lib/H.java': '@Target(TYPE_USE) public @interface H { String value() default ""; }',
};
const source = `import lib.*; import java.util.*;
  @A("old") class C<§ X extends § Comparable<§ X>, Y extends § List<X>> extends § ArrayList<§ X> implements § Cloneable {
    @A("old") § int § [] § [] grid; Map<§ String, § ? extends § List<§ Y>> map; Map.§ Entry<X, ?> entry; int[] § [] half;
    § C<§ X, Y>.§ In<§ X> in; List<§ C<X, Y>.Plain> plains;
    § C(@A("old") § String name) {}
    <§ Z extends § Number & § Runnable> § Z m(§ C<X, Y> this, @A("old") § Z z, X x) throws § Exception {
      class Local { Z z; X x; Local(@A("old") int i) {} }
      return new § Object() { Z get() { return z; } }.get();
    }
    void m(int i) {} void m(String[] s) {}
    class In<W extends X> { X x; W w; In(@A("old") § long n) {} }
    class Plain { Y y; }
    enum E { @A("old") ONE(1); E(@A("old") § int n) {} }
    static class B implements java.util.function.Supplier<String[]> { public § String § [] get() { return null; } }
  }`.replaceAll('§', '@T("old")');
const modern =
  'sealed interface S permits R {} record R<V>(@lib.A("old") @lib.T("old") V v, int n) implements S { R {} }';
const compile = (sources, options = []) => judge.compile({ ...library, ...sources }, { options });

const everywhere = ['**', '**#*', '**#*(..)', '**#*(..)[*]'];
const edits = {
  values: [
    { set: '@lib.A(value = "n\\0é😀", b = -7, s = -8, i = -9, k = {String[][].class}, n = @lib.T("x"))' },
    { set: '@lib.T("new")' },
  ],
  removal: [{ remove: 'lib.A' }, { remove: 'lib.T' }],
  replacement: { replace: 'lib.T', with: '@lib.U("u")' },
  hiding: { replace: 'lib.T', with: '@lib.H' },
  addition: { add: '@Deprecated', on: everywhere },
  generation: [
    { generate: 'package g; public @interface G { Class<? extends Number>[] v() default {}; }' },
    { add: '@g.G', on: 't.C' },
  ],
};

test.each(versions)('format version %i follows each kind of edit', async (version) => {
  const classes = await compile({ 't/C.java': source, 't/R.java': modern }, [['-g'], ['-parameters'], []][version % 3]);
  for (const rules of Object.values(edits)) await expectUpdated(classes, rules, version);
});

test.each(versions)('format version %i gains the type annotations of a class that had none', async (version) => {
  const hidden = await compile({ 't/C.java': source.replaceAll('@T(', '@H(') });
  await expectUpdated(hidden, { replace: 'lib.H', with: '@lib.T("new")' }, version);
});

test.each(['org.jboss:jandex:2.4.5.Final', 'io.smallrye:jandex:3.1.8'])(
  'an index from %s keeps its spelling',
  async (coordinate) => {
    const classes = await compile({ 't/C.java': source.replaceAll('@T("old")', '').replace('C<X, Y> this,', '') }, [
      '-g',
    ]);
    for (const rules of [edits.addition, { remove: 'lib.A' }])
      await expectUpdated(classes, rules, 0, release(coordinate));
    const annotated = await compile({ 't/C.java': source, 't/R.java': modern });
    const index = await indexOf(annotated, 0, release(coordinate));
    expect(await staleIn(folderWith({ ...filesIn(annotated), [indexName]: index }))).toEqual([]);
  },
);

test('a class that the index leaves out stays out, and `check` finds an index that was kept', async () => {
  const [listed, all] = [
    await compile({ 't/C.java': source }),
    await compile({ 't/C.java': source, 't/R.java': modern }),
  ];
  const input = folderWith({ ...filesIn(all), [indexName]: await indexOf(listed, 13) });
  const [updated, kept] = [temporary('updated'), temporary('kept')];
  await rewrite(input, { remove: 'lib.A' }, { output: updated });
  expect(readIndex(readFileSync(join(updated, indexName))).classes.has('t.R')).toBe(false);
  await rewrite(input, { remove: 'lib.A' }, { output: kept, keepIndexes: true });
  expect((await staleIn(kept)).map(({ message }) => message)).toContain(
    'the Jandex index has @lib.A on t.C, which the class does not',
  );
});

async function unpacked(jar) {
  const folder = folderWith({});
  await run(judge.tool('jar'), ['xf', jar], { cwd: folder });
  return folder;
}

test('real JARs are indexed as Jandex does it, and follow an edit in each format version', async () => {
  const corpus = jarsOf('corpus');
  for (const name of ['guava', 'kotlin-stdlib']) {
    const classes = await unpacked(jarOf(corpus, name));
    const fresh = await indexOf(classes, 13);
    const index = readIndex(fresh);
    for (const className of index.classes.keys()) {
      const bytes = readFileSync(join(classes, `${className.replaceAll('.', '/')}.class`));
      // Jandex resolves one variable here only because another class has an equal method. An edit keeps what it wrote.
      if (className === 'kotlin.sequences.FlatteningSequence$iterator$1') continue;
      index.classes.set(className, indexClass(new ClassFile(bytes), index.classes));
    }
    // In Guava, Jandex gives some uses of a variable the annotated bounds of a namesake in another class. We do not.
    await expectSame(writeIndex(index), fresh, name === 'guava' ? 'outline' : 'dump');
  }
  const classes = await unpacked(jarOf(corpus, 'jakarta.validation-api'));
  for (const version of versions) await expectUpdated(classes, { ...edits.addition, overwrite: true }, version);
});

test('`check` is quiet on the indexes that real JARs come with', async () => {
  const indexed = jarsOf('corpus').filter((jar) => readFileSync(jar).includes(indexName));
  expect(indexed.length).toBeGreaterThan(0);
  for (const jar of indexed) expect(await staleIn(jar), basename(jar)).toEqual([]);
});
