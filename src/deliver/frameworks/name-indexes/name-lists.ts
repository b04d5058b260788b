// Indexes that consist of a folder with one file for each annotation. Each file lists class names, one on a line.
import { isSameRoot, type Root } from '../../../loading/roots.js';
import { addTo } from '../../../model/collections.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import type { Disagreement, Edit, Update } from '../framework.js';
import {
  classesOf,
  editsAnyClassItself,
  indexFilesIn,
  lineUpdate,
  reachesOtherClasses,
  transitionsIn,
  type SeenClass,
} from '../indexed-classes.js';

/** `optional`: only some of the tools that write the list would name the class. `unknown`: we cannot tell. */
export type Membership = 'listed' | 'optional' | 'unknown' | 'unlisted';

export interface NameLists {
  /** The folder within `META-INF`, such as `sisu/`. */
  readonly folder: string;
  /** For the warning: which framework reads the lists. */
  readonly reader: string;
  membership(seen: SeenClass, list: string): Membership;
  /** The lists that a class belongs in, including those that do not exist yet. */
  listsFor?(seen: SeenClass): string[];
  /** Whether we know the rules by which a list was written. If not, `check` skips the list. */
  canCheck?(seen: SeenClass, list: string): boolean;
}

interface ListFolder extends Root {
  readonly files: Map<string, Located>;
}

/** `otherRoots` are roots that may have no list yet, and need one after the edit. */
export function updateLists(edit: Edit, lists: NameLists, otherRoots: readonly Root[] = []): Update[] {
  const folders = editsAnyClassItself(edit) ? foldersIn(edit.artifact, lists, otherRoots) : [];
  const all = folders.length > 0 && reachesOtherClasses(edit);
  return folders.flatMap((folder) => {
    const [joining, leaving] = [new Map<string, string[]>(), new Map<string, string[]>()];
    for (const { before, after } of transitionsIn(edit, folder, all)) {
      const [calledFor, calledForBefore] = [lists.listsFor?.(after) ?? [], (before && lists.listsFor?.(before)) ?? []];
      for (const list of new Set([...folder.files.keys(), ...calledFor])) {
        const [was, is] = [before ? lists.membership(before, list) : 'unlisted', lists.membership(after, list)];
        const isNewlyCalledFor = calledFor.includes(list) && !calledForBefore.includes(list);
        if ((was === is && !isNewlyCalledFor) || is === 'unknown') continue;
        addTo(is === 'unlisted' ? leaving : joining, list, after.model.name);
      }
    }
    return [...new Set([...joining.keys(), ...leaving.keys()])].flatMap((list) => {
      const { archive, prefix, files } = folder;
      const existing = files.get(list);
      const text = existing ? edit.artifact.read(existing).toString() : '';
      if (!isText(text)) return [];
      const names = namesIn(text);
      const added = (joining.get(list) ?? []).filter((name) => !names.has(name));
      const removed = (leaving.get(list) ?? []).filter((name) => names.has(name));
      const content = Buffer.from(withNames(text, added, new Set(removed)));
      const file = existing ?? { archive, entry: { name: `${prefix}META-INF/${lists.folder}${list}` } };
      return lineUpdate(file, { classNames: [...added, ...removed], content, added, removed }, lists.reader);
    });
  });
}

export function checkLists(artifact: Artifact, lists: NameLists): Disagreement[] {
  return foldersIn(artifact, lists).flatMap((folder) => {
    const stored = [...folder.files].flatMap(([list, file]) => {
      const text = artifact.read(file).toString();
      return isText(text) ? { list, file, names: namesIn(text) } : [];
    });
    const found = [];
    for (const seen of classesOf(artifact, folder)) {
      const className = seen.model.name;
      for (const { list, file, names } of stored) {
        const isListed = names.has(className);
        if (lists.membership(seen, list) !== (isListed ? 'unlisted' : 'listed')) continue;
        if (lists.canCheck?.(seen, list) === false) continue;
        const fault = isListed ? `it is listed but has no @${list}` : `it has @${list} but is not listed`;
        found.push({ file, className, message: `${fault}; ${lists.reader}` });
      }
    }
    return found;
  });
}

function foldersIn(artifact: Artifact, lists: NameLists, otherRoots: readonly Root[] = []): ListFolder[] {
  const folders = otherRoots.map(({ archive, prefix }): ListFolder => ({ archive, prefix, files: new Map() }));
  for (const { file, ...root } of indexFilesIn(artifact, lists.folder)) {
    let folder = folders.find((each) => isSameRoot(each, root));
    if (!folder) folders.push((folder = { ...root, files: new Map() }));
    folder.files.set(file.entry.name.slice(file.entry.name.lastIndexOf('/') + 1), file);
  }
  return folders;
}

/** SezPoz keeps serialized objects in the same folder as ClassIndex. */
function isText(text: string): boolean {
  return !text.includes('\0') && !text.includes('\ufffd');
}

function nameOn(line: string): string {
  return line.replace(/#.*/, '').trim();
}

function namesIn(text: string): Set<string> {
  return new Set(text.split('\n').map(nameOn));
}

/** A new name is inserted before the first name that sorts after it, so a sorted list stays sorted. */
function withNames(text: string, added: readonly string[], removed: ReadonlySet<string>): string {
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  const lines = text.split(/(?<=\n)/).filter((line) => line !== '' && !removed.has(nameOn(line)));
  for (const name of added) {
    const next = lines.findIndex((line) => nameOn(line) > name);
    lines.splice(next < 0 ? lines.length : next, 0, name);
  }
  return lines.map((line) => (line.endsWith('\n') ? line : line + lineBreak)).join('');
}
