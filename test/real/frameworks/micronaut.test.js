// What Micronaut's processor generates, and what a program then reads from it.
import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { defineCompiler } from '../../support/compilers/compiler.js';
import { temporary } from '../../support/files.js';
import { runMain } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';

const micronaut = defineCompiler({
  name: 'Micronaut',
  artifacts: ['io.micronaut:micronaut-inject-java:4.10.15'],
  extension: 'java',
  main: 'com.sun.tools.javac.Main',
  args: ({ classpath, output, files }) => ['-processorpath', classpath, '-cp', classpath, '-d', output, ...files],
});
const classpath = micronaut.jars();

const library = {
  'lib/A.java': '@Retention(RUNTIME) public @interface A { String value(); }',
  'lib/Meta.java': '@Retention(RUNTIME) @A("old") public @interface Meta {}',
  'lib/Dto.java': '@A("old") public class Dto {}',
  'lib/Imported.java': '@A("old") public class Imported {}',
  'lib/Made.java': '@A("old") public class Made {}',
  'lib/Row.java': 'public class Row { @A("old") public int getId() { return 0; } }',
  'lib/Base.java': `@A("old") public class Base { @A("old") @io.micronaut.context.annotation.Executable public void call() {} }`,
  'lib/Plain.java': '@A("old") public class Plain {}',
};
const source = (more = '') => `package t; import lib.*; import jakarta.inject.*; import io.micronaut.context.*;
  import io.micronaut.context.annotation.*; import io.micronaut.core.annotation.*; import io.micronaut.core.beans.*;
  @Singleton @A("old") class Own { @A("old") static class Inner {} } @Singleton class Sub extends Base {}
  @Singleton @Meta class Marked {} @Introspected class Entity extends Row {}
  @Introspected(classes = Dto.class) @Import(classes = Imported.class) class Holder {}
  @Factory class Maker { @Singleton Made make() { return new Made(); } } ${more}
  class Main {
    static void show(String what, AnnotationMetadata read) { System.out.println(what + "=" + read.stringValue(A.class).orElse("none")); }
    public static void main(String[] a) { try (var context = ApplicationContext.builder().deduceEnvironment(false).start()) {
      for (var type : new Class<?>[] { Own.class, Own.Inner.class, Sub.class, Marked.class, Imported.class, Made.class, Plain.class })
        context.findBeanDefinition(type).ifPresent(bean -> show("bean " + type.getSimpleName(), bean));
      for (var type : new Class<?>[] { Dto.class, Plain.class })
        BeanIntrospector.SHARED.findIntrospection(type).ifPresent(found -> show("introspection " + type.getSimpleName(), found));
      show("call", context.getBeanDefinition(Sub.class).getRequiredMethod("call"));
      show("id", BeanIntrospection.getIntrospection(Entity.class).getProperty("id").get()); } } }`;

const libraryClasses = await judge.compile(library, { classpath });
const build = (classes, more) => micronaut.compile(source(more), { classpath: [classes] });
const readingsOf = async (...folders) => (await runMain([...folders, ...classpath])).split(/\r?\n/);

// One folder for both, as in a shaded JAR.
const application = await build(libraryClasses);
cpSync(libraryClasses, application, { recursive: true });
const before = await readingsOf(application);

async function edit(classes, rules) {
  const output = temporary('edited');
  return { output, ...(await rewrite(classes, rules, { classpath, output })) };
}
const renew = (on) => ({ set: '@lib.A("new")', on });

describe('annotations that are in generated code', () => {
  const copies = [
    ['t.Own', '$Own$Definition', 'bean Own'],
    ['lib.Meta', '$Marked$Definition', 'bean Marked'],
    ['lib.Imported', '$Holder$Imported0$Definition', 'bean Imported'],
    ['lib.Made', '$Maker$Make0$Definition', 'bean Made'],
    ['lib.Dto', '$lib_Dto$Introspection', 'introspection Dto'],
    ['lib.Base#call()', '$Sub$Definition', 'call'],
    ['lib.Row#getId()', '$Entity$Introspection', 'id'],
  ];

  test.each(copies)('an edit of %s draws a warning at %s', async (on, generated) => {
    expect((await edit(application, renew(on))).diagnostics).toMatchObject([
      { code: 'stale-index', source: expect.stringContaining(generated) },
    ]);
  });

  test('the program indeed reads the old values', async () => {
    const { output } = await edit(application, renew(copies.map(([on]) => on)));
    expect(await readingsOf(output)).toEqual(expect.arrayContaining(copies.map(([, , what]) => `${what}=old`)));
  });

  test('and the new ones once it is compiled against the edited library, as the warning advises', async () => {
    const inLibrary = copies.filter(([on]) => on.startsWith('lib.'));
    const { output, diagnostics } = await edit(libraryClasses, renew(inLibrary.map(([on]) => on)));
    expect(diagnostics).toEqual([]);
    expect(await readingsOf(await build(output), output)).toEqual(
      expect.arrayContaining(inLibrary.map(([, , what]) => `${what}=new`)),
    );
  });
});

test('annotations that are in no generated code draw no warning', async () => {
  expect(before).toContain('bean Sub=none');
  expect((await edit(application, renew(['lib.Plain', 'lib.Base', 't.Own$Inner']))).diagnostics).toEqual([]);
});

test.each([
  ['@jakarta.inject.Singleton', 'bean Plain=old'],
  ['@io.micronaut.core.annotation.Introspected', 'introspection Plain=old'],
])('a new %s is ignored until the annotation in the warning is pasted', async (add, reading) => {
  const { output, diagnostics } = await edit(application, { add, on: 'lib.Plain' });
  expect(diagnostics).toMatchObject([{ code: 'stale-index' }]);
  expect(await readingsOf(output)).toEqual(before);
  expect(before).not.toContain(reading);

  const [, pasted] = /`(@.*)`/.exec(diagnostics[0].message);
  const edited = (await edit(libraryClasses, { add, on: 'lib.Plain' })).output;
  expect(await readingsOf(await build(edited, `${pasted} class Pasted {}`), edited)).toContain(reading);
});
