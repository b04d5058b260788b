// Writes each whole input with its changes, to another path or over the input itself.
import { groupBy } from '../../model/collections.js';
import { fail } from '../../model/diagnostic.js';
import { key } from '../../model/keys.js';
import { FolderArchive } from '../../storage/archive/archive.js';
import type { Input } from '../../storage/archive/input.js';
import { outputNameOf } from '../../storage/archive/input-list.js';
import { checkAddedNames, checkOutput, writePatched } from '../../storage/archive/output.js';
import { pathListOf } from '../../storage/files/path-list.js';
import { below } from '../../storage/files/paths.js';
import { checksOfResult } from '../verify/file-checks.js';
import { jarOfGenerated, newFile, type Delivery, type Destination } from './destination.js';
import { settleSignatures } from './signatures.js';

export const output: Destination<string> = {
  option: {
    ...key('text', 'Write the result here; for a list of inputs, into this folder.', '<path>'),
    shortFlag: '-o',
  },
  replacesInput: true,
  open: (path, inputs, { stripSignatures = false }) => {
    const { all, isList } = inputs;
    const [first] = all;
    checkOutput(path, inputs, isList || first?.root instanceof FolderArchive);
    if (!first) return (draft) => newFile(path, jarOfGenerated(draft.plan), draft);
    if (isList) return writingTo(outputsIn(path, all), stripSignatures, path);
    return writingTo(new Map([[first, path]]), stripSignatures);
  },
};

export const inPlace: Destination<boolean> = {
  option: key('flag', 'Replace the input.'),
  replacesInput: true,
  open: (_, { all }, { stripSignatures = false }) => {
    if (all[0]?.path === undefined) fail('usage', '--in-place needs an input that is a file or folder');
    return (draft, notices) => {
      const changed = all.filter(({ root }) => draft.patch.touches(root));
      if (changed.length === 0) return () => ({});
      return writingTo(new Map(changed.map((input) => [input, input.root.label])), stripSignatures)(draft, notices);
    };
  },
};

/** Each input of a list keeps its name in the output folder. */
function outputsIn(folder: string, inputs: readonly Input[]): Map<Input, string> {
  const nameOf = ({ root }: Input): string => outputNameOf(root.label);
  for (const [name, [first, second]] of groupBy(inputs, nameOf)) {
    if (!first || !second) continue;
    const message = `this input and ${first.root.label} would both be written as ${name}; edit copies of them with --in-place`;
    fail('usage', message, { source: second.root.label });
  }
  return new Map(inputs.map((input) => [input, below(folder, nameOf(input))]));
}

/** `folder` is given if the `outputs` are its content. */
function writingTo(outputs: ReadonlyMap<Input, string>, stripSignatures: boolean, folder?: string): Delivery {
  return (draft, notices) => {
    for (const [input, path] of outputs) checkAddedNames(input, draft.patch, path);
    settleSignatures(draft.patch, stripSignatures, notices);
    return async (control) => {
      const targets = [...outputs].map(([input, path]) => ({ input, path, checks: checksOfResult(input, draft) }));
      await writePatched(targets, draft.patch, control, folder);
      return { written: folder ?? pathListOf([...outputs.values()]), outputs };
    };
  };
}
