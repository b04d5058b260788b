import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findJdks } from './jdks.js';

export function setup() {
  const jdks = findJdks();
  if (jdks.length === 0) {
    console.error('The tests need a JDK 17 or later, and none was found. Set JAVA_HOME, or put javac on the PATH.');
    process.exit(1);
  }
  console.log(`Judged by JDK ${jdks.map(({ version }) => version).join(' and ')}.`);
  const folder = mkdtempSync(join(tmpdir(), 'reannotate-test-'));
  process.env.REANNOTATE_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
