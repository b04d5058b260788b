// Every guide, followed as a reader would: with the executable and the plugins, and with no Node on the PATH.
import { beforeAll, test } from 'vitest';
import { builtExecutable } from '../support/executable.js';
import { folderWith } from '../support/files.js';
import { guides } from '../support/manual/pages.js';
import { expectPageToWork, pathWith } from '../support/manual/session.js';
import { environment, findGradles, gradleHome, installPlugins } from './builds/plugins.js';

let env;

beforeAll(async () => {
  await installPlugins();
  const [gradle] = findGradles();
  // Without a folder in its name, Gradle is on the PATH already.
  const programs = { reannotate: await builtExecutable(), ...(gradle !== 'gradle' && { gradle }) };
  env = {
    ...environment,
    PATH: pathWith(programs, environment.PATH),
    GRADLE_USER_HOME: gradleHome,
    // The daemon ends with the build, and the `gradle --stop` of another test file does not find it.
    GRADLE_OPTS: `-Dorg.gradle.daemon=false -Dorg.gradle.daemon.registry.base=${folderWith({})}`,
  };
});

test.each(guides)('%s works as it says', (page) => expectPageToWork(page, env));
