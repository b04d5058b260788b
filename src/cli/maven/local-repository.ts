// Every build on the machine trusts the local repository, so no edit may change it.
import { existsSync, statSync } from 'node:fs';
import { fail } from '../../model/diagnostic.js';
import { FolderArchive } from '../../storage/archive/archive.js';
import { isWithin } from '../../storage/files/paths.js';

export function refuseRepositoryWrite(source: string): never {
  return fail('usage', "an edit never writes to Maven's local repository; give --output a path outside it", { source });
}

export function assertNewFileIsOutside(path: string, repositories: readonly string[]): void {
  if (repositories.some((repository) => isWithin(path, repository))) refuseRepositoryWrite(path);
}

/** A folder that is edited in place may contain the repository, as in many CI jobs, or have symbolic links into it. */
export function assertEditedInputIsOutside(path: string, repositories: readonly string[]): void {
  if (!existsSync(path)) return;
  const links = statSync(path).isDirectory() ? new FolderArchive(path).links : [];
  for (const part of [path, ...links]) {
    if (repositories.some((repository) => isWithin(part, repository) || isWithin(repository, part)))
      refuseRepositoryWrite(part);
  }
}
