import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Time limits only catch a hang; speed is the benchmark's business.
const project = (name, include, exclude, minutes) => ({
  test: { name, include, exclude, testTimeout: minutes * 60_000, hookTimeout: minutes * 60_000, isolate: false },
});

export default defineConfig({
  test: {
    maxWorkers: Math.min(4, availableParallelism()),
    globalSetup: 'test/support/global-setup.js',
    projects: [
      project('unit', ['test/**/*.test.js'], ['test/real/**'], 5),
      project('real', ['test/real/*.test.js'], [], 30),
    ],
  },
});
