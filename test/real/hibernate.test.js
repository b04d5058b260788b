// Hibernate ORM scans an indexed JAR for entities, and makes their tables in H2.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { editedJar, indexedJar, runMain } from '../support/indexed-jar.js';
import { judge } from '../support/judge.js';
import { fetchJars } from '../support/maven.js';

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
const columnsOf = async (path) => /^\[.*\]/m.exec(await runMain([path, ...classpath]))?.[0];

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
