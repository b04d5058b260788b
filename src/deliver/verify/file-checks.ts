// The checks that a destination gives to the writer, one for each file that it will stage.
import type { PlannedClass } from '../../model/plan.js';
import { FolderArchive, LoneClass, ZipArchive } from '../../storage/archive/archive.js';
import type { Input } from '../../storage/archive/input.js';
import { bufferSource } from '../../storage/files/byte-source.js';
import type { FileCheck } from '../../storage/files/staging.js';
import { readZipDirectory, type ZipDirectory } from '../../storage/zip/directory.js';
import { EndRecord } from '../../storage/zip/format.js';
import type { Draft } from '../draft.js';
import { expectedFile, expectedResult, type Expected } from './expected.js';
import { failCheck } from './mismatch.js';
import { ByteComparison } from './same-bytes.js';
import { checkContent } from './stored-content.js';

/** A check for each file that changes. The key is the file's name in an input folder, or `''` for an input file. */
export function checksOfResult(input: Input, draft: Draft): Map<string, FileCheck> {
  const { root } = input;
  const expected = expectedResult(root, draft);
  const { replaced, added } = expected;
  if (root instanceof FolderArchive) {
    const files = [...[...replaced].map(([{ name }, next]) => [name, next] as const), ...added];
    return new Map(files.flatMap(([name, next]) => (next ? [[name, checkOf(next, root.labelOf({ name }))]] : [])));
  }
  if (!draft.patch.touches(root)) return new Map([['', checkOfCopy(root as ZipArchive | LoneClass)]]);
  const ofClass = root instanceof LoneClass ? replaced.get(root.entries[0]) : undefined;
  return new Map([['', checkOf(ofClass ?? expected, root.label)]]);
}

/** Checks a new JAR as an empty ZIP with `files` added. `classes` has the planned classes among them, by file name. */
export function checkOfNewJar(
  label: string,
  files: ReadonlyMap<string, Buffer>,
  classes: ReadonlyMap<string, PlannedClass | undefined> | undefined,
): FileCheck {
  const empty = Buffer.alloc(EndRecord.size);
  empty.writeUInt32LE(EndRecord.signature);
  const source = bufferSource(empty);
  const original = new ZipArchive(label, source, readZipDirectory(source) as ZipDirectory);
  const added = new Map([...files].map(([name, content]) => [name, expectedFile(content, classes?.get(name))]));
  return checkOf({ original, replaced: new Map(), added }, label);
}

function checkOf(expected: Expected, label: string): FileCheck {
  return (staged, pause) => checkContent(staged, expected, label, pause);
}

function checkOfCopy({ source, label }: ZipArchive | LoneClass): FileCheck {
  return async (staged, pause) => {
    const bytes = new ByteComparison(source, staged, pause);
    if (staged.size !== source.size || !(await bytes.areSame(0, 0, source.size)))
      failCheck('nothing was to change, but the copy differs from the input', label);
  };
}
