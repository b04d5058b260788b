// Copies a folder with its changes.
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { chunksOf, FileSource, reading, writing } from '../files/byte-source.js';
import { assertNoNameClash, below, composedName, isSameFile, pathFrom, realPath, realTarget } from '../files/paths.js';
import type { FileCheck, FileContent, Staging } from '../files/staging.js';
import type { FolderArchive } from './archive.js';
import type { Patch } from './patch.js';

/**
 * If the output folder does not exist, one rename creates it. An existing empty folder is filled instead of replaced:
 * it must keep its permissions, it may be mounted or be a working directory, and Windows cannot rename over a folder.
 */
export async function stageCopy(
  staging: Staging,
  folder: FolderArchive,
  patch: Patch,
  checks: ReadonlyMap<string, FileCheck>,
  output: string,
): Promise<void> {
  const target = realTarget(output);
  const exists = fs.existsSync(target);
  const copy = staging.temporaryIn(exists ? target : dirname(target));
  const changed = new Map<string, FileContent>();
  for (const [name, content] of patch.addedTo(folder))
    changed.set(name, { chunks: [content], check: checks.get(name) });
  for (const entry of folder.entries) {
    const chunks = patch.fileChunks(folder, entry);
    if (chunks) changed.set(entry.name, { chunks, check: checks.get(entry.name) });
  }
  await copyFolder(staging, folder.label, changed, copy, output);
  if (!exists) staging.create(copy, target);
  else for (const name of fs.readdirSync(copy)) staging.create(join(copy, name), join(target, name));
}

async function copyFolder(
  staging: Staging,
  root: string,
  changed: Map<string, FileContent>,
  copy: string,
  output: string,
): Promise<void> {
  const leadsToChange = new Set(
    [...changed.keys()].flatMap((name) => name.split('/').map((_, i, parts) => parts.slice(0, i + 1).join('/'))),
  );

  const copyTree = async (name: string): Promise<void> => {
    const [from, to, label] = [below(root, name), below(copy, name), below(output, name)];
    // The copy may be on a file system that ignores case or accents, where two names of the input clash.
    if (name !== '' && fs.existsSync(to)) assertNoNameClash(copy, name, label);
    // A symbolic link is copied as a link. But if it leads to a changed file, its content is copied, because writing
    // through the link would change the input.
    const stats = reading(from, () =>
      name === '' || leadsToChange.has(name) ? fs.statSync(from) : fs.lstatSync(from),
    );
    if (stats.isSymbolicLink()) {
      writing(label, () => fs.symlinkSync(linkTextFor(root, name), to));
      return;
    }
    if (stats.isDirectory()) {
      writing(label, () => fs.mkdirSync(to, { mode: stats.mode | 0o700 }));
      for (const listed of reading(from, () => fs.readdirSync(from))) {
        const child = composedName(from, listed);
        await copyTree(name ? `${name}/${child}` : child);
      }
      return;
    }
    if (!stats.isFile()) fail('unreadable-input', 'a pipe, socket or device cannot be copied', { source: from });
    const source = new FileSource(from);
    try {
      const content = changed.get(name) ?? { chunks: chunksOf(source), check: undefined };
      await staging.writeFile(to, label, content, { mode: stats.mode });
    } finally {
      source.close();
    }
    if (!changed.delete(name)) writing(label, () => fs.utimesSync(to, stats.atime, stats.mtime));
  };
  await copyTree('');
  for (const [name, content] of changed) {
    assertNoNameClash(copy, name, below(output, name));
    writing(output, () => fs.mkdirSync(dirname(below(copy, name)), { recursive: true }));
    await staging.writeFile(below(copy, name), below(output, name), content);
  }
}

/** The target for the copy of a symbolic link. A relative target outside the input folder is made absolute. */
function linkTextFor(root: string, name: string): string {
  const link = below(root, name);
  const text = fs.readlinkSync(link);
  if (isAbsolute(text)) return text;
  const inCopy = join(dirname(name), text);
  const staysInside = inCopy.split(sep)[0] !== '..';
  if (!fs.existsSync(link)) return staysInside ? text : pathFrom(realPath(dirname(link)), text);
  if (staysInside && isSameFile(link, below(root, inCopy))) return text;
  // Only the target's folder is resolved, because the target may itself be a link that the user changes later.
  const target = pathFrom(realPath(dirname(link)), text);
  return join(realPath(dirname(target)), basename(target));
}
