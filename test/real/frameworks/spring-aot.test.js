// With Spring's AOT code, some values are still read at run time. Those must draw no warning.
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { java } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';

const classpath = fetchJars('spring-data-jpa', [
  'org.springframework.boot:spring-boot-starter-data-jpa:4.2.0',
  'com.h2database:h2:2.3.232',
]);
const sources = {
  'app/Item.java': `import jakarta.persistence.*; @Entity @Table(name = "old") public class Item { @Id long id = 1;
    @Column(name = "old") String name = "n"; @OneToMany(fetch = FetchType.LAZY) List<Item> parts;
    @org.hibernate.annotations.ColumnDefault("1") @Column(insertable = false) int size; }`,
  'app/Items.java':
    'public interface Items extends org.springframework.data.jpa.repository.JpaRepository<Item, Long> { Item findByName(String name); }',
  'app/Job.java': `@org.springframework.stereotype.Component public class Job { static int calls;
    @org.springframework.cache.annotation.Cacheable("c") public int count() { return ++calls; }
    @org.springframework.transaction.annotation.Transactional public boolean isReadOnly() {
      return org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly(); } }`,
  'app/App.java': `@org.springframework.cache.annotation.EnableCaching @org.springframework.boot.autoconfigure.SpringBootApplication public class App {
    @org.springframework.context.annotation.Bean public org.springframework.cache.CacheManager caches() { return new org.springframework.cache.concurrent.ConcurrentMapCacheManager(); }
    public static void main(String[] a) { try (var context = org.springframework.boot.SpringApplication.run(App.class)) {
      var items = context.getBean(Items.class); var job = context.getBean(Job.class); items.save(new Item());
      var stored = context.getBean(org.springframework.jdbc.core.JdbcTemplate.class).queryForObject("select title from fresh", String.class);
      var found = items.findByName("n");
      System.out.println("got " + List.of(stored, found.size, org.hibernate.Hibernate.isInitialized(found.parts), job.count(), job.count(), job.isReadOnly())); } } }`,
};

test("JPA's mappings and the values of transactions and caches are obeyed, under --strict", async () => {
  const classes = await judge.compile(sources, { classpath, options: ['-parameters'] });
  const [written, resources, proxies] = [folderWith({}), folderWith({}), folderWith({})];
  const processor = 'org.springframework.boot.SpringApplicationAotProcessor';
  await java(
    '-cp',
    [classes, ...classpath].join(delimiter),
    processor,
    'app.App',
    written,
    resources,
    proxies,
    'test',
    'app',
  );
  const texts = Object.entries(filesIn(written)).map(([path, text]) => [path, String(text)]);
  const generated = await judge.compile(Object.fromEntries(texts), { classpath: [classes, proxies, ...classpath] });
  const app = folderWith(Object.assign({}, ...[classes, resources, proxies, generated].map(filesIn)));

  const rules = [
    { set: '@Table(name = "fresh")' },
    { set: '@Column(name = "title")', on: 'app.Item#name' },
    { set: '@OneToMany(fetch = EAGER)' },
    { set: '@ColumnDefault("7")' },
    { set: '@org.springframework.cache.annotation.Cacheable(condition = "false")' },
    { set: '@org.springframework.transaction.annotation.Transactional(readOnly = true)' },
  ];
  const output = temporary('edited');
  await rewrite(app, rules, { classpath, output, strict: true });
  expect(await java('-Dspring.aot.enabled=true', '-cp', [output, ...classpath].join(delimiter), 'app.App')).toContain(
    'got [n, 7, true, 1, 2, true]',
  );
  const { diagnostics } = await rewrite(app, { set: '@Entity(name = "Thing")' }, { classpath, dryRun: true });
  expect(diagnostics).toMatchObject([{ code: 'stale-index' }]);
});
