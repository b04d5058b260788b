// Each reader that an agent's edit draws no word for must be seen to obey one, and the warnings must be seen to be true.
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { java } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';
import { jarsOf } from '../../support/maven/artifacts.js';
import { fetchJars } from '../../support/maven/maven.js';
import { sideOf } from '../../support/twin.js';

const h2 = 'com.h2database:h2:2.3.232';
const spring = [
  'org.springframework.cloud:spring-cloud-starter-openfeign:4.3.0',
  'org.springframework.security:spring-security-config:6.5.0',
  'org.springframework:spring-jdbc:6.2.7',
  'jakarta.inject:jakarta.inject-api:2.0.1',
  h2,
];
const jersey = ['org.glassfish.jersey.core:jersey-server:3.1.11', 'org.glassfish.jersey.inject:jersey-hk2:3.1.11'];

const main = (body) => `class Main { public static void main(String[] a) throws Exception { ${body} } }`;
const say = (expression) => `System.out.println("got " + ${expression});`;
const ofSpring = `import org.springframework.context.annotation.*;`;
const inContext = (body) => main(`try (var context = new AnnotationConfigApplicationContext(App.class)) { ${body} }`);
const askJersey =
  main(`var config = new org.glassfish.jersey.server.ResourceConfig().packages("t").register(org.glassfish.jersey.server.filter.RolesAllowedDynamicFeature.class);
  var request = new org.glassfish.jersey.server.ContainerRequest(java.net.URI.create("/"), java.net.URI.create("/new"), "GET", null, new org.glassfish.jersey.internal.MapPropertiesDelegate(), null);
  ${say('new org.glassfish.jersey.server.ApplicationHandler(config).apply(request).get().getStatus()')}`);
const entity = `import jakarta.persistence.*; @Entity @Table(name = «"old"¦"fresh"») class Row { @Id long id; }
  ${main(`try (var rows = Persistence.createEntityManagerFactory("rows")) {
    ${say(`rows.createEntityManager().createNativeQuery("select table_name from information_schema.tables where table_schema = 'PUBLIC'").getResultList()`)} }`)}`;
const persistenceXml = {
  'META-INF/persistence.xml': `<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.2"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_2.xsd"><persistence-unit name="rows"><class>t.Row</class><properties>
    <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:rows;DB_CLOSE_DELAY=-1"/>
    <property name="jakarta.persistence.schema-generation.database.action" value="create"/></properties></persistence-unit></persistence>`,
};

