// The runs on one project build on each other, and all use the configuration cache and the build cache.
import * as fs from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { filesIn, folderWith, projectPath } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { run } from '../../support/cli.js';
import { fetchJars } from '../../support/maven/maven.js';
import * as app from './patched-app.js';
import { findGradles, gradle, installPlugins, passed, version } from './plugins.js';

beforeAll(installPlugins);

const script = (plugins, more) => `
  plugins { id 'io.github.reannotate'; ${plugins} }
  repositories { mavenCentral() }
  dependencies {
    implementation "com.google.code.gson:gson:\${findProperty('gson') ?: '2.13.2'}"
    runtimeOnly 'org.apache.commons:commons-lang3:3.17.0'
    // The tests get another version than the program, after a conflict.
    testImplementation 'junit:junit:4.13.2', 'org.apache.commons:commons-lang3:3.18.0'
  }
  reannotate {
    dependencies('vendor') {
      modules 'com.google.code.gson:gson', 'org.apache.commons:commons-lang3'
      rules = file('vendor.yaml')
      propertiesFiles.from('../values.properties')
    }
    classes { rules = file('own.yaml'); variables.put('stage', providers.gradleProperty('own').orElse('own')) }
  }
  ${more}`;

const settings = (cache, ...projects) => `
  pluginManagement {
    repositories { mavenLocal(); mavenCentral() }
    plugins {
      id 'io.github.reannotate' version '${version}'
      id 'com.gradleup.shadow' version '9.2.2'
      id 'org.springframework.boot' version '3.5.16'
    }
  }
  buildCache { local { directory = '${cache}' } }
  rootProject.name = 'shop'
  include ${projects.map((name) => `'${name}'`)}`;

const shopFiles = (cache) => ({
  'settings.gradle': settings(cache, 'app', 'boot', 'user'),
  'values.properties': 'stage=first',
  ...app.under('app', {
    ...app.files,
    'provided.yaml': app.rulesFile({ add: '@Deprecated', on: 'org.hamcrest.Matcher' }),
    'build.gradle': script(
      "id 'application'; id 'war'; id 'com.gradleup.shadow'; id 'maven-publish'",
      `group = 'shop'
      application.mainClass = 'shop.App'
      test.outputs.file('seen.txt')
      publishing.publications { main(MavenPublication) { from components.java } }
      configurations { extra; untouched }
      dependencies { extra 'com.google.code.gson:gson:2.13.2'; untouched 'com.google.code.gson:gson:2.13.2' }
      reannotate.activate(configurations.extra)
      dependencies { providedRuntime 'org.hamcrest:hamcrest-core:1.3' }
      reannotate.dependencies('provided') { modules 'org.hamcrest:hamcrest-core'; rules = file('provided.yaml') }
      ['extra', 'untouched'].each { name -> tasks.register(name, Sync) { from configurations[name]; into "build/$name" } }`,
    ),
  }),
  ...app.under('boot', {
    ...app.files,
    'prod.yaml': app.rulesFile({ ...app.markOwn, with: '+{{env.SHOP_PROD:prod}}' }),
    'build.gradle': script(
      "id 'java'; id 'org.springframework.boot'",
      "reannotate.archive(tasks.bootJar) { rules = file('prod.yaml') }",
    ),
  }),
  'user/build.gradle': `plugins { id 'java' }
    repositories { mavenCentral() }
    dependencies { implementation project(':app') }`,
});

