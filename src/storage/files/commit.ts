// Moves finished files to their final names. If one move fails, the earlier moves are undone.
import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { fail, failIfAny, fault, faultsOf, type Fault } from '../../model/diagnostic.js';
import { chunksOf, FileSource, succeeds, writing } from './byte-source.js';
import { failNameClash } from './paths.js';
import { writeFully } from './spool.js';

export interface Move {
  readonly temporary: string;
  readonly target: string;
  /** `create` fails if the target exists. `overwrite` is for a mounted file, which a rename cannot replace. */
  readonly way: 'create' | 'replace' | 'overwrite';
}

interface Undo {
  readonly target: string;
  readonly backup?: string;
  readonly run: () => void;
}

/** This function is synchronous, so that no signal handler can run between two moves. */
export function commit(moves: readonly Move[]): void {
  const undos: Undo[] = [];
  const backups = new Set<string>();
  try {
    for (const move of moves) {
      // The last rename needs no backup: no later move can fail, and a failed rename changes nothing.
      const needsBackup = move.way === 'overwrite' || (move.way === 'replace' && move !== moves.at(-1));
      const backup = needsBackup ? `${move.temporary}.old` : undefined;
      if (backup) backups.add(backup);
      writing(move.target, () => perform(move, backup, undos));
    }
  } catch (error) {
    const stuck = undos.reverse().flatMap((undo) => tryToUndo(undo, backups));
    if (stuck.length > 0) failIfAny([...faultsOf(error), ...stuck]);
    throw error;
  } finally {
    for (const backup of backups) fs.rmSync(backup, { force: true });
  }
  // Flushing a folder makes a rename survive a power cut. Windows cannot do that, so a failure is ignored.
  for (const folder of new Set(moves.map(({ target }) => dirname(target))))
    succeeds(() => withOpenFile(folder, 'r', fs.fsyncSync));
}

function perform({ temporary, target, way }: Move, backup: string | undefined, undos: Undo[]): void {
  if (way === 'create') {
    if (fs.existsSync(target)) refuseTakenName(target);
    fs.renameSync(temporary, target);
    undos.push({ target, run: () => fs.rmSync(target, { recursive: true }) });
  } else if (!backup) {
    fs.renameSync(temporary, target);
  } else if (way === 'replace') {
    // Not every file system has hard links.
    if (!succeeds(() => fs.linkSync(target, backup))) fs.copyFileSync(target, backup);
    fs.renameSync(temporary, target);
    undos.push({ target, backup, run: () => fs.renameSync(backup, target) });
  } else {
    fs.closeSync(fs.openSync(target, 'r+'));
    copyContent(target, backup, 'wx');
    undos.push({ target, backup, run: () => copyContent(backup, target, 'r+') });
    copyContent(temporary, target, 'r+');
  }
}

function refuseTakenName(target: string): never {
  if (!fs.readdirSync(dirname(target)).includes(basename(target))) failNameClash(target, basename(target));
  return fail('write-failed', 'cannot write: something else has made this file during the run', { source: target });
}

/** If the undo fails, the backup is the only copy of the old content, so we keep it from being deleted. */
function tryToUndo({ target, backup, run }: Undo, backups: Set<string>): Fault[] {
  if (succeeds(run)) return [];
  if (backup) backups.delete(backup);
  const message = backup ? `cannot restore this file; its old content is in ${backup}` : 'cannot remove this new file';
  return [fault('write-failed', message, { source: target })];
}

/** Truncates the target only after the copy, so that the disk space for restoring its old content stays reserved. */
function copyContent(from: string, to: string, flags: 'wx' | 'r+'): void {
  const source = new FileSource(from);
  try {
    withOpenFile(to, flags, (descriptor) => {
      for (const chunk of chunksOf(source)) writeFully(descriptor, chunk);
      fs.ftruncateSync(descriptor, source.size);
      fs.fsyncSync(descriptor);
    });
  } finally {
    source.close();
  }
}

function withOpenFile(path: string, flags: string, work: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags, 0o600);
  try {
    work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
