// Traces in a class's own code, in woven code, in a descriptor and in a cache.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { java, runMain } from '../../support/indexed-jar.js';
import { jdkOfAtLeast } from '../../support/jdks.js';
import { judge } from '../../support/judge.js';
import { fetchJars, jarOf } from '../../support/maven/maven.js';
import { folder as smallApp, rule } from '../../support/small-app.js';
import { expectJudged } from './judged.js';

describe('a JAX-WS client that CXF generated', () => {
  const parts = [
    'rt-frontend-jaxws',
    'rt-transports-http',
    'tools-wsdlto-frontend-jaxws',
    'tools-wsdlto-databinding-jaxb',
  ];
  const classpath = fetchJars(
    'cxf',
    parts.map((part) => `org.apache.cxf:cxf-${part}:4.2.4`),
  );
  const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:t="urn:shop" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" targetNamespace="urn:shop">
    <portType name="Orders"/>
    <binding name="Soap" type="t:Orders"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/></binding>
    <service name="Shop"><port name="Only" binding="t:Soap"><soap:address location="urn:never-called"/></port></service></definitions>`;
  const [old, next] = ['old.wsdl', 'new.wsdl'].map((name) => `file:${temporary(name, wsdl)}`);
  const main =
    'class Main { public static void main(String[] a) { System.out.println(new g.Shop().getWSDLDocumentLocation()); } }';
  const build = async (location) => {
    const sources = folderWith({});
    await java(
      '-cp',
      classpath.join(delimiter),
      'org.apache.cxf.tools.wsdlto.WSDLToJava',
      '-p',
      'g',
      '-d',
      sources,
      location,
    );
    const generated = Object.entries(filesIn(sources)).map(([name, text]) => [
      name,
      String(text).slice(text.indexOf('package ')),
    ]);
    return judge.compile({ ...Object.fromEntries(generated), 't/Main.java': main }, { classpath });
  };
  const edit = { build, classpath, source: `«${old}¦${next}»` };
  const set = `@WebServiceClient(wsdlLocation = "${next}")`;

  test('has the location in its code too', () => expectJudged({ ...edit, rules: { set }, warns: ['stale-code'] }));
  test('which --constants cures', () => expectJudged({ ...edit, rules: { set, constants: true } }));
});

const weavers = [
  {
    name: 'Hibernate',
    artifacts: ['org.hibernate.orm:hibernate-core:7.4.17.Final'],
    async weave(classes, classpath) {
      const tool = await judge.compile(
        `import java.nio.file.*; class Main { public static void main(String[] a) throws Exception {
           var enhancer = new org.hibernate.bytecode.internal.bytebuddy.BytecodeProviderImpl().getEnhancer(new org.hibernate.bytecode.enhance.spi.DefaultEnhancementContext());
           Files.write(Path.of(a[0]), enhancer.enhance("t.Pet", Files.readAllBytes(Path.of(a[0])))); } }`,
        { classpath },
      );
      await java('-cp', [tool, classes, ...classpath].join(delimiter), 't.Main', join(classes, 't/Pet.class'));
    },
  },
  {
    name: 'EclipseLink',
    artifacts: ['org.eclipse.persistence:org.eclipse.persistence.jpa:5.0.1'],
    weave: (classes, classpath) =>
      java(
        '-cp',
        [classes, ...classpath].join(delimiter),
        'org.eclipse.persistence.tools.weaving.jpa.StaticWeave',
        classes,
        classes,
      ),
  },
];

describe.each(weavers)('an entity that $name has woven', ({ name, artifacts, weave }) => {
  const classpath = fetchJars(`${name}-weaver`, [...artifacts, 'com.h2database:h2:2.3.232']);
  const unit = `<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.2"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_2.xsd"><persistence-unit name="pets"><class>t.Pet</class><properties>
    <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:pets;DB_CLOSE_DELAY=-1"/>
    <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
    <property name="eclipselink.weaving" value="static"/><property name="eclipselink.logging.level" value="off"/>
  </properties></persistence-unit></persistence>`;
  const build = async (source) => {
    const classes = await judge.compile({ 't/Pet.java': source }, { classpath });
    mkdirSync(join(classes, 'META-INF'));
    writeFileSync(join(classes, 'META-INF/persistence.xml'), unit);
    await weave(classes, classpath);
    return classes;
  };
  const pet = (onNote) => `import jakarta.persistence.*;
    @Entity public class Pet { @Id long id = 1; ${onNote} String note = "first"; public void write(String text) { note = text; } }
    class Main { public static void main(String[] a) { try (var pets = Persistence.createEntityManagerFactory("pets")) {
      pets.runInTransaction(manager -> manager.persist(new Pet()));
      pets.runInTransaction(manager -> manager.find(Pet.class, 1L).write("second"));
      System.out.println(pets.createEntityManager().createNativeQuery("select column_name from information_schema.columns where table_name = 'PET' order by 1").getResultList());
      System.out.println(pets.createEntityManager().createNativeQuery("select * from Pet").getResultList().stream().map(row -> row instanceof Object[] all ? Arrays.toString(all) : row).toList());
    } catch (RuntimeException e) { System.out.println(e.getClass()); } } }`;

  test('misses a field that becomes persistent', () =>
    expectJudged({
      build,
      classpath,
      source: pet('«@Transient¦»'),
      rules: { remove: 'Transient' },
      warns: ['stale-code'],
    }));
  test("takes a column's new name", () =>
    expectJudged({
      build,
      classpath,
      source: pet('@Column(name = «"old"¦"remark"»)'),
      rules: { set: '@Column(name = "remark")' },
    }));
});

test('Plexus goes by the hint in its components.xml', async () => {
  const classpath = fetchJars('plexus', [
    'org.apache.maven.doxia:doxia-module-xhtml:1.11.1',
    'org.codehaus.plexus:plexus-component-annotations:2.1.0',
  ]);
  const main = await judge.compile(
    `class Main { public static void main(String[] a) throws Exception {
       System.out.println(new org.codehaus.plexus.DefaultPlexusContainer().lookupMap(org.apache.maven.doxia.parser.Parser.class).keySet()); } }`,
    { classpath },
  );
  const [jar, output] = [jarOf(classpath, 'doxia-module-xhtml'), temporary('doxia.jar')];
  const { diagnostics } = await rewrite(
    jar,
    { set: '@Component(hint = "page")', on: 'XhtmlParser' },
    { classpath, output },
  );
  expect(diagnostics).toMatchObject([{ code: 'stale-index', source: expect.stringMatching(/components\.xml$/) }]);
  expect(await runMain([main, output, ...classpath.filter((each) => each !== jar)])).toBe('[xhtml]');
});

test('an AOT cache in the input, or beside it, draws a warning, and the JVM never reads the edit from it', async () => {
  const newJava = jdkOfAtLeast(25).tool('java');
  const app = folderWith({ 'app.jar': readFileSync(await judge.jar(smallApp, '--main-class', 't.Main')) });
  const [jar, cache] = ['app.jar', 'app.aot'].map((name) => join(app, name));
  await run(newJava, [`-XX:AOTCacheOutput=${cache}`, '-jar', jar]);
  const warning = (source) => [{ code: 'stale-index', source: expect.stringContaining(source) }];

  expect((await rewrite(await judge.jar(app), rule)).diagnostics).toMatchObject(warning('!/app.aot'));
  expect((await rewrite(jar, rule, { inPlace: true, dryRun: true })).diagnostics).toMatchObject(warning(cache));
  expect((await rewrite(app, rule, { inPlace: true })).diagnostics).toMatchObject(warning(cache));
  // With this mode, a JDK that does notice the change refuses to start.
  const { stdout } = await run(newJava, ['-XX:AOTMode=on', `-XX:AOTCache=${cache}`, '-jar', jar]);
  expect(stdout).not.toContain('a new value');
  expect((await run(newJava, ['-jar', jar])).stdout).toBe('a new value');
});
