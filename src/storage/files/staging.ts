// Writes all files or none. Each is written under a temporary name, checked and flushed before any is renamed.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { once } from '../../model/collections.js';
import { fail } from '../../model/diagnostic.js';
import { descriptorSource, succeeds, writing, type ByteSource } from './byte-source.js';
import { commit, type Move } from './commit.js';
import { EarlyFlush } from './early-flush.js';
import { below, mountPoints, realTarget } from './paths.js';
import { temporaryName, writeFully } from './spool.js';
import { thresholds } from './thresholds.js';

/** Reads a staged file back, and throws if it differs from the plan. It awaits `pause` so that a run can be stopped. */
export type FileCheck = (staged: ByteSource, pause: () => Promise<void>) => Promise<void>;

export interface FileContent {
  readonly chunks: Iterable<Buffer>;
  /** Undefined for a file that is copied unchanged from an input folder. */
  readonly check: FileCheck | undefined;
}

export interface Permissions {
  /** The mode of a file that replaces no other file. The umask applies to it. */
  readonly mode?: number | undefined;
  /** The old file at the target. The new file takes over its mode and owner. */
  readonly replaces?: fs.Stats | undefined;
  /** If true, the write fails when the new file cannot be given the old file's owner. */
  readonly needsOwner?: boolean;
}

const privateMode = 0o600;

export class Staging {
  /** Keyed by target path. */
  private readonly moves = new Map<string, Move>();
  private readonly temporaries: string[] = [];
  private readonly madeFolders: string[] = [];
  private readonly mountPoints = once(mountPoints);
  private readonly pendingChecks: Set<FileCheck | undefined>;

  /** `checkpoint` throws when the run is to stop. `commit` fails unless each of the `checks` has been passed. */
  constructor(
    private readonly checkpoint: (bytes: number) => void,
    checks: Iterable<FileCheck>,
  ) {
    this.pendingChecks = new Set(checks);
  }

  /** The targets that are mounted as single files, as by `docker -v`. They cannot be renamed over, only written over. */
  get overwritten(): string[] {
    return [...this.moves.values()].filter(({ way }) => way === 'overwrite').map(({ target }) => target);
  }

  /** A new temporary path in `folder`. `discard` deletes whatever is there. */
  temporaryIn(folder: string): string {
    const temporary = below(folder, temporaryName());
    this.temporaries.push(temporary);
    return temporary;
  }

  /** Tells `commit` to rename `temporary` to `target`, which must not exist. */
  create(temporary: string, target: string): void {
    this.moves.set(target, { temporary, target, way: 'create' });
  }

  makeFolder(path: string): void {
    const first = writing(path, () => fs.mkdirSync(path, { recursive: true }));
    if (first) this.madeFolders.push(first);
  }

  /** Stages the content for `path`, unless the same file has been staged already through a symbolic link. */
  async stageFile(path: string, content: FileContent, permissions: Permissions = {}): Promise<void> {
    const target = realTarget(path);
    if (this.moves.has(target)) {
      this.pendingChecks.delete(content.check);
      return;
    }
    const replaces = writing(path, () => fs.statSync(target, { throwIfNoEntry: false }));
    const isMounted = replaces !== undefined && this.mountPoints().has(target);
    // The folder around a mounted file is often read-only.
    const isReadOnly = isMounted && !succeeds(() => fs.accessSync(dirname(target), fs.constants.W_OK));
    const temporary = this.temporaryIn(isReadOnly ? tmpdir() : dirname(target));
    this.moves.set(target, { temporary, target, way: isMounted ? 'overwrite' : replaces ? 'replace' : 'create' });
    await this.writeFile(temporary, path, content, isMounted ? { mode: privateMode } : { ...permissions, replaces });
  }

  /** `label` is the name that the user knows the file by. */
  async writeFile(path: string, label: string, content: FileContent, permissions: Permissions = {}): Promise<void> {
    const { mode = 0o666, replaces, needsOwner = false } = permissions;
    const descriptor = writing(label, () => fs.openSync(path, 'wx+', replaces ? privateMode : mode & 0o777));
    const flush = new EarlyFlush(descriptor);
    try {
      let sincePause = 0;
      for (const chunk of coalesce(content.chunks)) {
        writing(label, () => writeFully(descriptor, chunk));
        this.checkpoint(chunk.length);
        if ((sincePause += chunk.length) < thresholds.bytesBetweenPauses) continue;
        sincePause = 0;
        flush.start();
        await setImmediate();
      }
      const { size } = writing(label, () => {
        if (replaces) takeOver(descriptor, replaces, needsOwner, label);
        return fs.fstatSync(descriptor);
      });
      flush.startLast();
      await content.check?.(descriptorSource(descriptor, size, label), () => this.pause());
      this.pendingChecks.delete(content.check);
      await flush.settle();
      writing(label, () => flush.throwIfFailed());
    } finally {
      await flush.settle();
      fs.closeSync(descriptor);
    }
    await this.pause();
  }

  commit(): void {
    if (this.pendingChecks.size > 0) fail('internal', 'a file that was to change is missing from the staged result');
    commit([...this.moves.values()]);
    this.madeFolders.length = 0;
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const path of [...this.temporaries, ...this.madeFolders]) {
      if (fs.existsSync(path)) fs.rmSync(path, { force: true, recursive: true });
    }
  }

  private async pause(): Promise<void> {
    await setImmediate();
    this.checkpoint(0);
  }
}

function takeOver(descriptor: number, { mode, uid, gid }: fs.Stats, needsOwner: boolean, source: string): void {
  const now = fs.fstatSync(descriptor);
  if ((now.uid === uid && now.gid === gid) || succeeds(() => fs.fchownSync(descriptor, uid, gid))) {
    fs.fchmodSync(descriptor, mode & 0o7777);
    return;
  }
  if (needsOwner) {
    const message = `cannot give the new file the old one's owner (${uid}:${gid}); run as that user, or use --output`;
    fail('write-failed', message, { source });
  }
  // If the file ends up in a different group, that group gets only the permissions that all users had.
  const keepsGroup = succeeds(() => fs.fchownSync(descriptor, now.uid, gid));
  fs.fchmodSync(descriptor, mode & (keepsGroup ? 0o777 : 0o707 | ((mode & 0o007) << 3)));
}

/** Joins small chunks, so that each ZIP header does not cost a system call of its own. */
function* coalesce(chunks: Iterable<Buffer>): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(thresholds.joinedBytes);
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
