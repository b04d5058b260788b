// The regular expressions of `substitute`.
import { fail } from '../model/diagnostic.js';
import { describeCount, limits } from '../model/limits.js';
import { failAt, wholeOf, type SourceText } from '../syntax/source-text.js';

/**
 * Gives a test of whether the pattern is in a text. After too much backtracking, the executable's engine reports no
 * further match and does not say that it gave up. A search that can always match at the end of the text shows that.
 */
export function searchFor(pattern: RegExp): (text: string) => boolean {
  const orAtEnd = new RegExp(`(?:${pattern.source})|(?![^])`, pattern.flags);
  return (text) => {
    if ([...text.matchAll(orAtEnd)].at(-1)?.index !== text.length) {
      fail('limit-exceeded', 'the regular expression backtracks too much to finish; avoid a repetition within another');
    }
    return text.search(pattern) >= 0;
  };
}

/** A few rules that each repeat a string would fill the memory before any class is written and its size checked. */
export function replaceWithinLimit(text: string, pattern: RegExp, template: string): string {
  const groupReferences = template.match(/\$[&\d<]/g)?.length ?? 0;
  const contextReferences = template.match(/\$[`']/g)?.length ?? 0;
  let greatestLength = text.length;
  for (const match of text.matchAll(pattern)) {
    const longestGroup = Math.max(...match.map((group: string | undefined) => group?.length ?? 0));
    greatestLength += template.length + groupReferences * longestGroup + contextReferences * text.length;
  }
  if (greatestLength > limits.expandedCharacters) {
    const limit = describeCount(limits.expandedCharacters);
    fail('limit-exceeded', `the replacement makes a string longer than the limit of ${limit} characters`);
  }
  return text.replace(pattern, template);
}

export function compilePattern(source: SourceText): RegExp {
  // Java's `(?i)` has no equal in JavaScript's syntax, so leading flags are taken over.
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(source.text) ?? [];
  // The Unicode mode rejects what the lax one would silently misread, such as Java's `\Q` and `\A`; but it also rejects
  // the needless escapes that Java allows before punctuation.
  const body = source.text
    .slice(prefix.length)
    .replace(/\\([^])/g, (escape, character: string) =>
      /[ !"#%&',:;<=>@_`~-]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
    );
  try {
    const pattern = new RegExp(body, `gu${flags}`);
    // An expression that is too large fails only at its first use.
    ''.search(pattern);
    return pattern;
  } catch (error) {
    const reason = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    const advice = /[{}]/.test(body) ? '; a brace is written \\{' : '';
    return failAt(wholeOf(source), 'syntax', `this is not a JavaScript regular expression: ${reason}${advice}`);
  }
}
