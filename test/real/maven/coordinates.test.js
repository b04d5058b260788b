// `mvn:` inputs, `--maven` and `--pom` through the real Maven.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { cli, jsonLines, sampleJar } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';

const pom = (body) =>
  `<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>a</artifactId><version>1</version>${body}</project>`;
const junit = '<groupId>junit</groupId><artifactId>junit</artifactId><version>4.13.2</version><scope>provided</scope>';
/** Only Hamcrest, which JUnit depends on, declares this. */
const addFactory = ['add', sampleJar, '@Factory', '--on', 'UserService#create'];

test('two versions of one artifact are compared', async () => {
  const { code, stdout, stderr } = await cli(['diff', 'mvn:junit:junit:4.12', 'mvn:junit:junit:4.13.2', '--json']);
  expect({ code, stderr }).toEqual({ code: 1, stderr: '' });
  expect(jsonLines(stdout)).toContainEqual(
    expect.objectContaining({ change: 'added', target: 'org.junit.runner.OrderWith' }),
  );
});

test("dependencies come with theirs, and the project's mirror and local repository hold", async () => {
  const added = { code: 0, stdout: expect.stringContaining('+ @org.hamcrest.Factory') };
  const cwd = folderWith({ 'pom.xml': pom(`<dependencies><dependency>${junit}</dependency></dependencies>`) });
  expect(await cli([...addFactory, '--pom', 'pom.xml', '-o', 'out.jar'], { cwd })).toMatchObject(added);
  expect(existsSync(join(cwd, 'target'))).toBe(false);

  // The user's own local repository now has all that is needed, and serves as the mirror.
  const [{ source }] = jsonLines((await cli(['inspect', 'mvn:junit:junit:4.13.2', '--json'])).stdout);
  const mirror = pathToFileURL(source.slice(0, source.indexOf(join('junit', 'junit', '4.13.2'))));
  const project = folderWith({
    '.mvn/maven.config': '--settings=.mvn/settings.xml\n-Dmaven.repo.local=own\n',
    '.mvn/settings.xml': `<settings><mirrors><mirror><id>near</id><mirrorOf>*</mirrorOf><url>${mirror}</url></mirror></mirrors></settings>`,
    'web/': '',
  });
  const inProject = (...args) => cli(args, { cwd: join(project, 'web') });
  expect(await inProject(...addFactory, '--maven', 'junit:junit:4.13.2', '-o', '../own/out.jar')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("never writes to Maven's local repository"),
  });
  expect(existsSync(join(project, 'own/org/hamcrest/hamcrest-core/1.3/hamcrest-core-1.3.jar'))).toBe(true);
  expect(await inProject('inspect', 'mvn:junit:junit:4.13.2:jar:absent')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error\[maven-failed\]: .*junit:junit:jar:absent:4\.13\.2.* near .*\n$/),
  });
});

test("a broken POM gets Maven's reason, once", async () => {
  const cwd = folderWith({ 'pom.xml': pom('<dependencys/>') });
  const { code, stdout, stderr } = await cli(['check', sampleJar, '--pom', 'pom.xml'], { cwd });
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(/^error\[maven-failed\]: .*pom\.xml/);
  expect(stderr.match(/Unrecognised tag: 'dependencys'/g)).toHaveLength(1);
});
