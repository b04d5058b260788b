// `--quiet`: diagnostics that can go to a build's log although the values are secret.
import type { Diagnostic } from '../model/diagnostic.js';

/** The messages of these codes are about a value or the text around it, and can quote any part of that. */
const aboutValues: readonly Diagnostic['code'][] = ['syntax', 'wrong-type', 'out-of-range', 'unknown-constant'];
/** So are these, of a class literal or an enum constant whose type was not found. */
const aboutTypeOfValue = /^the (?:class|enum) /;

/** Any other message has a value only as a Java literal, in an annotation, or in a line of a properties file. */
const quotedValues = [
  /"(?:[^"\\]|\\.)*"/g,
  /(?<=@[\w.$]+\()(?:[^()]|\((?:[^()]|\([^()]*\))*\))+(?=\))/g,
  /(?<=\w=)[^\s']+/g,
];

export function withoutValues(diagnostic: Diagnostic): Diagnostic {
  const { code, message, location } = diagnostic;
  const isWithheld = aboutValues.includes(code) || (location !== undefined && aboutTypeOfValue.test(message));
  return {
    ...diagnostic,
    message: isWithheld
      ? 'the details could show a value; run without --quiet to see them'
      : quotedValues.reduce((text, pattern) => text.replace(pattern, '…'), message),
    location: location && { ...location, lineText: '' },
  };
}
