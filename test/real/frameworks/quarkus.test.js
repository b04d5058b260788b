// One Quarkus build, over classes and libraries that were edited before it; then edits of what it built.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { expectRefusal } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { editedJar, indexedJar, java } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';
import { fetchJars, mvn } from '../../support/maven/maven.js';

const version = '3.33.2';
const classpath = fetchJars('quarkus-arc', [`io.quarkus:quarkus-arc:${version}`]);

/** Quarkus packs no dependency of the scope `system`, so a library goes into the local repository, over its last copy. */
function installed(name, jar) {
  const goal = 'org.apache.maven.plugins:maven-install-plugin:3.2.0:install-file';
  const coordinates = ['-DgroupId=reannotate.test', `-DartifactId=${name}`, '-Dversion=1', '-Dpackaging=jar'];
  mvn(dirname(jar), goal, `-Dfile=${basename(jar)}`, ...coordinates);
  return `<dependency><groupId>reannotate.test</groupId><artifactId>${name}</artifactId><version>1</version></dependency>`;
}

const pomWith = (libraries) => `<project><modelVersion>4.0.0</modelVersion>
  <groupId>test</groupId><artifactId>app</artifactId><version>1</version>
  <dependencyManagement><dependencies><dependency><groupId>io.quarkus</groupId><artifactId>quarkus-bom</artifactId>
    <version>${version}</version><type>pom</type><scope>import</scope></dependency></dependencies></dependencyManagement>
  <dependencies><dependency><groupId>io.quarkus</groupId><artifactId>quarkus-arc</artifactId></dependency>
    ${libraries.join('\n')}</dependencies>
  <build><plugins><plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId>
    <version>${version}</version></plugin></plugins></build></project>`;

const beansIn = (name) => ({
  [`${name}/Source.java`]: `import jakarta.inject.*; @Singleton @Named("${name}.old") class Renamed {}
    @Named("${name}.added") class Added {} @Singleton @Named("${name}.removed") class Removed {}`,
});
const rulesFor = (name) => [
  { set: `@Named("${name}.new")`, on: `${name}.Renamed` },
  { add: '@jakarta.inject.Singleton', on: `${name}.Added` },
  { remove: 'Singleton', on: `${name}.Removed` },
];
const main = `@io.quarkus.runtime.annotations.QuarkusMain public class Main implements io.quarkus.runtime.QuarkusApplication {
  public int run(String... a) {
    for (var bean : io.quarkus.arc.Arc.container().beanManager().getBeans(Object.class))
      if (bean.getName() != null) System.out.println("bean " + bean.getName());
    return 0; } }`;

async function beansOf(application) {
  const output = await java('-jar', join(application, 'quarkus-run.jar'));
  return [...output.matchAll(/^bean (\S+)/gm)].map(([, name]) => name).sort();
}

let built, beans;

beforeAll(async () => {
  const library = async (name, options) => {
    const jar = await indexedJar(await judge.compile(beansIn(name), { classpath }));
    return installed(name, (await editedJar(jar, rulesFor(name), { classpath, ...options })).written);
  };
  const libraries = [await library('updated', { strict: true }), await library('kept', { keepIndexes: true })];
  const project = folderWith({ 'pom.xml': pomWith(libraries), 'target/': '' });
  const [classes, output] = [
    await judge.compile({ ...beansIn('own'), 't/Main.java': main }, { classpath }),
    join(project, 'target/classes'),
  ];
  await rewrite(classes, rulesFor('own'), { classpath, strict: true, output });
  writeFileSync(join(output, 'application.properties'), 'quarkus.arc.remove-unused-beans=false\n');
  mvn(project, 'quarkus:build', '-Dquarkus.analytics.disabled=true', '-Dquarkus.devservices.enabled=false');
  built = join(project, 'target/quarkus-app');
  beans = await beansOf(built);
});

describe('an edit before the build', () => {
  const beansFrom = (name) => beans.filter((bean) => bean.startsWith(`${name}.`));

  test('of an indexed library is obeyed', () => {
    expect(beansFrom('updated')).toEqual(['updated.added', 'updated.new']);
  });

  test('is ignored where the index is kept', () => {
    expect(beansFrom('kept')).toEqual(['kept.old', 'kept.removed']);
  });

  test('of target/classes is obeyed, as the warning advises', () => {
    expect(beansFrom('own')).toEqual(['own.added', 'own.new']);
  });
});

describe('an edit after the build', () => {
  const warning = { code: 'stale-index', source: expect.stringContaining('quarkus-application.dat') };
  const rename = (name) => ({ set: '@Named("late")', on: `${name}.Renamed` });

  test('of a JAR given by itself draws the warning, and is indeed ignored', async () => {
    const copy = temporary('quarkus-app');
    cpSync(built, copy, { recursive: true });
    const library = readdirSync(join(copy, 'lib/main')).find((name) => name.startsWith('reannotate.test.updated'));
    for (const [jar, name] of [
      ['app/app-1.jar', 'own'],
      [`lib/main/${library}`, 'updated'],
    ]) {
      const { diagnostics } = await rewrite(join(copy, jar), rename(name), { classpath, inPlace: true });
      expect(diagnostics).toMatchObject([warning]);
    }
    expect(await beansOf(copy)).toEqual(beans);
  });

  test('of the folder draws the warning', async () => {
    expect((await rewrite(built, rename('own'), { dryRun: true })).diagnostics).toMatchObject([warning]);
  });

  test('of quarkus-run.jar finds no match, and points to the folder', async () => {
    const args = ['set', join(built, 'quarkus-run.jar'), '@Named("late")', '--on', 'own.Renamed'];
    await expectRefusal(args, 1, 'no-match', /application in \S+quarkus-app; give that folder/);
  });
});
