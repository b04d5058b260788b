// Annotation processors and compiler plugins, each with an edit that it misses or that we carry into its output.
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defineCompiler } from '../../support/compilers/compiler.js';
import { javacWith } from '../../support/compilers/processors.js';
import { fetchJars } from '../../support/maven/maven.js';
import { twin } from '../../support/twin.js';
import { expectJudged, printing } from './judged.js';

const judgedWith = (javac, edit) => expectJudged({ build: javac.compile, classpath: javac.jars(), ...edit });
const jackson = 'com.fasterxml.jackson.core:jackson-databind:2.23.0';
const inJson = (value) => `new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(${value})`;
const ofJackson = 'import com.fasterxml.jackson.annotation.*;';

describe('AutoValue', () => {
  const compiler = javacWith('AutoValue', [
    ...['auto-value', 'auto-value-annotations'].map((name) => `com.google.auto.value:${name}:1.11.1`),
    jackson,
  ]);
  const user = (onName, onClass = '') =>
    printing(inJson('new AutoValue_User("n", 1)'), {
      User: `${ofJackson} import com.google.auto.value.AutoValue; @interface Nullable {}
        @AutoValue ${onClass} abstract class User { ${onName} abstract String name(); @JsonProperty abstract int age(); }`,
    });
  const on = 't.User#name';
  const rename = {
    source: user('@JsonProperty(«"old"¦"new"»)'),
    rules: { set: '@JsonProperty("new")', on, expect: 1 },
  };

  twin('set', rename.source, rename.rules, { compiler });
  twin('remove', user('«@JsonProperty("old")¦»'), { remove: 'JsonProperty', on }, { compiler });
  twin('add', user('«¦@JsonIgnore»'), { add: '@JsonIgnore', on }, { compiler });
  twin(
    'on the class',
    user('', '@AutoValue.CopyAnnotations @JsonRootName(«"old"¦"new"»)'),
    { set: '@JsonRootName("new")', on: 't.User' },
    { compiler },
  );

  test('Jackson reads the copy, and the report names it', async () => {
    const { changes } = await judgedWith(compiler, rename);
    expect(changes.map(({ target }) => target)).toEqual(['t.User#name()', 't.AutoValue_User#name()']);
  });

  test('the check for null is generated code', async () => {
    const source = {
      ...user('«¦@Nullable»'),
      ...printing(
        'new java.util.concurrent.FutureTask<>(() -> new AutoValue_User(null, 1)) {{ run(); }}.toString().contains("normally")',
        {},
      ),
    };
    await judgedWith(compiler, { source, rules: { add: '@t.Nullable', on }, warns: ['stale-code'] });
  });
});

describe('Immutables', () => {
  const compiler = javacWith('Immutables', ['org.immutables:value:2.12.2', jackson]);
  const user = (onName) =>
    printing(
      inJson(
        'new com.fasterxml.jackson.databind.ObjectMapper().disable(com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).readValue("{\\"name\\":\\"a\\",\\"old\\":\\"b\\",\\"new\\":\\"c\\"}", User.class)',
      ),
      {
        User: `${ofJackson} @org.immutables.value.Value.Immutable @com.fasterxml.jackson.databind.annotation.JsonDeserialize(as = ImmutableUser.class)
        interface User { ${onName} String name(); }`,
      },
    );
  const rules = { set: '@JsonProperty("new")', on: 't.User#name' };

  twin('the copies in the class, its builder and its reader', user('@JsonProperty(«"old"¦"new"»)'), rules, {
    compiler,
  });
  test('Jackson reads and writes the new name', () =>
    judgedWith(compiler, { source: user('@JsonProperty(«"old"¦"new"»)'), rules }));

  test('an annotation that Immutables wrote itself hides a new one, and the selectors in the warnings cure that', async () => {
    const [source, add] = [user('«¦@JsonProperty("new")»'), '@JsonProperty("new")'];
    const { warnings } = await judgedWith(compiler, { source, rules: { add, on: rules.on }, warns: ['split-copies'] });
    const copies = warnings.map(({ message }) => /--on '(.*)'/.exec(message)[1]);
    await judgedWith(compiler, { source, rules: { add, on: [rules.on, ...copies], overwrite: true } });
  });
});

