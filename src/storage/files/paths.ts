// What a path is, and whether two are the same, is for the file system to say. `join`, `resolve` and the JavaScript
// `realpathSync` work on text: they drop `link/..`, which POSIX follows through the link, and they mind the case.
import * as fs from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { writing } from './byte-source.js';

/** Windows itself drops `link\..` as text. */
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

/** The paths of a list such as `a.jar:lib/*`. One path that exists stays whole, even if it holds the separator. */
export function pathsIn(list: string): string[] {
  return fs.existsSync(basename(list) === '*' ? dirname(list) : list) ? [list] : list.split(delimiter);
}

export function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    // Some Windows drives, such as RAM disks, cannot name an open file.
    if (isWindows) return fs.realpathSync(path);
    throw error;
  }
}

/** Where writing to `path` ends up, so that a symbolic link stays a link, also one that dangles. */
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

/** Whether both exist and are one file or folder, through whatever spelling, link or mount. */
export function isSameFile(a: string, b: string): boolean {
  if (!fs.existsSync(a) || !fs.existsSync(b)) return false;
  const [first, second] = [fs.statSync(a, { bigint: true }), fs.statSync(b, { bigint: true })];
  // Some network drives do not number their files.
  if (first.ino === 0n) return realPath(a) === realPath(b);
  return first.dev === second.dev && first.ino === second.ino;
}

/** Whether writing to `path` ends up at `place` or somewhere below it. */
export function isWithin(path: string, outer: string): boolean {
  for (let step = realTarget(path); !isSameFile(step, outer); step = dirname(step)) {
    if (step === dirname(step)) return false;
  }
  return true;
}

/**
 * A name from a folder's listing, as class names spell it. macOS may list `é` as a letter and an accent, and takes either
 * form for the same file.
 */
export function composedName(folder: string, listed: string): string {
  const composed = listed.normalize();
  if (composed === listed || !isSameFile(below(folder, listed), below(folder, composed))) return listed;
  return fs.readdirSync(folder).includes(composed) ? listed : composed;
}

/** Refuses a new name, such as `a/FooBar.class`, of which the file system takes a part for one that it has already. */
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

/** Where something is mounted. Only Linux can mount a single file, and only there is the set filled. */
export function mountPoints(): Set<string> {
  const table = '/proc/self/mountinfo';
  if (isWindows || !fs.existsSync(table)) return new Set();
  // proc(5): the fifth field, with octal escapes for white space.
  const unescape = (field = ''): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  const lines = fs.readFileSync(table, 'utf8').split('\n');
  return new Set(lines.map((line) => unescape(line.split(' ')[4])));
}
