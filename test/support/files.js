import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Under vitest, the global set-up owns this folder and removes it. */
let root = process.env.REANNOTATE_TEST_FOLDER;

export function folderWith(files) {
  if (!root) {
    root = mkdtempSync(join(tmpdir(), 'reannotate-test-'));
    process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(root, 't'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (name.endsWith('/')) mkdirSync(join(folder, name), { recursive: true });
    else writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A path in a new folder of its own, with `content` if that is given. */
export function temporary(name, content) {
  return join(folderWith(content === undefined ? {} : { [name]: content }), name);
}

/** The files below a folder, by their paths. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))]));
}

/** Whether a folder of this name is one that Maven or Gradle leaves behind. */
export const isBuildOutput = (name) => ['target', 'build', '.gradle'].includes(name);

export const classFilesIn = (folder) => Object.keys(filesIn(folder)).filter((name) => name.endsWith('.class'));