describe('Dagger', () => {
  const javac = javacWith('Dagger', ['com.google.dagger:dagger-compiler:2.60.1', jackson]);
  const app = (expression, { onClass = '', onUrl = '@Named("old")', onField = '' }) =>
    printing(expression, {
      App: `import javax.inject.*; import dagger.*; ${ofJackson} import java.lang.annotation.*;
        class App {
          @Retention(RetentionPolicy.RUNTIME) @interface Audited {}
          ${onClass} static class Client { ${onField} public final String url; @Inject Client(${onUrl} String url) { this.url = url; } }
          @dagger.Module static class Urls { @Provides @Named("old") static String a() { return "a"; } @Provides @Named("new") static String b() { return "b"; } }
          @Singleton @Component(modules = Urls.class) interface Graph { Client client(); }
          static Graph graph = DaggerApp_Graph.create(); }`,
    });
  const on = 't.App.Client';

  test('a qualifier', async () => {
    const source = app('App.graph.client().url', { onUrl: '@Named(«"old"¦"new"»)' });
    const { warnings } = await judgedWith(javac, {
      source,
      rules: { set: '@Named("new")', on: `${on}#<init>[0]` },
      warns: ['stale-code'],
    });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('t.App_Client_Factory') }]);
  });
  test('a scope', () =>
    judgedWith(javac, {
      source: app('App.graph.client() == App.graph.client()', { onClass: '«¦@Singleton»' }),
      rules: { add: '@javax.inject.Singleton', on },
      warns: ['stale-code'],
    }));
  test("no word of Jackson's annotations, or of the application's own", () =>
    judgedWith(javac, {
      source: app(`${inJson('App.graph.client()')} + App.Client.class.getAnnotations().length`, {
        onClass: '«¦@Audited»',
        onField: '@JsonProperty(«"link"¦"new"»)',
      }),
      rules: [{ add: '@Audited', on }, { set: '@JsonProperty("new")' }],
    }));
});

describe('kotlinx.serialization', () => {
  const version = '2.4.21';
  // This build of the plugin needs the embeddable compiler.
  const kotlinc = defineCompiler({
    name: 'kotlinc with serialization',
    artifacts: ['compiler', 'serialization-compiler-plugin'].map(
      (part) => `org.jetbrains.kotlin:kotlin-${part}-embeddable:${version}`,
    ),
    extension: 'kt',
    main: 'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler',
    args: ({ classpath, output, files }) => {
      const plugin = classpath.split(delimiter).find((jar) => jar.includes('compiler-plugin'));
      return ['-no-stdlib', '-no-reflect', '-nowarn', `-Xplugin=${plugin}`, '-cp', classpath, '-d', output, ...files];
    },
  });
  const classpath = fetchJars('kotlinx-serialization', [
    `org.jetbrains.kotlin:kotlin-stdlib:${version}`,
    'org.jetbrains.kotlinx:kotlinx-serialization-json-jvm:1.13.0',
  ]);
  const build = (source) => kotlinc.compile(source, { classpath });
  const source = `@file:JvmName("Main") package t
    import kotlinx.serialization.*; import kotlinx.serialization.json.Json
    @Serializable class User(@SerialName(«"old"¦"new"») val name: String, @SerialName(«"age"¦"years"») val age: Int)
    { @Serializable class Pet(val old: Int) }
    @Serializable enum class Colour { @SerialName(«"blue"¦"azure"») BLUE }
    fun main() = println(Json.encodeToString(User("n", 1)) + Json.encodeToString(User.Pet(2)) + Json.encodeToString(Colour.BLUE))`;
  const rules = (constants) => [
    { set: '@SerialName("new")', on: 't.User#name:property', constants },
    { set: '@SerialName("years")', on: 't.User#age:property', constants },
    { set: '@SerialName("azure")', on: 't.Colour#BLUE', constants },
  ];

  test('@SerialName is in the code of the serializer', async () => {
    const { warnings } = await expectJudged({ build, classpath, source, rules: rules(false), warns: ['stale-code'] });
    expect(warnings.toSorted((a, b) => a.message.localeCompare(b.message))).toMatchObject([
      { message: expect.stringMatching(/t\.Colour.*--constants/) },
      { message: expect.stringMatching(/t\.User\$\$serializer.*--constants/) },
    ]);
  });
  test('and --constants cures that', () => expectJudged({ build, classpath, source, rules: rules(true) }));
});

