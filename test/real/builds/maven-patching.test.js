// The goals `dependencies` and `classes`, and the routes that pass a goal by. The runs on one project build on each other.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, projectPath } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { rawEntries } from '../../support/zip.js';
import { boot, coordinates, execution, parentPom, plugin, reannotate, standardPlugin, xml } from './maven-poms.js';
import * as app from './patched-app.js';
import { installPlugins, maven, passed } from './plugins.js';

beforeAll(installPlugins);

test('the sample passes its test and runs', async () => {
  const folder = folderWith({});
  fs.cpSync(projectPath('samples/maven'), folder, { recursive: true });
  await passed(maven('3.8', folder, 'package'));
  const java = ['-cp', 'target/app.jar:target/dependency/*', 'com.acme.App'];
  expect((await run(judge.tool('java'), java, { cwd: folder })).stdout.trim()).toBe(app.sampleJson);
});

const libraries = [
  coordinates('com.google.code.gson:gson:${gson}'),
  { ...coordinates('org.apache.commons:commons-lang3:3.18.0'), scope: 'runtime' },
  { ...coordinates('junit:junit:4.13.2'), scope: 'test' },
];
const vendor = (more) => execution('dependencies', { rules: 'vendor.yaml', ...more });
const own = execution('classes', { rules: 'own.yaml' });

function module(name, { packaging = 'jar', dependencies = libraries, plugins, files = app.files }) {
  const project = {
    modelVersion: '4.0.0',
    parent: coordinates('shop:parent:1'),
    artifactId: name,
    packaging,
    dependencies: { dependency: dependencies },
    build: { finalName: name, plugins: { plugin: plugins } },
  };
  return app.under(name, { 'pom.xml': xml({ project }), ...files });
}

const projectOf = (modules) =>
  folderWith({ 'pom.xml': parentPom(modules, { properties: { stage: 'first', gson: '2.13.2' } }), ...modules });

const jib = {
  ...coordinates('com.google.cloud.tools:jib-maven-plugin:3.5.2'),
  configuration: { from: { image: 'scratch' }, to: { image: 'app' } },
  executions: { execution: { ...execution('buildTar'), phase: 'verify' } },
};
const shade = standardPlugin('shade-plugin:3.6.2', execution('shade'));
const assembly = (version) =>
  standardPlugin(`assembly-plugin:${version}`, {
    ...execution('single', { descriptorRefs: { descriptorRef: 'jar-with-dependencies' } }),
    phase: 'package',
  });
const copyDependencies = standardPlugin('dependency-plugin:3.11.0', {
  ...execution('copy-dependencies'),
  phase: 'package',
});

