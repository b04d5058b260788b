// The `with` text of `substitute`. It takes the references of JavaScript (`$1`, `$&`, `$<name>`) and those of Java
// (`$0`, `${name}`). Any other `${...}` is text, as Spring's placeholders must be.
import { filledPart, type DeclarationReader } from '../../../../language/resolve/values/referenced-value.js';
import { isReference, type TemplatePart } from '../../../../language/syntax/expression.js';
import { locate, type SourceText, type Span } from '../../../../language/syntax/source-text.js';
import type { TextPiece } from '../../../../language/syntax/variables.js';
import type { Constant, TextPart } from '../../../../model/annotation.js';
import { stringOfParts, textOfPart } from '../../../../model/deferred.js';
import { fail, type Notices } from '../../../../model/diagnostic.js';
import { describeCount, limits } from '../../../../model/limits.js';
import type { Pattern } from './pattern.js';

/** Text, or the numbers of the groups that a reference can mean. Several groups can share a name. */
type Part = TemplatePart | { readonly groups: readonly number[] } | { readonly context: 'before' | 'after' };

/** Text that looks like a reference, and is stored as it stands. */
interface Doubt {
  readonly span: Span;
  readonly message: string;
  /** Set if the text may be intended. The warning is then given only if one of these groups is otherwise unused. */
  readonly groups?: readonly number[];
}

/** Matches references and lookalikes: those that begin with `$`, sed's `\1`, and Java's `\` before a plain `$`. */
const reference = /\$(?:[$&`']|\d\d?|<[\p{ID_Continue}$]+>|\{\p{ID_Continue}+\})|\\\d|\\(?=\$(?![\d$&`'<]))/gu;

export class Replacement {
  private readonly parts: Part[] = [];
  private readonly doubts: Doubt[] = [];

  /** `pieces` are those of `source`. The value of a variable is never read as a reference, nor as part of one. */
  constructor(
    private readonly pattern: Pattern,
    source: SourceText,
    pieces: readonly TextPiece[],
  ) {
    for (const piece of pieces) {
      if ('value' in piece) {
        this.parts.push(piece.value);
        continue;
      }
      const { text, start } = piece;
      let done = 0;
      for (const { 0: written, index } of text.matchAll(reference)) {
        this.parts.push(text.slice(done, index));
        done = index + written.length;
        this.parts.push(...this.partsFor(written, { source, start: start + index, end: start + done }));
      }
      this.parts.push(text.slice(done));
    }
  }

  warnOfDoubts(notices: Notices): void {
    const used = new Set(
      this.parts.flatMap((part) => (typeof part === 'object' && 'groups' in part ? part.groups : [])),
    );
    for (const { span, message, groups } of this.doubts) {
      if (groups?.every((group) => used.has(group))) continue;
      notices.warn('unknown-group', message, { location: locate(span) });
    }
  }

  /** Undefined if the pattern is not in the text. */
  applyTo(text: string, read: DeclarationReader): Constant | undefined {
    const matches = this.pattern.matchesIn(text);
    if (matches.length === 0) return undefined;
    const result: TextPart[] = [];
    let [length, done] = [0, 0];
    const append = (part: TextPart): void => {
      if ((length += textOfPart(part).length) > limits.expandedCharacters) refuseLength();
      if (part !== '') result.push(part);
    };
    for (const match of matches) {
      append(text.slice(done, match.index));
      done = match.index + match[0].length;
      for (const part of this.parts) {
        if (typeof part === 'string' || 'name' in part || isReference(part)) filledPart(part, read).forEach(append);
        else if ('groups' in part) append(part.groups.map((group) => match[group] ?? '').join(''));
        else append(part.context === 'before' ? text.slice(0, match.index) : text.slice(done));
      }
    }
    return stringOfParts([...result, text.slice(done)]);
  }

  private partsFor(written: string, span: Span): Part[] {
    const { groupNames } = this.pattern;
    const groupsWhere = (test: (name: string | undefined) => boolean): number[] =>
      groupNames.flatMap((name, index) => (test(name) ? index + 1 : []));
    const asText = (doubt: string, groups?: number[]): Part[] => {
      this.doubts.push({ span, message: doubt, ...(groups && { groups }) });
      return [written];
    };
    const missing = `\`find\` has no such group, so ${written} is stored as text; write $${written} if that is meant`;

    if (written === '$$') return ['$'];
    if (written === '$&') return [{ groups: [0] }];
    if (written === '$`' || written === "$'") return [{ context: written === '$`' ? 'before' : 'after' }];
    if (written === '\\') return asText('a backslash escapes nothing here, and is stored; write $$ for a dollar sign');
    const [, mark, digits] = /^(\\|\$\{?)(\d+)\}?$/.exec(written) ?? [];
    if (digits && mark !== '$') {
      const message = `${written} is stored as text; a group is written $${digits}`;
      return asText(message, Number(digits) <= groupNames.length ? [Number(digits)] : []);
    }
    if (digits) {
      // As in Java and JavaScript, a second digit counts only if there is such a group.
      const taken = [digits, digits.charAt(0)].find((each) => Number(each) <= groupNames.length);
      return taken ? [{ groups: [Number(taken)] }, digits.slice(taken.length)] : asText(missing);
    }
    const name = written.slice(2, -1);
    const groups = groupsWhere((each) => each === name);
    const isJavas = written.startsWith('${');
    if (groups.length === 0) return asText(missing, isJavas ? groupsWhere((each) => each !== undefined) : undefined);
    // Whoever writes the group as `$<name>` too most likely means a placeholder by `${name}`.
    if (isJavas && span.source.text.includes(`$<${name}>`))
      return asText(
        `${written} is stored as text, since the group is written $<${name}> here; write $${written} if that is meant`,
      );
    return [{ groups }];
  }
}

/** Without this limit, rules that each repeat a string could fill the memory before any class's size is checked. */
function refuseLength(): never {
  const limit = describeCount(limits.expandedCharacters);
  return fail('limit-exceeded', `the replacement makes a string longer than the limit of ${limit} characters`);
}
