// The result in memory, for a library call that names no destination.
import { fail } from '../../model/diagnostic.js';
import type { DestinationOptions } from '../../model/options.js';
import { FolderArchive, type LoneClass, type ZipArchive } from '../../storage/archive/archive.js';
import type { Inputs } from '../../storage/archive/input-list.js';
import { createJar } from '../../storage/archive/new-jar.js';
import { bufferSource } from '../../storage/files/byte-source.js';
import type { FileCheck } from '../../storage/files/staging.js';
import { checkOfNewJar, checksOfResult } from '../verify/file-checks.js';
import { jarOfGenerated, type Delivered, type Delivery } from './destination.js';
import { settleSignatures } from './signatures.js';

export function openBytes(
  { all: [input], isList }: Inputs,
  { dryRun, stripSignatures = false }: DestinationOptions,
): Delivery {
  if ((isList || input?.root instanceof FolderArchive) && !dryRun) {
    const what = isList ? 'a list of inputs' : 'a folder';
    fail('usage', `the result of ${what} cannot be given as bytes; use \`output\` or \`inPlace\``);
  }
  return async (draft, notices) => {
    if (!input) {
      const { files, classes } = jarOfGenerated(draft.plan);
      const jar = await createJar(files);
      return () => checked(jar, [checkOfNewJar('<bytes>', files, classes)]);
    }
    const { patch } = draft;
    settleSignatures(patch, stripSignatures, notices);
    return () => {
      const checks = checksOfResult(input, draft);
      const chunks = Array.from(patch.chunks(input.root as ZipArchive | LoneClass), (chunk) => Buffer.from(chunk));
      return checked(Buffer.concat(chunks), checks.values()).finally(() => input.assertUnchanged());
    };
  };
}

async function checked(bytes: Buffer, checks: Iterable<FileCheck>): Promise<Delivered> {
  for (const check of checks) await check(bufferSource(bytes), () => Promise.resolve());
  return { bytes };
}
