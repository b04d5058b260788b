// Searches the folders above an input for the installation that the input belongs to.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { reading } from './byte-source.js';
import { realPath } from './paths.js';

/**
 * The nearest folder above `path` in which the relative path `marker` exists. Links in `path` are followed first.
 *
 * @param levels how many folders are tried
 */
export function enclosingFolderWith(marker: string, path: string, levels: number): string | undefined {
  let folder = reading(path, () => realPath(path));
  for (let level = 0; level < levels; level++) {
    folder = dirname(folder);
    if (existsSync(join(folder, marker))) return folder;
  }
  return undefined;
}
