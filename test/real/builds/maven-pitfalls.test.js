// Builds in which Maven would ship a stale or unedited result, or in which the plugin could get in the way.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../../support/cli.js';
import { judge } from '../../support/judge.js';
import { assembly, copyDependencies, jib, module, projectOf, shade, small, vendor } from './maven-modules.js';
import { boot, coordinates, execution, plugin, reannotate, standardPlugin, xml } from './maven-poms.js';
import * as app from './patched-app.js';
import { installPlugins, maven, passed } from './plugins.js';

beforeAll(installPlugins);

const smallModule = (name, ...plugins) => module(name, { plugins, files: small });

test('a route that passes a goal by draws a warning, and one that does not draws none', async () => {
  const user = (name, dependency, ...plugins) =>
    module(name, { dependencies: [{ ...coordinates('shop:assembled:1'), ...dependency }], plugins, files: small });
  const unbound = (configuration) => ({ ...jib, executions: {}, configuration });
  const allowing = { strict: true, allow: { code: 'edit-bypassed' } };
  const folder = projectOf({
    ...smallModule('assembled', reannotate(vendor(allowing)), assembly('3.8.0')),
    ...user('downstream'),
    ...user('excluding', { exclusions: { exclusion: { groupId: '*', artifactId: 'gson' } } }),
    ...user('patching', {}, reannotate(vendor())),
    ...user('another', {}, reannotate(execution('dependencies', { rules: 'lang.yaml' }))),
    'another/lang.yaml': app.rulesFile({ add: '@Deprecated', on: 'org.apache.commons.lang3.Range' }),
    ...smallModule('image', unbound({}), reannotate(execution('apply', { strict: true }))),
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
    'The module assembled patches com.google.code.gson:gson, which this module gets without the patch',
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

test('a second build has no old edit, whatever else the POM does', async () => {
  const apply = reannotate(execution('apply'));
  const inPhase = (phase, target) => ({ ...execution('run', { target }, phase), phase });
  const ant = (...executions) => standardPlugin('antrun-plugin:3.1.0', ...executions);
  const aggregator = plugin(
    'org.cyclonedx:cyclonedx-maven-plugin:2.9.1',
    execution('makeAggregateBom', { outputFormat: 'json' }),
  );
  const excluding = { ...standardPlugin('jar-plugin:3.5.1'), configuration: { excludes: { exclude: '*.txt' } } };
  const byStaleness = {
    ...standardPlugin('compiler-plugin:3.16.0'),
    configuration: { useIncrementalCompilation: false },
  };
  const inProfile = (name, goal, ...plugins) => {
    const files = smallModule(name, ...plugins);
    const build = { plugins: { plugin: reannotate(execution(goal)) } };
    const profiles = xml({ profiles: { profile: { id: 'edit', build } } });
    return { ...files, [`${name}/pom.xml`]: files[`${name}/pom.xml`].replace('</project>', `${profiles}</project>`) };
  };
  const modules = {
    // This step cannot run twice, and the next one is part of the archive.
    ...smallModule(
      'moving',
      shade,
      ant(inPhase('prepare-package', '<touch file="a"/>'), inPhase('package', '<move file="a" tofile="b"/>')),
      apply,
    ),
    ...smallModule(
      'adding',
      ant(inPhase('package', '<zip destfile="target/adding.jar" update="true" basedir="." includes="vendor.yaml"/>')),
      apply,
    ),
    ...smallModule('aggregating', aggregator, apply),
    ...smallModule('excluding', excluding, shade, apply),
    'excluding/src/main/resources/a.txt': 'first',
    ...inProfile('applying', 'apply', byStaleness),
    ...inProfile('editing', 'classes'),
  };
  const folder = projectOf(modules);
  const names = ['moving', 'adding', 'aggregating', 'excluding', 'applying', 'editing'];
  const jarOf = (name) => join(folder, name, `target/${name}.jar`);
  const seen = () =>
    Promise.all(names.map(async (name) => (await run(judge.tool('java'), ['-cp', jarOf(name), 'App'])).stdout));
  const suffix = app.rulesFile({ substitute: 'Deprecated', on: 'App', find: '$', with: '+{{stage}}' });
  for (const name of names) fs.writeFileSync(join(folder, name, 'reannotate.yaml'), suffix);

  await passed(maven('3.9', folder, 'package', '-Pedit'));
  expect(await seen()).toEqual(names.map(() => 'source+first'));
  fs.writeFileSync(join(folder, 'excluding/src/main/resources/a.txt'), 'second');
  await passed(maven('3.9', folder, 'package', '-Dstage=second', '--threads', '2'));
  expect(await seen()).toEqual([...Array(4).fill('source+second'), 'source', 'source']);
  expect(fs.readFileSync(jarOf('adding'), 'latin1')).toContain('vendor.yaml');
});

test.each(['3.8', '4.0'])('Maven %s patches in early phases, before other modules are built', async (series) => {
  const tests = { ...coordinates('shop:base:1'), type: 'test-jar', scope: 'test' };
  const junit = { ...coordinates('junit:junit:4.13.2'), scope: 'test' };
  const folder = projectOf({
    ...smallModule('base', standardPlugin('jar-plugin:3.5.1', execution('test-jar'))),
    ...module('user', {
      dependencies: [coordinates('shop:base:1'), tests, junit],
      plugins: [reannotate(vendor())],
      files: { 'vendor.yaml': app.rulesFile(app.markGson, { add: '@Deprecated', on: ['org.junit.Assume'] }) },
    }),
  });
  for (const phase of ['generate-sources', 'compile']) {
    const log = await passed(maven(series, folder, phase));
    expect(log.match(/(?<=Patched )[\w.]+:\w+/g).sort()).toEqual(['com.google.code.gson:gson', 'junit:junit']);
  }
});