describe('a project that ships in many ways', () => {
  const named = { dependencies: { dependency: ['com.google.code.gson:gson', '*:commons-lang3'] } };
  // Two executions of each goal share the work of one.
  const inSteps = {
    ...app.files,
    'vendor.yaml': app.rulesFile(app.widenTarget, ...app.markLang),
    'second.yaml': app.rulesFile(app.markGson),
    'first.yaml': app.rulesFile({ set: '@SerializedName("source")', on: 'App' }, { add: '@Deprecated', on: 'App' }),
  };
  const folder = projectOf({
    ...module('thin', { plugins: [reannotate(vendor(), own), copyDependencies, jib, assembly('3.6.0')] }),
    ...module('web', {
      packaging: 'war',
      plugins: [
        standardPlugin('war-plugin:3.5.1'),
        reannotate(
          vendor(named),
          execution('dependencies', { rules: 'second.yaml' }, 'second'),
          execution('classes', { rules: 'first.yaml' }, 'before'),
          own,
        ),
      ],
      files: { ...inSteps, 'src/main/webapp/WEB-INF/web.xml': '<web-app/>' },
    }),
    ...module('boot', { plugins: [boot(), reannotate(vendor(named), own)] }),
    ...module('shaded', { plugins: [shade, reannotate(vendor(), execution('apply', { rules: 'own.yaml' }))] }),
  });
  const path = (name) => join(folder, name);
  const build = (series, ...args) =>
    passed(maven(series, folder, ...args, `-Djib.baseImageCache=${path('jib')}`, '-Djib.disableUpdateChecks'));

  async function unpacked(...archives) {
    const into = folderWith({});
    for (const archive of archives)
      await run(archive.endsWith('war') ? judge.tool('jar') : 'tar', ['xf', archive], { cwd: into });
    return into;
  }

  async function expectSeen(seen) {
    const war = await unpacked(path('web/target/web.war'));
    const layers = await unpacked(path('thin/target/jib-image.tar'));
    const image = await unpacked(
      ...Object.keys(filesIn(layers)).flatMap((name) => (name.endsWith('.gz') ? join(layers, name) : [])),
    );
    const forms = {
      test: fs.readFileSync(path('thin/seen.txt'), 'utf8'),
      thin: await app.seenOnClassPath(path('thin/target/thin.jar'), path('thin/target/dependency/*')),
      assembly: await app.seenOnClassPath(path('thin/target/thin-jar-with-dependencies.jar')),
      image: await app.seenOnClassPath(join(image, 'app/classes'), join(image, 'app/libs/*')),
      war: await app.seenOnClassPath(join(war, 'WEB-INF/classes'), join(war, 'WEB-INF/lib/*')),
      boot: await app.seenInBootJar(path('boot/target/boot.jar')),
      shaded: await app.seenOnClassPath(path('shaded/target/shaded.jar')),
    };
    expect(forms).toEqual(Object.fromEntries(Object.keys(forms).map((form) => [form, seen])));
  }

  const shadedEntries = () =>
    rawEntries(fs.readFileSync(path('shaded/target/shaded.jar'))).map(({ name, content }) => [name, content()]);
  let firstEntries;

  test('javac, a test and each shipped form see the edits, and the repository stays as it is', async () => {
    const log = await build('3.8', 'verify', '--threads', '2');
    expect(log).not.toContain('edit-bypassed');
    await expectSeen('first lang1 source+first');
    firstEntries = shadedEntries();
    const repository = await run('mvn', [
      '-q',
      'help:evaluate',
      '-Dexpression=settings.localRepository',
      '-DforceStdout',
    ]);
    const gson = join(/\/[^\s\p{Cc}]+/u.exec(repository.stdout)[0], 'com/google/code/gson/gson/2.13.2/gson-2.13.2.jar');
    expect(await app.seenOnClassPath(gson, path('thin/target/thin.jar'), path('thin/target/dependency/*'))).toMatch(
      /^- /,
    );
  });

  test('an unchanged build compiles nothing, and gives the same shaded JAR', async () => {
    const log = await build('3.8', 'verify');
    expect(log.match(/Nothing to compile/g)).toHaveLength(8);
    expect(log).not.toContain('Compiling');
    await expectSeen('first lang1 source+first');
    expect(shadedEntries()).toEqual(firstEntries);
  });

  test('a value, a file, the environment and the version of a dependency are picked up', async () => {
    for (const name of ['thin', 'web', 'boot', 'shaded']) fs.writeFileSync(path(`${name}/Made.java`), app.madeType(2));
    // The WAR plugin and `copy-dependencies` never remove an old version.
    for (const name of ['thin/target/dependency', 'web/target/web']) fs.rmSync(path(name), { recursive: true });
    await build('4.0', 'verify', '-Dstage=second', '-Dgson=2.13.1', { SHOP_LANG: 'env' });
    await expectSeen('second env2 source+second');
  });

  test('a rule that was taken out leaves nothing behind', async () => {
    for (const name of ['thin', 'boot', 'shaded'])
      fs.writeFileSync(path(`${name}/vendor.yaml`), app.rulesFile(app.widenTarget, app.markGson));
    fs.writeFileSync(path('web/vendor.yaml'), app.rulesFile(app.widenTarget));
    await build('4.0', 'verify', '-Dstage=second', '-Dgson=2.13.1');
    await expectSeen('second - source+second');
  });

  test('the goals may run twice in one build, and reach spring-boot:run', async () => {
    const log = await build('3.9', 'package', 'spring-boot:run', '-Dstage=third', '--projects', 'boot');
    expect(log).toContain('seen: third - source+third\n');
  });

  test('a class that a later step changed is still taken for edited, and a new source is not', async () => {
    const seen = () => app.seenOnClassPath(path('thin/target/classes'), path('thin/target/dependency/*'));
    const options = ['-Dstage=second', '-Dgson=2.13.1', '--projects', 'thin'];
    // As a weaver would, this changes bytes of the class that have nothing to do with the edit.
    const file = path('thin/target/classes/shop/App.class');
    fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace('App.java', 'Bpp.java'), 'latin1');
    await build('3.9', 'process-classes', ...options);
    expect(await seen()).toBe('second - source+second');

    const source = path('thin/src/main/java/shop/App.java');
    fs.writeFileSync(source, fs.readFileSync(source, 'utf8').replace('"source"', '"new"'));
    await build('3.9', 'compile', ...options);
    await build('3.9', 'process-classes', ...options);
    expect(await seen()).toBe('second - new+second');
  });

  test('a later `jar:jar` keeps the edited JAR, and no file is dated in the future', async () => {
    await build('3.9', 'jar:jar', '--projects', 'shaded');
    expect(await app.seenOnClassPath(path('shaded/target/shaded.jar'))).toBe('second - source+second');
    const times = fs.readdirSync(folder, { recursive: true }).map((name) => fs.statSync(path(name)).mtimeMs);
    expect(Math.max(...times)).toBeLessThanOrEqual(Date.now());
  });
});

