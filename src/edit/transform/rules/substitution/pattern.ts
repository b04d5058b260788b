// The regular expression of `substitute`. The standalone executable and each Node version have different regex engines,
// with different syntax and errors. So we parse the expression ourselves, and rewrite it in syntax that all accept.
// eslint-disable-next-line no-restricted-imports -- it only loads the parser
import { createRequire } from 'node:module';
import type * as Regexpp from '@eslint-community/regexpp';
import { failAt, wholeOf, type SourceText } from '../../../../language/syntax/source-text.js';
import { fail, ReannotateError } from '../../../../model/diagnostic.js';
import { inCommonSyntax } from './common-syntax.js';

export interface Pattern {
  /** The name of each capturing group that has one. The first group is at index 0. */
  readonly groupNames: readonly (string | undefined)[];
  matchesIn(text: string): RegExpExecArray[];
}

export function compilePattern(source: SourceText): Pattern {
  const regexpp = createRequire(import.meta.url)('@eslint-community/regexpp') as typeof Regexpp;
  // JavaScript has no inline flags like Java's `(?i)`, so leading ones become the flags of the whole expression.
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(source.text) ?? [];
  // The Unicode mode rejects what the lax one would silently misread, such as Java's `\Q` and `\A`; but it also rejects
  // the needless escapes that Java allows before punctuation.
  const body = source.text
    .slice(prefix.length)
    .replace(/\\([^])/g, (escape, character: string) =>
      /[ !"#%&',:;<=>@_`~-]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
    );
  try {
    const tree = new regexpp.RegExpParser({ ecmaVersion: 2025 }).parsePattern(body, 0, body.length, { unicode: true });
    const groups: Regexpp.AST.CapturingGroup[] = [];
    const scopedFlags = new Set<string>();
    regexpp.visitRegExpAST(tree, {
      onCapturingGroupEnter: (group) => void groups.push(group),
      onModifierFlagsEnter: ({ raw }) => Array.from(raw, (flag) => scopedFlags.add(flag)),
    });
    const common = inCommonSyntax(tree, { groups, flags, scopedFlags }, source);
    return { groupNames: groups.map(({ name }) => name ?? undefined), matchesIn: searchFor(common) };
  } catch (error) {
    if (error instanceof ReannotateError) throw error;
    const reason =
      error instanceof regexpp.RegExpSyntaxError
        ? error.message.replace(/^.*: /s, '').toLowerCase()
        : 'it is too large, or too new for this engine';
    const advice = /[{}]/.test(body) ? '; a brace is written \\{' : '';
    const message = `this is not a JavaScript regular expression in Unicode mode: ${reason}${advice}`;
    return failAt(wholeOf(source), 'syntax', message);
  }
}

/**
 * After too much backtracking, the standalone executable's engine silently reports no further match. To detect that, we
 * add an alternative that always matches at the end of the text. Only that extra match sets the last group.
 */
function searchFor({ source, flags }: RegExp): Pattern['matchesIn'] {
  const orAtEnd = new RegExp(`(?:${source})|()(?![^])`, flags);
  // An expression that is too large fails only at its first use.
  ''.search(orAtEnd);
  return (text) => {
    const matches = [...text.matchAll(orAtEnd)];
    if (matches.at(-1)?.index !== text.length) {
      fail('limit-exceeded', 'the regular expression backtracks too much to finish; avoid a repetition within another');
    }
    return matches.filter((match) => match.at(-1) === undefined);
  };
}
