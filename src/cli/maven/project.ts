// Finds the user's Maven project, and the Maven executable to start.
import { existsSync } from 'node:fs';
import { delimiter, dirname, join, relative, resolve, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { isWindows } from '../../storage/files/paths.js';
import type { Surroundings } from '../session.js';

/** The nearest folder with `.mvn`, which holds a project's options, extensions and wrapper. Maven does the same. */
export function projectRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.mvn'))) return folder;
  return dirname(folder) === folder ? undefined : projectRootOf(dirname(folder));
}

/** The project's wrapper, or else `mvn` on the `PATH`, as a path that is valid from `cwd`. */
export function findMaven(root: string | undefined, cwd: string, env: Surroundings['env']): string {
  const wrapper = root && join(root, isWindows ? 'mvnw.cmd' : 'mvnw');
  if (wrapper && existsSync(wrapper)) return `.${sep}${relative(cwd, wrapper)}`;

  // We search the PATH ourselves: Windows would try the current folder first, and Node would not find a `.cmd` file.
  const names = isWindows ? ['mvn.exe', 'mvn.cmd', 'mvn.bat'] : ['mvn'];
  const folders = (env['PATH'] ?? '').split(delimiter).filter(Boolean);
  const candidates = folders.flatMap((folder) => names.map((name) => resolve(folder.replace(/^"|"$/g, ''), name)));
  return (
    candidates.find((path) => existsSync(path)) ??
    fail('no-maven', '`mvn:`, --maven and --pom need Maven, but there is no mvn on the PATH and no mvnw in the project')
  );
}