test.each([
  {
    name: 'Jackson, Gson, JAXB and Hibernate Validator',
    classpath: () => [
      ...jarsOf('jackson'),
      ...jarsOf('validator'),
      ...fetchJars('binders', ['com.google.code.gson:gson:2.13.1', 'org.glassfish.jaxb:jaxb-runtime:4.0.9']),
    ],
    source: `class User {
        @com.fasterxml.jackson.annotation.JsonProperty(«"a"¦"b"») @com.google.gson.annotations.SerializedName(«"a"¦"b"»)
        @jakarta.xml.bind.annotation.XmlElement(name = «"a"¦"b"») @jakarta.validation.constraints.Size(max = «9¦1»)
        @org.hibernate.validator.constraints.Length(max = «9¦1») public String name = "name"; }
      ${main(`var xml = new java.io.StringWriter(); jakarta.xml.bind.JAXB.marshal(new User(), xml);
        ${say(`new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(new User()) + new com.google.gson.Gson().toJson(new User()) + xml.toString().contains("<b>") +
          jakarta.validation.Validation.buildDefaultValidatorFactory().getValidator().validate(new User()).size()`)}`)}`,
    rules: [
      'JsonProperty("b")',
      'SerializedName("b")',
      'XmlElement(name = "b")',
      'Size(max = 1)',
      'Length(max = 1)',
    ].map((text) => ({ set: `@${text}` })),
  },
  {
    name: 'Hibernate',
    classpath: () => fetchJars('Hibernate-weaver', ['org.hibernate.orm:hibernate-core:7.4.17.Final', h2]),
    source: entity,
    files: persistenceXml,
    rules: { set: '@Table(name = "fresh")' },
  },
  {
    name: 'EclipseLink',
    classpath: () => fetchJars('EclipseLink-weaver', ['org.eclipse.persistence:org.eclipse.persistence.jpa:5.0.1', h2]),
    source: entity,
    files: persistenceXml,
    rules: { set: '@Table(name = "fresh")' },
    warns: true,
  },
  {
    name: 'Weld',
    classpath: () => fetchJars('weld', ['org.jboss.weld.se:weld-se-core:6.0.4.Final', 'io.smallrye:jandex:3.6.0']),
    source: `import jakarta.enterprise.inject.*;
      @jakarta.enterprise.context.Dependent class Maker { «¦@Produces» UUID make() { return null; } }
      ${main(`try (var weld = jakarta.enterprise.inject.se.SeContainerInitializer.newInstance().initialize()) { ${say('weld.select(UUID.class).isResolvable()')} }`)}`,
    files: { 'META-INF/beans.xml': '' },
    rules: { add: '@jakarta.enterprise.inject.Produces', on: 't.Maker#make' },
  },
  {
    name: 'Tomcat',
    classpath: () => fetchJars('tomcat', ['org.apache.tomcat.embed:tomcat-embed-core:11.0.29']),
    source: {
      't/Page.java': `import jakarta.servlet.annotation.*; «¦@ServletSecurity(@HttpConstraint(ServletSecurity.EmptyRoleSemantic.DENY))»
        public class Page extends jakarta.servlet.http.HttpServlet {}
        ${main(`try { var tomcat = new org.apache.catalina.startup.Tomcat();
          tomcat.setBaseDir(a[0]); tomcat.setPort(0); tomcat.getConnector().setProperty("address", "127.0.0.1"); tomcat.setAddDefaultWebXmlToWebapp(false);
          var context = tomcat.addWebapp("", a[0]); tomcat.addServlet(context, "page", "t.Page"); context.addServletMappingDecoded("/", "page"); tomcat.start();
          var url = java.net.URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort()).toURL();
          ${say('((java.net.HttpURLConnection) url.openConnection(java.net.Proxy.NO_PROXY)).getResponseCode()')}
          } finally { Runtime.getRuntime().halt(0); }`)}`,
    },
    rules: { add: '@jakarta.servlet.annotation.ServletSecurity(@HttpConstraint(DENY))', on: 't.Page' },
  },
  {
    name: 'Jersey',
    classpath: () => fetchJars('jersey', jersey),
    source: {
      't/Page.java': `import jakarta.ws.rs.*; @Path(«"old"¦"new"») public class Page { «¦@jakarta.annotation.security.DenyAll» @GET public String get() { return ""; } } ${askJersey}`,
    },
    rules: [{ set: '@Path("new")' }, { add: '@jakarta.annotation.security.DenyAll', on: 't.Page#get' }],
  },
  {
    name: "Jersey's scan",
    destination: 'overlay',
    classpath: () => fetchJars('jersey', jersey),
    source: {
      't/Gate.java': `import jakarta.ws.rs.container.*; «@jakarta.ws.rs.ext.Provider¦» @PreMatching public class Gate implements ContainerRequestFilter {
        public void filter(ContainerRequestContext request) { request.abortWith(jakarta.ws.rs.core.Response.status(403).build()); } } ${askJersey}`,
    },
    rules: { remove: 'Provider' },
    warns: true,
  },
  {
    name: 'Spring, with its security, caches, transactions and events',
    classpath: () => fetchJars('spring-readers', spring),
    source: `${ofSpring} import org.springframework.cache.annotation.*; import org.springframework.transaction.annotation.*;
      import org.springframework.boot.context.properties.*; import org.springframework.security.access.prepost.*;
      @ConfigurationProperties(«"java.runtime"¦"java.vm"») class Settings { String name; public void setName(String given) { name = given; } }
      class Job { static int calls;
        «¦@jakarta.annotation.security.DenyAll» public void denied() {}
        «¦@PreAuthorize("false")» public void guarded() {}
        @Cacheable(value = "c", condition = «"true"¦"false"») public int count() { return ++calls; }
        @Transactional(readOnly = «false¦true») public boolean isReadOnly() { return org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly(); }
        «¦@org.springframework.context.event.EventListener» public void hear(UUID event) { calls += 100; } }
      @Configuration @EnableCaching @EnableTransactionManagement @ConfigurationPropertiesScan
      @org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity(jsr250Enabled = true) class App {
        @Bean Job job() { return new Job(); }
        @Bean org.springframework.cache.CacheManager caches() { return new org.springframework.cache.concurrent.ConcurrentMapCacheManager(); }
        @Bean org.springframework.transaction.PlatformTransactionManager transactions() {
          return new org.springframework.jdbc.support.JdbcTransactionManager(new org.springframework.jdbc.datasource.DriverManagerDataSource("jdbc:h2:mem:")); }
        static boolean fails(Runnable call) { try { call.run(); return false; } catch (RuntimeException e) { return true; } } }
      ${inContext(`var job = context.getBean(Job.class); context.publishEvent(UUID.randomUUID());
        ${say('List.of(App.fails(job::denied), App.fails(job::guarded), job.count(), job.count(), job.isReadOnly(), context.getBean(Settings.class).name)')}`)}`,
    rules: [
      { set: '@ConfigurationProperties("java.vm")' },
      { add: '@jakarta.annotation.security.DenyAll', on: 't.Job#denied' },
      { add: '@PreAuthorize("false")', on: 't.Job#guarded' },
      { set: '@Cacheable(condition = "false")' },
      { set: '@Transactional(readOnly = true)' },
      { add: '@org.springframework.context.event.EventListener', on: 't.Job#hear' },
    ],
  },
  {
    name: "Spring's scan, of a name",
    classpath: () => fetchJars('spring-readers', spring),
    source: `${ofSpring} @jakarta.inject.Named(«"old"¦"new"») class Store {} @Configuration @ComponentScan class App {}
      ${inContext(say('context.getBeanNamesForType(Store.class)[0]'))}`,
    rules: { set: '@jakarta.inject.Named("new")' },
    warns: true,
  },
  {
    name: "Spring's scan, of a Feign client",
    classpath: () => fetchJars('spring-readers', spring),
    source: `${ofSpring} import org.springframework.cloud.openfeign.*;
      @FeignClient(name = "stock", path = «"old"¦"new"») interface Stock {} @Configuration @EnableFeignClients class App {}
      ${inContext(say('context.getBeanFactory().getBeanDefinition("t.Stock").getPropertyValues().get("path")'))}`,
    rules: { set: '@FeignClient(path = "new")' },
    warns: true,
  },
])('$name', async ({ classpath: fetch, source, files = {}, rules, destination = 'agent', warns = false }) => {
  const classpath = fetch();
  const build = async (side) => {
    const classes = await judge.compile(sideOf(source, side), { classpath });
    return judge.jar(folderWith({ ...filesIn(classes), ...files }));
  };
  const answerOf = async (jars, ...flags) =>
    /^got .*/m.exec(
      await java(...flags, '-cp', [...jars, ...classpath].join(delimiter), 't.Main', folderWith({ 'webapps/': '' })),
    )?.[0];

  const [before, rebuilt] = [await build(0), await build(1)];
  const { written, diagnostics } = await rewrite(before, rules, { classpath, [destination]: temporary('patch.jar') });
  const [old, wanted] = await Promise.all([answerOf([before]), answerOf([rebuilt])]);
  const got = await (destination === 'agent'
    ? answerOf([before], `-javaagent:${written}=strict`)
    : answerOf([written, before]));

  expect(wanted).not.toBe(old);
  expect(got).toBe(warns ? old : wanted);
  expect(diagnostics.filter(({ code }) => code !== 'classpath-only')).toMatchObject(
    warns ? [{ severity: 'warning', code: `${destination}-unseen` }] : [],
  );
});
