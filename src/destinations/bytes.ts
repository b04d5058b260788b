// The result in memory, for a library call that names no destination.
import { FolderContainer, type ClassContainer, type ZipContainer } from '../archive/container.js';
import type { Input } from '../archive/input.js';
import type { DestinationOptions } from '../model/destination-options.js';
import { fail } from '../model/diagnostic.js';
import { jarOfGenerated, type Delivery } from './destination.js';
import { settleSignatures } from './signatures.js';

export function openBytes(input: Input | undefined, { dryRun, stripSignatures = false }: DestinationOptions): Delivery {
  if (input?.root instanceof FolderContainer && !dryRun) {
    fail('usage', 'the result of a folder cannot be given as bytes; use `output` or `inPlace`');
  }
  return ({ plan, patch }, notices) => {
    if (!input) return jarOfGenerated(plan).then((bytes) => () => ({ bytes }));
    settleSignatures(patch, stripSignatures, notices);
    return () => {
      const chunks = Array.from(patch.chunks(input.root as ZipContainer | ClassContainer), (chunk) =>
        Buffer.from(chunk),
      );
      input.assertUnchanged();
      return { bytes: Buffer.concat(chunks) };
    };
  };
}
