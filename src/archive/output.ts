// Writes a patched input: to another path, or over itself.
import * as fs from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fail } from '../model/diagnostic.js';
import { chunksOf, FileSource, reading, writing } from './byte-source.js';
import { FolderContainer, type ClassContainer, type ZipContainer } from './container.js';
import { isArchiveName, type Input } from './input.js';
import type { Patch } from './patch.js';
import { realTarget, Staging, type Likeness } from './staging.js';

type Checkpoint = (bytes: number) => void;

export function isSamePlace(a: string, b: string): boolean {
  return realTarget(a) === realTarget(b);
}

function isInside(path: string, folder: string): boolean {
  return realTarget(path).startsWith(realTarget(folder) + sep);
}

/** Refuses a path that the result could not be written to, before any work is done. */
export function checkOutput(path: string, input: Input | undefined, isFolder: boolean): void {
  const refuse = (message: string): never => fail('usage', message, { source: path });
  const existing = writing(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  const root = input?.root;
  if (root instanceof FolderContainer && isFolder && isSamePlace(path, root.label)) return;
  if (existing && !existing.isFile() && !existing.isDirectory())
    refuse('the output must be a file, not a pipe or device');
  realTarget(path);
  if (root instanceof FolderContainer && isInside(path, root.label))
    refuse('the output cannot be inside the input folder');
  if (!isFolder) {
    if (existing?.isDirectory()) refuse('this is a folder; give the name of the file to write');
  } else if (existing && (!existing.isDirectory() || fs.readdirSync(path).length > 0)) {
    refuse('the result of a folder is a folder, and it must be new or empty');
  } else if (!existing && isArchiveName(path) && !isArchiveName(root?.label ?? '')) {
    refuse(
      'the result of a folder is a folder, but this is the name of an archive; --overlay writes a JAR of the changes',
    );
  }
}

export async function writePatched(input: Input, patch: Patch, path: string, checkpoint: Checkpoint): Promise<void> {
  const { root, file } = input;
  const isInPlace = (root instanceof FolderContainer || file !== undefined) && isSamePlace(path, root.label);
  if (isInPlace && patch.containers.length === 0) return;
  await staged(input, checkpoint, async (staging) => {
    if (!(root instanceof FolderContainer)) {
      const like = file && likenessOf(file.path, isInPlace);
      await stageFile(staging, path, patch.chunks(root as ZipContainer | ClassContainer), like);
    } else if (isInPlace) await stageChangedFiles(staging, root, patch);
    else await stageCopy(staging, root, patch, path);
  });
}

/** Writes a file that is not made from the input's bytes, such as an overlay. */
export async function writeNewFile(
  input: Input | undefined,
  path: string,
  content: Buffer,
  checkpoint: Checkpoint,
): Promise<void> {
  await staged(input, checkpoint, (staging) => stageFile(staging, path, [content]));
}

async function staged(
  input: Input | undefined,
  checkpoint: Checkpoint,
  stage: (staging: Staging) => Promise<void>,
): Promise<void> {
  const staging = new Staging(checkpoint);
  try {
    await stage(staging);
    input?.assertUnchanged();
    staging.commit();
  } finally {
    staging.discard();
  }
}

async function stageFile(staging: Staging, path: string, chunks: Iterable<Buffer>, like?: Likeness): Promise<void> {
  const temporary = staging.reserve(realTarget(path));
  if (temporary) await staging.writeFile(temporary, path, chunks, like);
}

/**
 * The mode and owner for an output file. In place, both are kept. A copy belongs to the current user and is writable,
 * as after `cp` and `chmod u+w`, and stays executable if the input was.
 */
function likenessOf(path: string, isInPlace: boolean): Likeness {
  const { mode, uid, gid } = reading(path, () => fs.statSync(path));
  return isInPlace ? { mode, owner: { uid, gid } } : { mode: mode | 0o200 };
}

async function stageChangedFiles(staging: Staging, folder: FolderContainer, patch: Patch): Promise<void> {
  for (const entry of folder.entries) {
    const chunks = patch.fileChunks(folder, entry);
    if (chunks) await stageFile(staging, folder.labelOf(entry), chunks, likenessOf(folder.labelOf(entry), true));
  }
  for (const [name, content] of patch.addedTo(folder)) {
    const path = folder.labelOf({ name });
    staging.makeFolder(dirname(path));
    await stageFile(staging, path, [content]);
  }
}

async function stageCopy(staging: Staging, folder: FolderContainer, patch: Patch, output: string): Promise<void> {
  const copy = staging.reserve(realTarget(output)) ?? '';
  const changed = new Map<string, Iterable<Buffer>>(
    [...patch.addedTo(folder)].map(([name, content]) => [name, [content]]),
  );
  for (const entry of folder.entries) {
    const chunks = patch.fileChunks(folder, entry);
    if (chunks) changed.set(entry.name, chunks);
  }
  const leadsToChange = new Set(
    [...changed.keys()].flatMap((name) => name.split('/').map((_, i, parts) => parts.slice(0, i + 1).join('/'))),
  );

  const copyTree = async (name: string): Promise<void> => {
    const [from, to, label] = [join(folder.label, name), join(copy, name), join(output, name)];
    // A symbolic link is copied as a link. But if it leads to a changed file, its content is copied, because writing
    // through the link would change the input.
    const stats = reading(from, () =>
      name === '' || leadsToChange.has(name) ? fs.statSync(from) : fs.lstatSync(from),
    );
    if (stats.isSymbolicLink()) {
      writing(label, () => fs.symlinkSync(linkTextFor(from, folder.label), to));
      return;
    }
    if (stats.isDirectory()) {
      writing(label, () => fs.mkdirSync(to, { mode: stats.mode | 0o700 }));
      for (const child of reading(from, () => fs.readdirSync(from))) await copyTree(name ? `${name}/${child}` : child);
      return;
    }
    if (!stats.isFile()) fail('unreadable-input', 'a pipe, socket or device cannot be copied', { source: from });
    const source = new FileSource(from);
    try {
      await staging.writeFile(to, label, changed.get(name) ?? chunksOf(source), { mode: stats.mode });
    } finally {
      source.close();
    }
    if (!changed.delete(name)) writing(label, () => fs.utimesSync(to, stats.atime, stats.mtime));
  };
  await copyTree('');
  for (const [name, chunks] of changed) {
    writing(output, () => fs.mkdirSync(dirname(join(copy, name)), { recursive: true }));
    await staging.writeFile(join(copy, name), join(output, name), chunks);
  }
}

/** A relative link that leaves the folder would lead elsewhere from the copy, so it becomes absolute. */
function linkTextFor(link: string, root: string): string {
  const text = fs.readlinkSync(link);
  const target = resolve(fs.realpathSync(dirname(link)), text);
  return relative(fs.realpathSync(root), target).startsWith('..') ? target : text;
}
