// The input itself, replaced by its edited form.
import { fail } from '../../model/diagnostic.js';
import { key } from '../../model/keys.js';
import type { Destination } from './destination.js';
import { output } from './output.js';

export const inPlace: Destination<boolean> = {
  option: key('flag', 'Replace the input.'),
  replacesInput: true,
  open: (_, input, options) => {
    const path = input?.path ?? fail('usage', '--in-place needs an input that is a file or folder');
    const deliver = output.open(path, input, options);
    return (draft, notices) => (draft.patch.archives.length === 0 ? () => ({}) : deliver(draft, notices));
  },
};
