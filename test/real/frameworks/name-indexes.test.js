import { expect, test } from 'vitest';
import { check, rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { expectSameIndexes, indexesIn, javacWith } from '../../support/compilers/processors.js';

const javac = javacWith('name-indexes', [
  'org.eclipse.sisu:org.eclipse.sisu.inject:1.0.0',
  'javax.inject:javax.inject:1',
  'org.atteo.classindex:classindex:3.13',
]);
const start = 'package t; import java.lang.annotation.*; import javax.inject.*; import org.atteo.classindex.*;';
const runtime = '@Retention(RetentionPolicy.RUNTIME)';

test("Sisu's processor writes the same list for the edited source", async () => {
  const source = `${start} «@Named|» @Singleton class Dropped {} «|@Named» class Gained { «|@Named» static class In {} }
    @Named(«"a"|"b"») class Renamed {} «|@Named» interface Api {}`;
  const rules = [
    { remove: '@Named', on: 't.Dropped' },
    { set: '@Named("b")', on: 't.Renamed' },
    { add: '@Named', on: ['t.Gained', 't.Gained$In', 't.Api'] },
  ];
  expect(await expectSameIndexes(javac, source, rules, ['-processor', 'org.eclipse.sisu.space.SisuIndexAPT6'])).toEqual(
    ['t.Dropped', 't.Gained', 't.Gained$In'].map((name) => `javax.inject.Named ${name}`),
  );
});

test("ClassIndex's processor writes the same lists for the edited source", async () => {
  const source = `${start} @IndexAnnotated ${runtime} @interface Plugin {}
    class Outer { @IndexAnnotated @Inherited ${runtime} @interface Family {} }
    «|@IndexAnnotated» ${runtime} @interface Late {} @Late class Waiting {}
    «@Plugin|» class Dropped {} @Plugin class Kept {} «|@Plugin» class Gained { «|@Plugin» class In {} }
    «|@Outer.Family» interface Api {} class Impl implements Api { Object anonymous = new Api() {}; }`;
  const rules = [
    { remove: '@Plugin', on: 't.Dropped' },
    { add: '@Plugin', on: ['t.Gained', 't.Gained$In'] },
    { add: '@t.Outer.Family', on: 't.Api' },
    { add: '@IndexAnnotated', on: 't.Late' },
  ];
  const options = ['-processor', 'org.atteo.classindex.processor.ClassIndexProcessor'];
  expect(await expectSameIndexes(javac, source, rules, options)).toEqual(
    ['t.Dropped', 't.Gained', 't.Gained$In'].map((name) => `t.Plugin ${name}`),
  );
});

test('ClassIndex finds the first class that gets an indexed annotation', async () => {
  const classpath = javac.jars();
  const classes = await judge.compile(
    `${start} @IndexAnnotated ${runtime} @interface Plugin {} class C {}
    class Main { public static void main(String[] a) { ClassIndex.getAnnotated(Plugin.class).forEach(System.out::print); } }`,
    { classpath },
  );
  expect(indexesIn(classes)).toEqual({});
  const output = temporary('out.jar');
  await rewrite(await judge.jar(classes), { add: '@Plugin', on: 't.C' }, { output, classpath, strict: true });
  expect(await judge.run([output, ...classpath])).toBe('class t.C');
  expect((await check(output, { classpath })).findings).toEqual([]);
});
