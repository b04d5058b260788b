// The goals `dependencies` and `classes`. The runs on one project build on each other.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../support/cli.js';
import { filesIn, folderWith } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { rawEntries } from '../../support/zip.js';
import { assembly, copyDependencies, jib, module, own, projectOf, shade, vendor } from './maven-modules.js';
import { boot, execution, reannotate, standardPlugin } from './maven-poms.js';
import * as app from './patched-app.js';
import { installPlugins, maven, passed } from './plugins.js';

beforeAll(installPlugins);

describe('a project that ships in many ways', () => {
  const named = { dependencies: { dependency: ['com.google.code.gson:gson', '*:commons-lang3'] } };
  // Two executions of each goal share the work of one.
  const inSteps = {
    ...app.files,
    'vendor.yaml': app.rulesFile(app.widenTarget, ...app.markLang),
    'second.yaml': app.rulesFile(app.markGson),
    'first.yaml': app.rulesFile(
      { set: '@SerializedName("source")', on: 'App' },
      { generate: 'package shop; @interface Dropped {}' },
    ),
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
    fs.writeFileSync(path('web/first.yaml'), app.rulesFile({ add: '@Deprecated', on: 'App' }));
    await build('4.0', 'verify', '-Dstage=second', '-Dgson=2.13.1');
    await expectSeen('second - source+second');
    expect(
      rawEntries(fs.readFileSync(path('web/target/web.war')))
        .map(({ name }) => name)
        .join(),
    ).not.toContain('Dropped');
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
