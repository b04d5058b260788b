import { basename, delimiter, join } from 'node:path';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { check, rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { jarOf } from '../../support/maven/maven.js';
import { expectSameIndexes, javacWith } from '../../support/compilers/processors.js';
import { craftZip, rawEntries } from '../../support/zip.js';

const versions = { '2.7.18': '5.3.31', '3.5.16': '6.2.19', '4.2.0': '7.1.0' };

const javacFor = (boot) =>
  javacWith(`spring-indexes-${boot}`, [
    ...['autoconfigure', 'autoconfigure-processor', ...(boot < '3' ? [] : ['loader'])].map(
      (name) => `org.springframework.boot:spring-boot-${name}:${boot}`,
    ),
    `org.springframework:spring-context-indexer:${versions[boot]}`,
    'jakarta.inject:jakarta.inject-api:2.0.1',
  ]);

const imports = [
  'java.lang.annotation',
  ...['boot', 'boot.autoconfigure', 'boot.autoconfigure.condition', 'context.annotation', 'stereotype'].map(
    (name) => `org.springframework.${name}`,
  ),
]
  .map((name) => `import ${name}.*;`)
  .join(' ');
const component = '@org.springframework.stereotype.Component';

describe.each(Object.keys(versions))('the processors of Spring Boot %s', (boot) => {
  const javac = javacFor(boot);

  test('write the same lines for the edited source', async () => {
    const named = boot < '3' ? '' : '@jakarta.inject.Named';
    const source = `package t; ${imports}
      @ConditionalOnClass(name = «"x.Gone"|{"org.springframework.A", "z.b", "Z.a"}») class Loosened {}
      «@ConditionalOnClass(String.class)|» class Freed {}
      @AutoConfiguration«|(after = Deep.In.class, beforeName = "x.Y")» @AutoConfigureAfter(Freed.class) class Ordered {}
      «|@AutoConfigureOrder(-3) @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)» class New {}
      @ConditionalOnBean(value = String.class«|, name = "a"») class ByName {}
      @ConditionalOnSingleCandidate(«String|Long».class) class Single {}
      @ConditionalOnProperty(«"a"|"b"») @ConditionalOnClass(Long.class) class Same {}
      «@Service|» class Dropped {}
      «@Service|» @Repository class Still {}
      «|@Controller ${named}» class Gained {}
      class Deep { static class In { «|@Service @ConditionalOnClass(In.class)» static class Most {} } «|@Service» class Inner {} }
      «|${component}» @Retention(RetentionPolicy.RUNTIME) @Inherited @interface Role {}
      @Role class Actor {} class Understudy extends Actor {}
      «|@Indexed» interface Api {} class Impl implements Api {}`;
    const rules = [
      { set: '@ConditionalOnClass(name = {"org.springframework.A", "z.b", "Z.a"})', on: 't.Loosened' },
      { remove: '@ConditionalOnClass', on: 't.Freed' },
      { set: '@AutoConfiguration(after = t.Deep.In.class, beforeName = "x.Y")', on: 't.Ordered' },
      { add: '@AutoConfigureOrder(-3)', on: 't.New' },
      { add: '@ConditionalOnWebApplication(type = SERVLET)', on: 't.New' },
      { set: '@ConditionalOnBean(name = "a")', on: 't.ByName' },
      { set: '@ConditionalOnSingleCandidate(Long.class)' },
      { set: '@ConditionalOnProperty("b")' },
      { remove: '@Service', on: ['t.Dropped', 't.Still'] },
      { add: '@org.springframework.stereotype.Controller', on: 't.Gained' },
      ...(named ? [{ add: named, on: 't.Gained' }] : []),
      { add: '@org.springframework.stereotype.Service', on: ['t.Deep$In$Most', 't.Deep$Inner'] },
      { add: '@ConditionalOnClass(t.Deep.In.class)', on: 't.Deep$In$Most' },
      { add: component, on: 't.Role' },
      { add: '@org.springframework.stereotype.Indexed', on: 't.Api' },
    ];
    const metadata = 'spring-autoconfigure-metadata.properties';
    expect(await expectSameIndexes(javac, source, rules)).toEqual([
      ...['ByName', 'Freed', 'Loosened', 'Ordered', 'Single'].map((name) => `${metadata} t.${name}`),
      ...['Actor', 'Deep$In$Most', 'Dropped', 'Gained', 'Understudy'].map((name) => `spring.components t.${name}`),
    ]);
  });

  test("check finds Boot's own JAR sound, until its conditions change without the file", async () => {
    const jar = jarOf(javac.jars(), 'spring-boot-autoconfigure');
    const staleIn = async (input) => (await check(input)).findings.filter(({ code }) => code === 'stale-index');
    expect(await staleIn(jar)).toEqual([]);
    for (const keepIndexes of [true, false]) {
      const output = temporary('out.jar');
      await rewrite(jar, { remove: '@ConditionalOnClass' }, { output, keepIndexes, classpath: javac.jars() });
      expect((await staleIn(output)).length > 0).toBe(keepIndexes);
    }
  });
});

describe.each(['3.5.16', '4.2.0'])('an application on Spring Boot %s', (boot) => {
  const javac = javacFor(boot);
  const java = (...args) => run(judge.tool('java'), ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', ...args]);
  const said = async (...args) => {
    const { stdout, stderr } = await java(...args);
    return /^beans: (.*)/m.exec(stdout)?.[1] ?? stdout + stderr;
  };
  const entriesOf = (folder, prefix = '') =>
    Object.entries(filesIn(folder)).map(([name, content]) => ({ name: prefix + name, content }));
  let library, classes, jars;

  const bootJar = (...folders) => {
    const launcher = 'Main-Class: org.springframework.boot.loader.launch.JarLauncher\nStart-Class: app.App\n';
    const loader = rawEntries(readFileSync(jarOf(javac.jars(), 'spring-boot-loader')))
      .filter(({ name }) => /^(org|META-INF\/services)\/.*[^/]$/.test(name))
      .map(({ name, content }) => ({ name, content: content() }));
    const nested = (path) => ({ name: `BOOT-INF/lib/${basename(path)}`, content: readFileSync(path), method: 0 });
    const entries = [
      { name: 'META-INF/MANIFEST.MF', content: `Manifest-Version: 1.0\n${launcher}` },
      ...loader,
      ...['BOOT-INF/', 'BOOT-INF/classes/', 'BOOT-INF/classes/app/'].map((name) => ({ name, method: 0 })),
      ...folders.flatMap((folder) => entriesOf(folder, 'BOOT-INF/classes/')),
      ...[library, ...jars].map(nested),
    ];
    return temporary('app.jar', craftZip(entries));
  };
  const edited = async (jar, rules, options) => {
    const output = temporary('edited.jar');
    return { ...(await rewrite(jar, rules, { output, ...options })), output };
  };

  beforeAll(async () => {
    jars = javac.jars().filter((jar) => !/processor|indexer|loader/.test(basename(jar)));
    const compiled = await javac.compile({
      'Extra.java': `package lib; ${imports} @AutoConfiguration @ConditionalOnClass(name = "x.Absent") public class Extra {}`,
      'Flag.java': `package lib; ${imports} @AutoConfiguration @ConditionalOnProperty("absent") public class Flag {}`,
    });
    const registration = {
      name: 'META-INF/spring/org.springframework.boot.autoconfigure.AutoConfiguration.imports',
      content: 'lib.Extra\nlib.Flag\n',
    };
    library = temporary('library.jar', craftZip([...entriesOf(compiled), registration]));
    classes = await javac.compile({
      'Plain.java': 'package app; public class Plain {}',
      'App.java': `package app; ${imports} @SpringBootApplication(proxyBeanMethods = false) public class App {
        @org.springframework.beans.factory.annotation.Value("old") String word;
        public static void main(String[] args) {
          var context = SpringApplication.run(App.class, args);
          System.out.println("beans: " + java.util.stream.Stream.of("lib.Extra", "lib.Flag", "plain")
            .filter(context::containsBean).toList() + " " + context.getBean(App.class).word);
        } }`,
    });
  });

  const loosen = { set: '@ConditionalOnClass(name = "java.lang.String")', on: 'lib.Extra' };
  const addBean = { add: component, on: 'app.Plain' };
  const changeProperty = { set: '@ConditionalOnProperty(matchIfMissing = true)', on: 'lib.Flag' };

  test('obeys a loosened @ConditionalOnClass in BOOT-INF/lib and a new component, under --strict', async () => {
    const { output } = await edited(bootJar(classes), [loosen, addBean, changeProperty], { strict: true });
    expect(await said('-jar', output)).toBe('[lib.Extra, lib.Flag, plain] old');
  });

  test('ignores both if the indexes are kept, but obeys a property condition, which draws no warning', async () => {
    const rules = [loosen, addBean, changeProperty];
    const { output, diagnostics } = await edited(bootJar(classes), rules, { keepIndexes: true });
    expect(await said('-jar', output)).toBe('[lib.Flag] old');
    expect(diagnostics.map(({ message }) => /the edit to (.*?) may/.exec(message)?.[1])).toEqual([
      'app.Plain',
      'lib.Extra',
    ]);
  });

  test('with AOT code, warns of the edits that are ignored and not of one that is obeyed', async () => {
    const [sources, resources, generated] = [folderWith({}), folderWith({}), folderWith({})];
    const classpath = [classes, library, ...jars];
    const processor = 'org.springframework.boot.SpringApplicationAotProcessor';
    const args = ['app.App', sources, resources, generated, 'test', 'app'];
    expect(await java('-cp', classpath.join(delimiter), processor, ...args)).toMatchObject({ code: 0 });
    const texts = Object.keys(filesIn(sources)).map((path) => [path, readFileSync(join(sources, path), 'utf8')]);
    const jar = bootJar(classes, await judge.compile(Object.fromEntries(texts), { classpath }));

    const changeValue = { set: '@org.springframework.beans.factory.annotation.Value("new")', on: 'app.App#word' };
    const { output, diagnostics } = await edited(jar, [loosen, addBean, changeValue]);
    expect(diagnostics).toMatchObject([
      { code: 'stale-index', message: expect.stringMatching(/edit to app.Plain, lib.Extra may .*AOT/) },
    ]);
    expect(await said('-Dspring.aot.enabled=true', '-jar', output)).toBe('[] new');
    expect(await said('-Dspring.aot.enabled=false', '-jar', output)).toBe('[lib.Extra, plain] new');
  });
});
