// The generated classes are stand-ins, with the names and signatures that test/real/frameworks/micronaut.test.js meets.
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { filesIn } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { craftZip } from '../../support/zip.js';

const marker = (name) => `@Retention(RUNTIME) public @interface ${name} {}`;
const classes = filesIn(
  await judge.compile({
    'jakarta/inject/Singleton.java': marker('Singleton'),
    'io/micronaut/core/annotation/Introspected.java': marker('Introspected'),
    'io/micronaut/core/annotation/Internal.java': marker('Internal'),
    'io/micronaut/context/Definition.java': 'public class Definition<T> {}',
    'my_lib/Data_Set.java': 'public class Data_Set extends Row { public static class Part {} } class Row { int id; }',
    't/Source.java': `${['A', 'Held', 'Hel'].map(marker).join(' ').replaceAll('public', '')}
      @Retention(RUNTIME) @Inherited @interface Passed {} @Retention(RUNTIME) @jakarta.inject.Singleton @interface Service {}
      interface Face { void call(); } class Base { Base() {} int field; }
      abstract class Bean extends Base implements Face { static class Inner {} }
      interface Client {} class Made {} class Plain {} @jakarta.inject.Singleton class Unbuilt {}`,
    't/Generated.java': `class $Bean$Definition {} class $Bean$Definition$Exec { String name = "t.Held"; }
      class $Client$Intercepted$Definition {} class $my_lib_Data_Set$Introspection {}
      class $Maker$Made0$Definition extends io.micronaut.context.Definition<Made> {}`,
  }),
);
const entriesWhere = (isWanted, prefix = '') =>
  Object.entries(classes).flatMap(([name, content]) => (isWanted(name) ? { name: prefix + name, content } : []));
const isGenerated = (name) => name.includes('/$');
const application = craftZip(entriesWhere(() => true));
const library = craftZip(entriesWhere((name) => !isGenerated(name)));
const warningsOf = async (input, rule) => (await rewrite(input, rule)).diagnostics;
const warning = (source, text) => [
  { code: 'stale-index', source: expect.stringContaining(source), message: expect.stringContaining(text) },
];

test.each([
  ['@A', 't.Bean', '$Bean$Definition'],
  ['@A', 't.Base#field', '$Bean$Definition'],
  ['@A', 't.Face#call()', '$Bean$Definition'],
  ['@Passed', 't.Base', '$Bean$Definition'],
  ['@A', 't.Client', '$Client$Intercepted$Definition'],
  ['@A', 't.Made', '$Maker$Made0$Definition'],
  ['@A', 'my_lib.Data_Set', '$my_lib_Data_Set$Introspection'],
  ['@A', 'my_lib.Row#id', '$my_lib_Data_Set$Introspection'],
  ['@A', 't.Held', '$Bean$Definition$Exec'],
])('%s on %s leaves %s stale', async (add, on, generated) => {
  const stale = (await warningsOf(application, { add, on })).filter(({ code }) => code === 'stale-index');
  expect(stale).toMatchObject(warning(`${generated}.class`, '`mvn clean package`'));
});

test.each([
  ['@A', 't.Plain'],
  ['@A', 't.Base'],
  ['@A', 't.Base#<init>()'],
  ['@A', 't.Bean$Inner'],
  ['@A', 't.Hel'],
  ['@Deprecated', 'my_lib.Data_Set$Part'],
  ['@Internal', 't.Plain'],
])('%s on %s is in no generated class', async (add, on) => {
  expect(await warningsOf(application, { add, on })).toEqual([]);
});

test.each([
  ['@Singleton', '@io.micronaut.context.annotation.Import(classes = t.Bean.Inner.class)'],
  ['@Service', '@io.micronaut.context.annotation.Import(classes = t.Bean.Inner.class)'],
  ['@Introspected', '@io.micronaut.core.annotation.Introspected(classes = t.Bean.Inner.class)'],
])('a new %s needs code to be generated', async (add, cure) => {
  expect(await warningsOf(application, { add, on: 't.Bean$Inner' })).toMatchObject(warning('Bean$Inner.class', cure));
});

test('the loss of an annotation that Micronaut acts on needs a new build', async () => {
  const rule = { remove: 'Singleton', on: 't.Unbuilt' };
  expect(await warningsOf(application, rule)).toMatchObject(warning('Unbuilt.class', '`mvn clean package`'));
});

test('a package is never offered for import', async () => {
  const rule = { add: '@Introspected', on: 't.package-info' };
  expect(await warningsOf(application, rule)).toMatchObject(warning('package-info.class', '`mvn clean package`'));
});

test("in a plain library, only Micronaut's own annotations draw the warning", async () => {
  expect(await warningsOf(library, { add: '@Singleton', on: 't.Plain' })).toEqual([]);
  expect(await warningsOf(library, { add: '@Introspected', on: 't.Plain' })).toMatchObject(
    warning('Plain.class', 'Introspected(classes = t.Plain.class)'),
  );
});

test('generated code counts for the libraries of its application, and not for another application', async () => {
  const generated = entriesWhere(isGenerated, 'WEB-INF/classes/');
  const lib = { name: 'WEB-INF/lib/lib.jar', content: library };
  const rule = { add: '@A', on: 't.Base#field' };
  expect(await warningsOf(craftZip([...generated, lib]), rule)).toMatchObject(warning('$Bean$Definition', 't.Base'));
  const wars = [
    { name: 'a.war', content: craftZip(generated) },
    { name: 'b.war', content: craftZip([lib]) },
  ];
  expect(await warningsOf(craftZip(wars), rule)).toEqual([]);
});
