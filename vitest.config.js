import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { executableOf, hostPlatform } from './scripts/executable.js';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));

// Time limits only catch a hang; speed is the benchmark's business.
const project = (name, include, exclude, minutes, more) => ({
  test: {
    name,
    include,
    exclude,
    testTimeout: minutes * 60_000,
    hookTimeout: minutes * 60_000,
    isolate: false,
    ...more,
  },
});

// For coverage, the library is the same bundle that the command runs, loaded by Node itself, so that the counts add up.
const throughBundle = {
  alias: [{ find: /^.*\/src\/index\.ts$/, replacement: pathOf('dist/index.js') }],
  server: { deps: { external: [/\/dist\//] } },
  setupFiles: 'test/support/setup/save-coverage.js',
  // The last two run copies of the project, whose counts would be dropped.
  exclude: ['test/real/**', 'test/windows/**', 'test/package.test.js', 'test/tooling.test.js'],
};

const throughExecutable = {
  alias: [{ find: /^.*\/src\/index\.ts$/, replacement: pathOf('test/support/setup/through-executable.js') }],
  env: { REANNOTATE_TEST_EXECUTABLE: executableOf(hostPlatform) },
  globalSetup: 'test/support/setup/executable-setup.js',
};

// Vitest starts short files last. Those of the corpus are short but run longest, so the other workers would sit idle.
class CorpusFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (moduleId.endsWith('/corpus.test.js') ? 0 : 1);
    return (await super.sort(files)).toSorted((one, other) => rank(one) - rank(other));
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: CorpusFirst },
    maxWorkers: Math.min(4, availableParallelism()),
    globalSetup: 'test/support/setup/global-setup.js',
    // For removing the tests' files.
    teardownTimeout: 5 * 60_000,
    projects: [
      project(
        'unit',
        ['test/**/*.test.js'],
        ['test/real/**', 'test/windows/**'],
        5,
        process.env.NODE_V8_COVERAGE ? throughBundle : {},
      ),
      project(
        'executable',
        ['test/{cli,rules,loading,storage,twins}/*.test.js', 'test/deliver/{frameworks,traces,destinations}/*.test.js'],
        ['test/cli/in-process.test.js'],
        5,
        throughExecutable,
      ),
      project('real', ['test/real/**/*.test.js'], [], 30),
      project('windows', ['test/windows/*.test.js'], [], 5),
    ],
  },
});
