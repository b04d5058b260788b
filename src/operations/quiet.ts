// `--quiet`: diagnostics that can go to a build's log although the values are secret.
import { escapeRegExp } from '../language/syntax/name-pattern.js';
import type { Diagnostic } from '../model/diagnostic.js';

const hidden = '…';
const literal = /"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\\w+|\\.)'(?!\w)/g;
const annotationValues = /(?<=@[\w.$]+\()(?:[^()]|\((?:[^()]|\([^()]*\))*\))+(?=\))/g;
const number = /(?<![\w[$])-?\d[\w.+-]*/g;
/** In the messages of other codes, a number is a count or a position. */
const aboutNumbers: readonly Diagnostic['code'][] = ['out-of-range', 'wrong-type', 'syntax'];

/**
 * A message gives a value as a Java literal or within an annotation. `filledIn` are the values of variables, which it can
 * also give as the name of a class or an enum constant.
 */
export function withoutValues(diagnostic: Diagnostic, filledIn: ReadonlySet<string>): Diagnostic {
  const { code, location } = diagnostic;
  let message = diagnostic.message.replace(literal, `"${hidden}"`).replace(annotationValues, hidden);
  if (aboutNumbers.includes(code)) message = message.replace(number, hidden);
  for (const value of filledIn) {
    const text = value.trim();
    if (text === '' || !message.includes(text)) continue;
    message = message.replace(new RegExp(`(?<![\\w-])${escapeRegExp(text)}(?![\\w-])`, 'g'), hidden);
  }
  return { ...diagnostic, message, location: location && { ...location, lineText: '' } };
}
