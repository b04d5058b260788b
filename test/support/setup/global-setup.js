import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleIfStale } from '../../../scripts/bundle.js';
import { findAgentJdks, findJdks } from '../jdks.js';

export async function setup(project) {
  // The tests of the command run `dist`.
  await bundleIfStale();
  project.onTestsRerun(bundleIfStale);

  const versions = findJdks().map(({ version }) => version);
  if (versions.length > 0) console.log(`Judged by JDK ${versions.join(' and ')}.`);
  const more = findAgentJdks();
  if (more.length > 0) console.log(`Agents also run on ${more.join(', ')}.`);
  const folder = mkdtempSync(join(tmpdir(), 'reannotate-test-'));
  process.env.REANNOTATE_TEST_FOLDER = folder;
  // This takes many seconds, and must not block: vitest is still stopping its last worker, and would report a timeout.
  return () => rm(folder, { recursive: true, force: true });
}
