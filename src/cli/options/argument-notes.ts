// Points out text in a command's arguments that is taken literally, though the user most likely meant something else.
import { reference } from '../../language/syntax/variables.js';
import type { Diagnostic } from '../../model/diagnostic.js';

/** `reference` is sticky, and this copy searches a whole text. */
const variable = new RegExp(reference.source, 'u');

/** These are notes and not warnings, because the user may mean the text literally, and `--strict` must accept that. */
export function notesOnArguments(texts: readonly string[], fillsVariables: boolean): Diagnostic[] {
  const notes: Diagnostic[] = [];
  const unfilled = fillsVariables ? undefined : texts.map((text) => variable.exec(text)?.[0]).find(Boolean);
  if (unfilled) {
    const message = `${unfilled} is taken as text; variables are filled in by \`apply\`, and with --agent by --defer`;
    notes.push({ severity: 'note', code: 'unused-variable', message });
  }
  if (texts.some((text) => text.includes('\ufffd'))) {
    const message = 'an argument has the character U+FFFD, which stands for bytes that are not UTF-8';
    notes.push({ severity: 'note', code: 'unverified', message });
  }
  return notes;
}
