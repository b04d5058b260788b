// Writes the whole input with its changes, to another path or over the input itself.
import { fail } from '../../model/diagnostic.js';
import { key } from '../../model/keys.js';
import { FolderArchive } from '../../storage/archive/archive.js';
import { checkAddedNames, checkOutput, writePatched } from '../../storage/archive/output.js';
import { checksOfResult } from '../verify/file-checks.js';
import { jarOfGenerated, newFile, type Destination } from './destination.js';
import { settleSignatures } from './signatures.js';

export const output: Destination<string> = {
  option: { ...key('text', 'Write the result here.', '<path>'), shortFlag: '-o' },
  replacesInput: true,
  open: (path, input, { stripSignatures = false }) => {
    checkOutput(path, input, input?.root instanceof FolderArchive);
    return (draft, notices) => {
      if (!input) return newFile(path, jarOfGenerated(draft.plan), draft);
      checkAddedNames(input, draft.patch, path);
      settleSignatures(draft.patch, stripSignatures, notices);
      return async (control) => {
        await writePatched(input, draft.patch, checksOfResult(input, draft), path, control);
        return { written: path };
      };
    };
  },
};

export const inPlace: Destination<boolean> = {
  option: key('flag', 'Replace the input.'),
  replacesInput: true,
  open: (_, input, options) => {
    const path = input?.path ?? fail('usage', '--in-place needs an input that is a file or folder');
    const deliver = output.open(path, input, options);
    return (draft, notices) => (draft.patch.archives.length === 0 ? () => ({}) : deliver(draft, notices));
  },
};
