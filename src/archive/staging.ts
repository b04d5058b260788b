// All or nothing: every file is written under a temporary name and synced, and only then is any renamed.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fail } from '../model/diagnostic.js';
import { writing } from './byte-source.js';
import { temporaryName, writeFully } from './spool.js';

/** What a new file takes over from an old one. */
export interface Likeness {
  readonly mode: number;
  readonly owner?: { readonly uid: number; readonly gid: number } | undefined;
}

const bytesBetweenPauses = 8 << 20;

/** Where writing to `path` ends up, so that a symbolic link stays a link, also one that dangles. */
export function realTarget(path: string): string {
  return writing(path, () => {
    let target = resolve(path);
    for (let hops = 0; fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
      if (hops > 40) fail('write-failed', 'cannot write: the symbolic links form a loop', { source: path });
      target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
    }
    return join(fs.realpathSync(dirname(target)), basename(target));
  });
}

export class Staging {
  /** Maps each final path to its temporary path. */
  private readonly staged = new Map<string, string>();
  private readonly madeFolders: string[] = [];

  /** `checkpoint` throws when the work is to stop. */
  constructor(private readonly checkpoint: (bytes: number) => void) {}

  /** A temporary path that `commit` renames to `target`, or undefined if another link to it is already staged. */
  reserve(target: string): string | undefined {
    if (this.staged.has(target)) return undefined;
    const temporary = join(dirname(target), temporaryName());
    this.staged.set(target, temporary);
    return temporary;
  }

  makeFolder(path: string): void {
    const first = writing(path, () => fs.mkdirSync(path, { recursive: true }));
    if (first) this.madeFolders.push(first);
  }

  /** `label` is the name that the user knows the file by. */
  async writeFile(path: string, label: string, chunks: Iterable<Buffer>, like?: Likeness): Promise<void> {
    const descriptor = writing(label, () => fs.openSync(path, 'wx', like ? 0o600 : 0o666));
    try {
      let sincePause = 0;
      for (const chunk of coalesce(chunks)) {
        writing(label, () => writeFully(descriptor, chunk));
        this.checkpoint(chunk.length);
        if ((sincePause += chunk.length) < bytesBetweenPauses) continue;
        sincePause = 0;
        await setImmediate();
      }
      writing(label, () => {
        if (like?.owner) keepOwner(descriptor, like.owner, label);
        if (like) fs.fchmodSync(descriptor, like.mode & (like.owner ? 0o7777 : 0o777));
        fs.fsyncSync(descriptor);
      });
    } finally {
      fs.closeSync(descriptor);
    }
    await setImmediate();
    this.checkpoint(0);
  }

  /**
   * Renames the staged files to their final paths. It is synchronous, so no signal handler can run between two renames.
   * If a rename fails, the earlier ones are undone.
   */
  commit(): void {
    const renamed: { target: string; backup: string | undefined }[] = [];
    const backups: string[] = [];
    try {
      for (const [target, temporary] of this.staged) {
        writing(target, () => {
          const backup = this.staged.size > 1 && fs.existsSync(target) ? `${temporary}.old` : undefined;
          if (backup) backups.push(backUp(target, backup));
          fs.renameSync(temporary, target);
          renamed.push({ target, backup });
        });
      }
    } catch (error) {
      for (const { target, backup } of renamed.reverse()) {
        writing(target, () => (backup ? fs.renameSync(backup, target) : fs.rmSync(target)));
      }
      throw error;
    } finally {
      for (const backup of backups) fs.rmSync(backup, { force: true });
    }
    for (const folder of new Set([...this.staged.keys()].map((target) => dirname(target)))) syncFolder(folder);
    this.staged.clear();
    this.madeFolders.length = 0;
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const path of [...this.staged.values(), ...this.madeFolders]) {
      if (fs.existsSync(path)) fs.rmSync(path, { force: true, recursive: true });
    }
  }
}

function backUp(path: string, backup: string): string {
  try {
    fs.linkSync(path, backup);
  } catch {
    // Not every file system has hard links.
    fs.copyFileSync(path, backup);
  }
  return backup;
}

function keepOwner(descriptor: number, { uid, gid }: NonNullable<Likeness['owner']>, source: string): void {
  const now = fs.fstatSync(descriptor);
  try {
    if (now.uid !== uid || now.gid !== gid) fs.fchownSync(descriptor, uid, gid);
  } catch (cause) {
    const message = `cannot give the new file the old one's owner (${uid}:${gid}); run as that user, or use --output`;
    fail('write-failed', message, { source }, { cause });
  }
}

/**
 * Flushes a folder to disk, so that a rename in it survives a power cut. Where that fails, as on Windows, the rename
 * still stands.
 */
function syncFolder(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    return;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Joins small chunks, so that a header does not cost a system call. */
function* coalesce(chunks: Iterable<Buffer>): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(128 << 10);
  let length = 0;
  for (const chunk of chunks) {
    if (length + chunk.length > buffer.length) {
      yield buffer.subarray(0, length);
      length = 0;
    }
    if (chunk.length > buffer.length) yield chunk;
    else length += chunk.copy(buffer, length);
  }
  yield buffer.subarray(0, length);
}