const small = {
  'src/main/java/App.java': `@Deprecated(since = "source") public class App {
    public static void main(String[] a) { System.out.print(App.class.getAnnotation(Deprecated.class).since()); } }`,
  'reannotate.yaml': app.rulesFile({ set: '@Deprecated(since = "{{stage}}")', on: 'App' }),
  'vendor.yaml': app.rulesFile(app.markGson),
};

test('a route that passes a goal by draws a warning, and one that does not draws none', async () => {
  const user = (name, dependency, ...plugins) =>
    module(name, { dependencies: [{ ...coordinates('shop:assembled:1'), ...dependency }], plugins, files: small });
  const unbound = (configuration) => ({ ...jib, executions: {}, configuration });
  const allowing = { strict: true, allow: { code: 'edit-bypassed' } };
  const smallModule = (name, ...plugins) => module(name, { plugins, files: small });
  const folder = projectOf({
    ...smallModule('assembled', reannotate(vendor(allowing)), assembly('3.8.0')),
    ...user('downstream'),
    ...user('excluding', { exclusions: { exclusion: { groupId: '*', artifactId: 'gson' } } }),
    ...user('patching', {}, reannotate(vendor())),
    ...smallModule('image', unbound({}), reannotate(execution('apply'))),
    ...smallModule('packaged', unbound({ containerizingMode: 'packaged' }), reannotate(execution('apply'))),
    ...smallModule('attached', boot({ classifier: 'exec' }), reannotate(execution('apply'))),
    ...smallModule(
      'strict',
      plugin('org.springframework.boot:spring-boot-maven-plugin:3.5.16', execution('repackage'), {
        ...execution('build-image'),
        phase: 'install',
      }),
      reannotate(execution('apply', { strict: true })),
    ),
  });
  const { code, log } = await maven('4.0', folder, 'package', '--fail-at-end');
  expect(log.match(/(?<=^\[WARNING\] warning\[edit-bypassed\]: ).*?(?=\. |, so)/gm)).toEqual([
    'The Assembly plugin takes com.google.code.gson:gson from the repository, without the patch',
    'The module downstream gets com.google.code.gson:gson without the patch',
    'Jib does not make its image from image.jar',
    'attached-exec.jar was made before the edit, and lacks it',
  ]);
  expect(code).toBe(1);
  expect(log.match(/(?<=^\[ERROR\] Failed to .* on project ).*?:build-image/gm)).toEqual([
    'strict: warning[edit-bypassed]: spring-boot:build-image',
  ]);
});

test('the build cache draws warnings, and with their advice a cached build is right', async () => {
  const extension = coordinates('org.apache.maven.extensions:maven-build-cache-extension:1.2.3');
  const cached = (configuration) =>
    module('cached', {
      plugins: [
        reannotate(
          vendor(configuration),
          execution('apply', configuration && { ...configuration, rules: 'reannotate.yaml' }),
        ),
        copyDependencies,
      ],
      files: { ...small, 'src/main/java/Gson.java': gsonPrinter },
    });
  const gsonPrinter = `public class Gson { public static void main(String[] a) {
    System.out.print(com.google.gson.JsonArray.class.getAnnotation(Deprecated.class).since()); } }`;
  const folder = projectOf(cached());
  fs.mkdirSync(join(folder, '.mvn'));
  fs.writeFileSync(join(folder, '.mvn/extensions.xml'), xml({ extensions: { extension } }));
  const build = (...args) => {
    fs.rmSync(join(folder, 'cached/target'), { recursive: true, force: true });
    return passed(maven('3.9', folder, ...args, `-Dmaven.build.cache.location=${join(folder, 'cache')}`));
  };
  expect((await build('package')).match(/(?<=warning\[stale-cache\]: The build cache ).*?(?=\. |, which)/g)).toEqual([
    'does not see a change of {{stage}}',
    'may restore the early phases and run the later ones',
    `does not see a change of ${join(folder, 'cached/reannotate.yaml')}`,
    'does not see a change of {{stage}}',
  ]);

  const pom = cached({ strict: true, variables: { stage: '${stage}' } })['cached/pom.xml'];
  fs.writeFileSync(join(folder, 'cached/pom.xml'), pom);
  fs.writeFileSync(
    join(folder, '.mvn/maven.config'),
    '-Dmaven.build.cache.alwaysRunPlugins=reannotate-maven-plugin:dependencies',
  );
  const seen = async (main) => {
    const java = ['-cp', 'target/cached.jar:target/dependency/*', main];
    return (await run(judge.tool('java'), java, { cwd: join(folder, 'cached') })).stdout;
  };
  await build('package');
  await build('test', '-Dstage=second');
  expect(await build('package', '-Dstage=second')).toContain('restored partially');
  expect([await seen('App'), await seen('Gson')]).toEqual(['second', 'second']);
  fs.writeFileSync(join(folder, 'cached/reannotate.yaml'), small['reannotate.yaml'].replace('{{', 'new {{'));
  await build('package', '-Dstage=second');
  expect(await seen('App')).toBe('new second');
});