// The search has no line that names any of these.
test.each([
  {
    name: 'MapStruct',
    artifacts: ['org.mapstruct:mapstruct:1.6.3', 'org.mapstruct:mapstruct-processor:1.6.3'],
    source: printing('new CarsImpl().map(new Cars.Car()).name', {
      Cars: `import org.mapstruct.*; @Mapper public interface Cars { class Car { public String make = "a", model = "b"; } class View { public String name; }
        @Mapping(target = "name", source = «"make"¦"model"») View map(Car car); }`,
    }),
    rules: { set: '@Mapping(source = "model")' },
    warns: ['stale-code'],
  },
  ...[false, true].map((constants) => ({
    name: 'JBoss Logging',
    artifacts: ['org.jboss.logging:jboss-logging-processor:3.0.4.Final', 'org.jboss.logging:jboss-logging:3.6.1.Final'],
    source: printing(
      'org.jboss.logging.Messages.getBundle(java.lang.invoke.MethodHandles.lookup(), Texts.class).hello()',
      {
        Texts: `import org.jboss.logging.annotations.*; @MessageBundle(projectCode = "") public interface Texts { @Message(«"Good day"¦"Hello"») String hello(); }`,
      },
    ),
    rules: { set: '@org.jboss.logging.annotations.Message("Hello")', constants },
    warns: constants ? [] : ['stale-code'],
  })),
  {
    name: 'Avaje Inject',
    artifacts: ['io.avaje:avaje-inject:11.5', 'io.avaje:avaje-inject-generator:11.5'],
    source: printing('io.avaje.inject.BeanScope.builder().build().get(Job.class).isReady', {
      Job: `@jakarta.inject.Singleton public class Job { boolean isReady; «@io.avaje.inject.PostConstruct¦» void start() { isReady = true; } }`,
    }),
    rules: { remove: 'PostConstruct' },
    warns: ['stale-code'],
  },
  {
    name: 'DSL-JSON',
    artifacts: ['com.dslplatform:dsl-json:2.0.2', 'com.fasterxml.jackson.core:jackson-annotations:2.19.2'],
    source: printing('new User().inJson()', {
      User: `import com.dslplatform.json.*; @CompiledJson public class User { «¦@com.fasterxml.jackson.annotation.JsonIgnore» public String name = "n";
        String inJson() throws Exception { var out = new java.io.ByteArrayOutputStream(); new DslJson<>().serialize(this, out); return out.toString(); } }`,
    }),
    rules: { add: '@JsonIgnore', on: 't.User#name' },
    warns: ['stale-code'],
  },
  {
    name: 'JStachio',
    artifacts: ['io.jstach:jstachio-apt:1.3.7', 'io.jstach:jstachio:1.3.7'],
    source: printing('PageRenderer.of().execute(new Page("n"))', {
      Page: '@io.jstach.jstache.JStache(template = «"Hello {{name}}"¦"Bye {{name}}"») public record Page(String name) {}',
    }),
    rules: { set: '@JStache(template = "Bye {{name}}")', on: 't.Page', constants: true },
    warns: ['stale-code'],
  },
  {
    name: 'JMH',
    artifacts: ['org.openjdk.jmh:jmh-core:1.37', 'org.openjdk.jmh:jmh-generator-annprocess:1.37'],
    source: printing(
      'org.openjdk.jmh.runner.BenchmarkList.defaultList().getAll(null, java.util.List.of()).iterator().next().getMode()',
      {
        Bench:
          'import org.openjdk.jmh.annotations.*; public class Bench { @Benchmark @BenchmarkMode(Mode.«Throughput¦AverageTime») public void run() {} }',
      },
    ),
    rules: { set: '@BenchmarkMode(AverageTime)' },
    warns: ['stale-code'],
  },
  {
    name: 'AutoService',
    artifacts: ['com.google.auto.service:auto-service:1.1.1'],
    source: printing('java.util.ServiceLoader.load(Runnable.class).stream().count()', {
      Job: '«@com.google.auto.service.AutoService(Runnable.class)¦» public class Job implements Runnable { public void run() {} }',
    }),
    rules: { remove: 'AutoService' },
    warns: ['stale-index'],
  },
  {
    name: 'Hibernate Processor',
    artifacts: ['org.hibernate.orm:hibernate-processor:7.4.17.Final'],
    source: printing('User.class.getDeclaredField(User_.NAME).getAnnotations()[0]', {
      User: 'import jakarta.persistence.*; @Entity public class User { @Id long id; @Column(name = «"name"¦"new"») String name; }',
    }),
    rules: { set: '@Column(name = "new")', constants: true },
    warns: [],
  },
])('$name: $rules', ({ name, artifacts, ...edit }) => judgedWith(javacWith(name, artifacts), edit));
