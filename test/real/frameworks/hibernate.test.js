// Hibernate ORM scans an indexed JAR for entities, and makes their tables in H2.
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect, rewrite } from '../../../src/index.ts';
import { cli } from '../../support/cli.js';
import { temporary } from '../../support/files.js';
import { editedJar, indexedJar, runMain } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';
import { fetchJars, jarOf } from '../../support/maven/maven.js';

const classpath = fetchJars('hibernate-orm', [
  'org.hibernate.orm:hibernate-core:7.4.17.Final',
  'org.hibernate.orm:hibernate-scan-jandex:7.4.17.Final',
  'com.h2database:h2:2.3.232',
]);
const classes = await judge.compile(
  `import jakarta.persistence.*;
   @Entity @Table(name = "OLD_TABLE") class Person { @Id long id; @Column(name = "OLD_NAME") String name; String secret; }
   class Added { long id; } @Entity class Removed { @Id long id; }
   class Main { public static void main(String[] a) {
     try (var factory = Persistence.createEntityManagerFactory("unit"); var manager = factory.createEntityManager()) {
       System.out.println(manager.createNativeQuery("select table_name || '.' || column_name " +
         "from information_schema.columns where table_schema = 'PUBLIC' order by 1").getResultList()); } } }`,
  { classpath },
);
mkdirSync(join(classes, 'META-INF'));
writeFileSync(
  join(classes, 'META-INF/persistence.xml'),
  `<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.2"><persistence-unit name="unit"><properties>
     <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:test"/>
     <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
   </properties></persistence-unit></persistence>`,
);
const jar = await indexedJar(classes);

const rules = [
  { set: '@Table(name = "PEOPLE")', on: 't.Person' },
  { set: '@Column(name = "FULL_NAME")', on: 't.Person#name' },
  { add: '@jakarta.persistence.Transient', on: 't.Person#secret' },
  { add: '@jakarta.persistence.Entity', on: 't.Added' },
  { add: '@jakarta.persistence.Id', on: 't.Added#id' },
  { remove: 'Entity', on: 't.Removed' },
];
const editedColumns = '[ADDED.ID, PEOPLE.FULL_NAME, PEOPLE.ID]';
const columnsOf = async (...paths) => /^\[.*\]/m.exec(await runMain([...paths, ...classpath]))?.[0];

test('the tables before the edit', async () => {
  expect(await columnsOf(jar)).toBe('[OLD_TABLE.ID, OLD_TABLE.OLD_NAME, OLD_TABLE.SECRET, REMOVED.ID]');
});

test('Hibernate obeys an edit of an indexed JAR', async () => {
  const { written, updates } = await editedJar(jar, rules, { classpath, strict: true });
  expect(updates).toMatchObject([{ source: expect.stringContaining('jandex.idx') }]);
  expect(await columnsOf(written)).toBe(editedColumns);
});

test('on its own it reads the classes, so it also obeys where the index is kept', async () => {
  const { written } = await editedJar(jar, rules, { classpath, keepIndexes: true });
  expect(await columnsOf(written)).toBe(editedColumns);
});

test("Keycloak's entities move from javax to jakarta in one command, and Hibernate maps them", async () => {
  const keycloak = fetchJars(
    'keycloak-entities',
    ['model-jpa', 'core', 'common', 'server-spi', 'server-spi-private'].map(
      (name) => `org.keycloak:keycloak-${name}:21.1.2`,
    ),
    { alone: true },
  );
  const [original, moved] = [jarOf(keycloak, 'keycloak-model-jpa'), temporary('moved.jar')];
  const libraries = [...keycloak.filter((path) => path !== original), ...classpath];
  const move = ['replace', original, '@javax.persistence.**', '@jakarta.persistence.**'];
  const result = await cli([...move, '-cp', libraries.join(delimiter), '--strict', '-o', moved]);
  expect(result, result.stderr).toMatchObject({ code: 0 });

  const listed = async (path, annotation) => (await inspect(path, { annotation })).annotations;
  const textsOf = async (path) => (await listed(path)).map(({ target, text }) => `${target} ${text}`);
  expect(await textsOf(moved)).toEqual(
    (await textsOf(original)).map((text) => text.replace(/(?<=[@ {(])javax(?=\.persistence\.)/g, 'jakarta')),
  );

  const entities = await listed(original, 'Entity');
  const main = await judge.compile(
    `import jakarta.persistence.*; import org.keycloak.models.jpa.entities.*;
     class Main { public static void main(String[] a) throws Exception {
       var unit = new PersistenceConfiguration("keycloak").property("jakarta.persistence.jdbc.url", "jdbc:h2:mem:test;NON_KEYWORDS=VALUE")
         .property("jakarta.persistence.schema-generation.database.action", "create");
       // Three of the named queries compare an entity with a string, which this Hibernate refuses.
       unit.property("hibernate.query.startup_check", "false");
       for (var name : "${entities.map(({ target }) => target)}".split(",")) unit.managedClass(Class.forName(name));
       try (var factory = unit.createEntityManagerFactory()) {
         System.out.println("entities: " + factory.getMetamodel().getEntities().size());
         if (factory.getMetamodel().getEntities().isEmpty()) return;
         factory.runInTransaction(manager -> {
           var realm = new RealmEntity(); realm.setId("1"); realm.setName("shop");
           realm.setEventsListeners(new HashSet<>(Set.of("audit"))); manager.persist(realm); });
         factory.runInTransaction(manager -> {
           var id = manager.createNamedQuery("getRealmIdByName").setParameter("name", "shop").getSingleResult();
           System.out.println("listeners: " + manager.find(RealmEntity.class, id).getEventsListeners()); }); } } }`,
    { classpath: [moved, ...libraries] },
  );
  // A move leaves code, and this one class implements an interface of javax.persistence. A stand-in goes before it.
  const converter = await judge.compile(
    {
      'org/keycloak/models/jpa/converter/MapStringConverter.java': `
        public class MapStringConverter implements jakarta.persistence.AttributeConverter<Map<String, String>, String> {
          public String convertToDatabaseColumn(Map<String, String> map) { throw new UnsupportedOperationException(); }
          public Map<String, String> convertToEntityAttribute(String text) { throw new UnsupportedOperationException(); } }`,
    },
    { classpath },
  );
  expect(entities).toHaveLength(57);
  expect(await runMain([main, converter, original, ...libraries])).toContain('entities: 0');
  expect(await runMain([main, converter, moved, ...libraries])).toContain(
    `entities: ${entities.length}\nlisteners: [audit]`,
  );
});

test('it obeys an overlay but for a new entity, as the warning says', async () => {
  const { written, diagnostics } = await rewrite(jar, rules, { classpath, overlay: temporary('patch.jar') });
  expect(diagnostics.find(({ severity }) => severity === 'warning')).toMatchObject({
    code: 'overlay-unseen',
    message: expect.stringContaining('@Entity on t.Added may'),
  });
  expect(await columnsOf(written, jar)).toBe('[PEOPLE.FULL_NAME, PEOPLE.ID]');
});
