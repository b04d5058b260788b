// Only the file system knows where a path leads, and whether two paths are the same file. Node's `join`, `resolve` and
// `realpathSync` work on text: they drop `link/..`, which POSIX follows through the link, and they are case-sensitive.
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { writing } from './byte-source.js';

/** Windows drops `link\..` without following the link, so Node's functions are right there. */
export const isWindows = sep === '\\';
const goesUp = /(?:^|\/)\.\.(?:\/|$)/;
const mostLinksInARow = 40;

/** Like `join`, but it leaves `..` to the file system. */
export function below(folder: string, name: string): string {
  if (isWindows || !(goesUp.test(folder) || goesUp.test(name))) return join(folder, name);
  return name === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** Like `resolve`, but it leaves `..` to the file system. */
export function pathFrom(folder: string, path: string): string {
  if (isWindows) return resolve(folder, path);
  return isAbsolute(path) ? path : below(isAbsolute(folder) ? folder : below(process.cwd(), folder), path);
}

export function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    // On some Windows drives, such as RAM disks, the native call fails.
    if (isWindows) return fs.realpathSync(path);
    throw error;
  }
}

/** The file that a write to `path` reaches. Replacing that file keeps a symbolic link, even a dangling one. */
export function realTarget(path: string): string {
  return writing(path, () => {
    let target = path;
    for (let hops = 0; !fs.existsSync(target); hops++) {
      if (hops > mostLinksInARow)
        fail('write-failed', 'cannot write: the symbolic links form a loop', { source: path });
      const folder = realPath(dirname(target));
      target = join(folder, basename(target));
      if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
      target = pathFrom(folder, fs.readlinkSync(target));
    }
    return realPath(target);
  });
}

/** Whether both paths exist and lead to the same file or folder, by whatever spelling, link or mount. */
export function isSameFile(a: string, b: string): boolean {
  if (!fs.existsSync(a) || !fs.existsSync(b)) return false;
  const [first, second] = [fs.statSync(a, { bigint: true }), fs.statSync(b, { bigint: true })];
  // Some network drives have no inode numbers.
  if (first.ino === 0n) return realPath(a) === realPath(b);
  return first.dev === second.dev && first.ino === second.ino;
}

/** Whether a write to `path` reaches `outer` itself, or a file below the folder `outer`. */
export function isWithin(path: string, outer: string): boolean {
  for (let step = realTarget(path); !isSameFile(step, outer); step = dirname(step)) {
    if (step === dirname(step)) return false;
  }
  return true;
}

/**
 * Spells a name from a folder's listing as class names do. macOS may list `é` as a letter and a separate accent, and
 * opens the same file for either form.
 */
export function composedName(folder: string, listed: string): string {
  const composed = listed.normalize();
  if (composed === listed || !isSameFile(below(folder, listed), below(folder, composed))) return listed;
  return fs.readdirSync(folder).includes(composed) ? listed : composed;
}

/** Refuses a new path, such as `a/FooBar.class`, if the file system confuses a part of it with an existing name. */
export function assertNoNameClash(root: string, name: string, source: string): void {
  let folder = root;
  for (const part of name.split('/')) {
    const path = below(folder, part);
    if (!fs.existsSync(path)) return;
    const listed = writing(source, () => fs.readdirSync(folder));
    const other = listed.includes(part) ? part : listed.find((each) => isSameFile(below(folder, each), path));
    const isSameFolder = other?.normalize() === part.normalize() && fs.statSync(path).isDirectory();
    if (other !== part && !isSameFolder) failNameClash(source, part, other);
    folder = path;
  }
}

export function failNameClash(source: string, name: string, other = 'another name in its folder'): never {
  const message = `this file system does not tell ${name} from ${other}; choose another name, or work on a JAR`;
  return fail('class-exists', message, { source });
}

/** The paths of all mounts. Only Linux can mount a single file, so the set is empty on other systems. */
export function mountPoints(): Set<string> {
  const table = '/proc/self/mountinfo';
  if (isWindows || !fs.existsSync(table)) return new Set();
  // The mount point is the fifth field, with octal escapes for white space. See proc(5).
  const unescape = (field = ''): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  const lines = fs.readFileSync(table, 'utf8').split('\n');
  return new Set(lines.map((line) => unescape(line.split(' ')[4])));
}
