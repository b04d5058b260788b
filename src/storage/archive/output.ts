// Writes patched inputs: to other paths, or over themselves.
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { fail, hasCode } from '../../model/diagnostic.js';
import { writing } from '../files/byte-source.js';
import { assertNoNameClash, below, failNameClash, isSameFile, isWithin, realTarget } from '../files/paths.js';
import { Staging, type FileCheck, type FileContent } from '../files/staging.js';
import { guardTemporaryFiles } from '../files/temporary-files.js';
import { FolderArchive, type LoneClass, type ZipArchive } from './archive.js';
import { stageCopy } from './folder-copy.js';
import { isArchiveName, type Input } from './input.js';
import type { Inputs } from './input-list.js';
import type { Patch } from './patch.js';

/** The callbacks of a write, in the order in which they are called. */
export interface WriteControl {
  /** Takes the number of bytes just written, and throws when the run is to stop. */
  readonly checkpoint: (bytes: number) => void;
  /** Called when every file has been written under its temporary name. If it throws, nothing is changed. */
  readonly onStaged: () => Promise<void>;
  /** Closes every file that the run has read, because Windows cannot rename over an open file. */
  readonly closeFiles: () => void;
  /** Called for each mounted file, which had to be overwritten because a rename cannot replace it. */
  readonly onOverwritten: (path: string) => void;
}

/** Refuses a path that the result could not be written to, before any work is done. */
export function checkOutput(path: string, { all, isList }: Inputs, isFolder: boolean): void {
  const refuse = (message: string): never => fail('usage', message, { source: path });
  const existing = writing(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  const folders = all.map(({ root }) => root).filter((root) => root instanceof FolderArchive);
  if (isFolder && !isList && folders.some(({ label }) => isSameFile(path, label))) return;
  if (existing && !existing.isFile() && !existing.isDirectory())
    refuse('the output must be a file, not a pipe or device');
  realTarget(path);
  if (folders.some(({ label, links }) => [label, ...links].some((inputPath) => isWithin(path, inputPath))))
    refuse('the output cannot be inside the input folder');
  const reason = `the result of ${isList ? 'a list of inputs' : 'a folder'} is a folder`;
  if (!isFolder) {
    if (existing?.isDirectory()) refuse('this is a folder; give the name of the file to write');
  } else if (existing && (!existing.isDirectory() || writing(path, () => fs.readdirSync(path)).length > 0)) {
    refuse(`${reason}, and it must be new or empty`);
  } else if (!existing && isArchiveName(path) && (isList || !folders.some(({ label }) => isArchiveName(label)))) {
    refuse(`${reason}, but this is the name of an archive; --overlay writes a JAR of the changes`);
  }
}

/** Refuses, before anything is written, a generated class that would overwrite another file of the input. */
export function checkAddedNames({ root }: Input, patch: Patch, path: string): void {
  if (!(root instanceof FolderArchive) || !isSameFile(path, root.label)) return;
  for (const name of patch.addedTo(root).keys()) {
    const source = root.labelOf({ name });
    assertNoNameClash(root.label, name, source);
    if (fs.existsSync(source)) failNameClash(source, name);
  }
}

/** An input, and where it goes with its changes. */
export interface Target {
  readonly input: Input;
  readonly path: string;
  /** One check for each changed file, keyed by its name in an input folder, or `''` for an input file. */
  readonly checks: ReadonlyMap<string, FileCheck>;
}

/** Writes all the targets or none. `folder` is the one that they are in, which is made if it is missing. */
export async function writePatched(
  targets: readonly Target[],
  patch: Patch,
  control: WriteControl,
  folder?: string,
): Promise<void> {
  const isInPlace = ({ input, path }: Target): boolean => input.path !== undefined && isSameFile(path, input.path);
  const needed = targets.filter((target) => !isInPlace(target) || patch.touches(target.input.root));
  if (needed.length === 0) return;
  // Packing can take long and blocks signal handlers, so it is done before any temporary file needs cleaning up.
  patch.packNestedArchives();
  const inputs = targets.map(({ input }) => input);
  const allChecks = needed.flatMap(({ checks }) => [...checks.values()]);
  await staged(inputs, allChecks, control, async (staging) => {
    if (folder !== undefined) staging.makeFolder(realTarget(folder));
    for (const target of needed) {
      const { input, path, checks } = target;
      const { root, file } = input;
      if (!(root instanceof FolderArchive)) {
        // A new copy gets the mode that `cp` and then `chmod u+w` would give it.
        const mode = file && Number(file.stats.mode) | 0o200;
        const chunks = patch.chunks(root as ZipArchive | LoneClass);
        await staging.stageFile(path, { chunks, check: checks.get('') }, { mode, needsOwner: isInPlace(target) });
      } else if (isInPlace(target)) await stageChangedFiles(staging, root, patch, checks);
      else await stageCopy(staging, root, patch, checks, path);
    }
  });
}

/** Writes a file that is not a copy of an input, such as an overlay. Only who may read all input files may read it. */
export async function writeNewFile(
  inputs: readonly Input[],
  path: string,
  content: FileContent & { readonly check: FileCheck },
  control: WriteControl,
): Promise<void> {
  const mode = inputs.reduce((shared, { file }) => (file ? shared & Number(file.stats.mode) : shared), 0o666) | 0o200;
  await staged(inputs, [content.check], control, (staging) => staging.stageFile(path, content, { mode }));
}

async function staged(
  inputs: readonly Input[],
  checks: Iterable<FileCheck>,
  control: WriteControl,
  stage: (staging: Staging) => Promise<void>,
): Promise<void> {
  const staging = new Staging(control.checkpoint, checks);
  const release = guardTemporaryFiles(() => staging.discard());
  try {
    await stage(staging).catch((error: unknown) => {
      // The check also fails if another process changed the input meanwhile. In that case we report the change.
      if (hasCode(error, 'internal')) for (const input of inputs) input.assertUnchanged();
      throw error;
    });
    await control.onStaged();
    for (const input of inputs) input.assertUnchanged();
    control.closeFiles();
    staging.commit();
    for (const path of staging.overwritten) control.onOverwritten(path);
  } finally {
    staging.discard();
    await release();
  }
}

async function stageChangedFiles(
  staging: Staging,
  folder: FolderArchive,
  patch: Patch,
  checks: ReadonlyMap<string, FileCheck>,
): Promise<void> {
  for (const entry of folder.entries) {
    const chunks = patch.fileChunks(folder, entry);
    const check = checks.get(entry.name);
    if (chunks) await staging.stageFile(folder.labelOf(entry), { chunks, check }, { needsOwner: true });
  }
  for (const [name, content] of patch.addedTo(folder)) {
    const path = folder.labelOf({ name });
    // Checked again here, because a name can clash with a folder that was made for an earlier added file.
    assertNoNameClash(folder.label, name, path);
    staging.makeFolder(dirname(below(realTarget(folder.label), name)));
    await staging.stageFile(path, { chunks: [content], check: checks.get(name) });
  }
}
