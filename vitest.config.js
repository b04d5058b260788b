import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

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
  alias: [{ find: /^.*\/src\/index\.ts$/, replacement: fileURLToPath(new URL('dist/index.js', import.meta.url)) }],
  server: { deps: { external: [/\/dist\//] } },
  setupFiles: 'test/support/save-coverage.js',
  // The last two run copies of the project, whose counts would be dropped.
  exclude: ['test/real/**', 'test/windows/**', 'test/package.test.js', 'test/tooling.test.js'],
};

export default defineConfig({
  test: {
    maxWorkers: Math.min(4, availableParallelism()),
    globalSetup: 'test/support/global-setup.js',
    projects: [
      project(
        'unit',
        ['test/**/*.test.js'],
        ['test/real/**', 'test/windows/**'],
        5,
        process.env.NODE_V8_COVERAGE ? throughBundle : {},
      ),
      project('real', ['test/real/*.test.js'], [], 30),
      project('windows', ['test/windows/*.test.js'], [], 5),
    ],
  },
});
