// Points out text in a command's arguments that is taken literally, though the user most likely meant something else.
import { declarationReference } from '../../language/syntax/declaration-reference.js';
import { variablePattern } from '../../language/syntax/variables.js';
import type { Diagnostic } from '../../model/diagnostic.js';

const unfilledForms = [
  { pattern: variablePattern, advice: 'variables are filled in by `apply`, and with --agent by --defer' },
  { pattern: declarationReference, advice: '--template fills in values from the declaration' },
];

/** These are notes and not warnings, because the user may mean the text literally, and `--strict` must accept that. */
export function notesOnArguments(texts: readonly string[], fillsVariables: boolean): Diagnostic[] {
  const notes: Diagnostic[] = [];
  const mayBeUnfilled = !fillsVariables && texts.some((text) => text.includes('{{'));
  for (const { pattern, advice } of mayBeUnfilled ? unfilledForms : []) {
    // The pattern is sticky, and this copy searches a whole text.
    const anywhere = new RegExp(pattern().source, 'u');
    const unfilled = texts.map((text) => anywhere.exec(text)?.[0]).find(Boolean);
    if (unfilled)
      notes.push({ severity: 'note', code: 'unused-variable', message: `${unfilled} is taken as text; ${advice}` });
  }
  if (texts.some((text) => text.includes('\ufffd'))) {
    const message = 'an argument has the character U+FFFD, which stands for bytes that are not UTF-8';
    notes.push({ severity: 'note', code: 'unverified', message });
  }
  return notes;
}