describe.each(findGradles().map((launcher) => [launcher.replace(projectPath(''), ''), launcher]))(
  '%s',
  (_, launcher) => {
    const flags = ['--configuration-cache', '--build-cache', '--parallel', '--warning-mode=fail'];
    const build = (folder, ...args) => passed(gradle(launcher, folder, ...flags, ...args));
    afterAll(() => gradle(launcher, folderWith({}), '--stop'));

    test('the sample passes its test and runs', async () => {
      const folder = folderWith({});
      fs.cpSync(projectPath('samples/gradle'), folder, { recursive: true });
      expect(await build(folder, 'test', 'run')).toContain(app.sampleJson);
    });

    describe('a build of several projects', () => {
      const cache = folderWith({});
      const folder = folderWith(shopFiles(cache));
      const path = (name) => join(folder, name);
      const shipping = [':app:test', ':app:run', ':app:installDist', ':app:war', ':app:shadowJar', ':boot:bootJar'];
      const executed = (log) => log.match(/(?<=^> Task ):\S+$/gm).sort();

      async function expectSeen(log, seen, ofArchive = 'prod') {
        const war = folderWith({});
        await run(judge.tool('jar'), ['xf', path('app/build/libs/app.war')], { cwd: war });
        expect(fs.readdirSync(join(war, 'WEB-INF/lib')).join()).not.toContain('hamcrest');
        expect({
          run: /^seen: (.*)$/m.exec(log)[1],
          test: fs.readFileSync(path('app/seen.txt'), 'utf8'),
          installDist: await app.seenOnClassPath(path('app/build/install/app/lib/*')),
          war: await app.seenOnClassPath(join(war, 'WEB-INF/classes'), join(war, 'WEB-INF/lib/*')),
          shadowJar: await app.seenOnClassPath(path('app/build/libs/app-all.jar')),
          bootJar: await app.seenInBootJar(path('boot/build/libs/boot.jar')),
        }).toEqual({
          run: seen,
          test: seen,
          installDist: seen,
          war: seen,
          shadowJar: seen,
          bootJar: `${seen}+${ofArchive}`,
        });
      }

      test('javac, a test and each shipped form see the edits, and a project that misses them draws a warning', async () => {
        const log = await build(folder, ...shipping);
        await expectSeen(log, 'first lang1 source+own');
        expect(log).toMatch(
          /^warning\[edit-bypassed\]: The project :user gets com.google.code.gson:gson, org\S+ through/m,
        );
      });

      test('an unchanged build does nothing again, and one in another folder takes all from the cache', async () => {
        expect(executed(await build(folder, ...shipping))).toEqual([':app:run']);
        const moved = await build(folderWith(shopFiles(cache)), ':app:run', '--info');
        expect(executed(moved)).toEqual([':app:run']);
        expect(moved).toContain('seen: first lang1 source+own');
        expect(moved).not.toContain('already as asked');
      });

      test('each thing that the rules read is picked up, also where Gradle reuses the configuration', async () => {
        await build(folder, ':app:run');
        async function logAfter(name, content, ...args) {
          fs.writeFileSync(path(name), content);
          return build(folder, ...args);
        }
        const log = await logAfter('values.properties', 'stage=second', ':app:run');
        expect(log).toContain('Reusing configuration cache');
        expect(log).toContain('seen: second lang1 source+own');
        expect(await logAfter('app/Made.java', app.madeType(2), ':app:run')).toContain('seen: second lang2 source+own');
        expect(await build(folder, ':app:run', { SHOP_LANG: 'env' })).toContain('seen: second env2 source+own');
        const env = { SHOP_LANG: 'env', SHOP_PROD: 'live' };
        await expectSeen(
          await logAfter('boot/Made.java', app.madeType(2), ...shipping, env),
          'second env2 source+own',
          'live',
        );
      });

      test('a dropped rule, a variable and another version of a dependency are picked up', async () => {
        for (const name of ['app', 'boot'])
          fs.writeFileSync(path(`${name}/vendor.yaml`), app.rulesFile(app.widenTarget, app.markGson));
        await expectSeen(await build(folder, ...shipping, '-Pown=other', '-Pgson=2.13.1'), 'second - source+other');
        expect(fs.readdirSync(path('app/build/install/app/lib'))).toContain('gson-2.13.1.jar');
      });

      test('nothing is published, and only an activated configuration is patched', async () => {
        const metadata = ['generatePomFileForMainPublication', 'generateMetadataFileForMainPublication'];
        await build(folder, ...[...metadata, 'extra', 'untouched'].map((task) => `:app:${task}`));
        const published = Object.values(filesIn(path('app/build/publications/main'))).map(String);
        expect(published).toHaveLength(2);
        for (const text of published) {
          expect(text).toContain('gson');
          expect(text).not.toMatch(/reannotate|dependencyManagement|dependencyConstraints/);
        }
        const seenWith = (name) =>
          app.seenOnClassPath(path(`app/build/${name}/*`), path('app/build/install/app/lib/*'));
        expect([await seenWith('extra'), await seenWith('untouched')]).toEqual([
          'second - source+other',
          '- - source+other',
        ]);
      });
    });

    test('the JARs of other projects and builds are made in time for Shadow, and may depend on ours', async () => {
      const constant = (name, value) => `public class ${name} { static String value() { return "${value}"; } }`;
      const folder = folderWith({
        'settings.gradle': `${settings(folderWith({}), 'main', 'library', 'extension')}; includeBuild 'other'`,
        'other/settings.gradle': "rootProject.name = 'other'",
        'other/build.gradle': "plugins { id 'java' }; group = 'shop'",
        'build.gradle': "plugins { id 'java' }",
        'library/build.gradle': "plugins { id 'java' }; dependencies { implementation rootProject }",
        'extension/build.gradle': `plugins { id 'java' }; repositories { mavenCentral() }
        dependencies { compileOnly project(':main') }`,
        'extension/src/main/java/Extension.java': 'class Extension extends Main {}',
        // Commons Lang is a transitive dependency, whose version a BOM changes.
        'main/build.gradle': `plugins { id 'io.github.reannotate'; id 'java'; id 'com.gradleup.shadow' }
        repositories { mavenCentral() }
        dependencies {
          implementation platform('org.springframework.boot:spring-boot-dependencies:3.5.16')
          implementation 'org.apache.commons:commons-text:1.10.0', project(':library'), 'shop:other:1'
          runtimeOnly project(':extension')
        }
        reannotate {
          dependencies('vendor') { modules 'org.apache.commons:commons-lang3' }
          classes { rules = file('own.yaml') }
        }`,
        'main/reannotate.yaml': app.rulesFile({ add: '@Deprecated', on: 'org.apache.commons.lang3.Range' }),
        'main/own.yaml': app.rulesFile({ add: '@Deprecated', on: 'Main' }),
        'main/src/main/java/Main.java': `public class Main { public static void main(String[] a) {
        System.out.print(Library.value() + Other.value() + org.apache.commons.lang3.Range.class.getAnnotations().length); } }`,
      });
      for (const value of ['a', 'b']) {
        for (const name of ['Library', 'Other']) {
          const sources = join(folder, name.toLowerCase(), 'src/main/java');
          fs.mkdirSync(sources, { recursive: true });
          fs.writeFileSync(join(sources, `${name}.java`), constant(name, value));
        }
        await passed(gradle(launcher, folder, ':main:shadowJar', '--warning-mode=fail'));
        const { stdout } = await run(judge.tool('java'), ['-cp', join(folder, 'main/build/libs/main-all.jar'), 'Main']);
        expect(stdout).toBe(`${value}${value}1`);
      }
    });

    // Kotlin's compiler is slow to start.
    test.runIf(launcher === findGradles().at(-1))("Kotlin's classes are edited for tests and for the JAR", async () => {
      const folder = folderWith({
        'settings.gradle': settings(folderWith({}), 'main'),
        'gradle.properties': 'kotlin.compiler.execution.strategy=in-process',
        'main/build.gradle': `plugins { id 'io.github.reannotate'; id 'org.jetbrains.kotlin.jvm' version '2.2.20' }
        repositories { mavenCentral() }
        dependencies { testImplementation 'junit:junit:4.13.2' }
        reannotate.classes {}`,
        'main/reannotate.yaml': app.rulesFile({ set: '@Label("new")' }),
        'main/src/main/kotlin/K.kt': `annotation class Label(val value: String)
        @Label("old") internal class K
        fun main() = System.out.print(K::class.java.getAnnotation(Label::class.java).value)`,
        'main/src/test/kotlin/KTest.kt': `class KTest { @org.junit.Test fun edited() =
        org.junit.Assert.assertEquals("new", K::class.java.getAnnotation(Label::class.java).value) }`,
      });
      await passed(gradle(launcher, folder, 'build', '--configuration-cache'));
      expect(fs.readFileSync(join(folder, 'main/build/test-results/test/TEST-KTest.xml'), 'utf8')).toContain(
        'tests="1"',
      );
      const library = fetchJars('kotlin-stdlib', ['org.jetbrains.kotlin:kotlin-stdlib:2.2.20']);
      expect(
        await run(judge.tool('java'), [
          '-cp',
          [join(folder, 'main/build/libs/main.jar'), ...library].join(delimiter),
          'KKt',
        ]),
      ).toMatchObject({ stdout: 'new' });
    });

    test('a build fails with the cause', async () => {
      const gson = 'com.google.code.gson:gson';
      const project = (block) => ({
        'build.gradle': `plugins { id 'io.github.reannotate'; id 'war' }
        repositories { mavenCentral() }
        dependencies { implementation '${gson}:2.13.2' }
        reannotate { ${block} }`,
        'src/main/java/A.java': 'class A {}',
        'reannotate.yaml': app.rulesFile({ add: '@Deprecated(sinse = "")', on: 'com.google.gson.JsonArray' }),
      });
      const alone = `plugins { id 'io.github.reannotate'; id 'war' }; reannotate.dependencies('a') { modules '${gson}' }`;
      const cases = {
        absent: [project("dependencies('a') { modules 'com.google:gson' }"), /com.google:gson .* no class path/],
        alone: [{ ...project(''), 'build.gradle': alone }, /gson .* no class path/],
        misspelt: [project(`dependencies('a') { modules '${gson}' }`), /did you mean `since`/],
        archive: [project('archive(tasks.war) { rules = file("absent.yaml") }'), /absent\.yaml/],
        program: [project('executable = file("absent"); classes {}'), /Cannot start .*no such file/],
      };
      const folder = folderWith({
        'settings.gradle': settings(folderWith({}), ...Object.keys(cases)),
        ...Object.assign({}, ...Object.entries(cases).map(([name, [files]]) => app.under(name, files))),
      });
      for (const [name, [, message]] of Object.entries(cases)) {
        const { code, log } = await gradle(launcher, folder, `:${name}:war`);
        expect({ code, log }, name).toEqual({ code: 1, log: expect.stringMatching(message) });
      }
      expect(Object.keys(filesIn(folder)).filter((name) => basename(name).endsWith('.war'))).toEqual([]);
    });
  },
);
