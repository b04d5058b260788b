// Rewrites the two features of ECMAScript 2025 that Node 20 lacks: flags for a part of the expression, as in `(?i:a)b`,
// and one name for groups in different alternatives, as in `(?<n>a)|(?<n>b)`.
import type { AST } from '@eslint-community/regexpp';
import { failAt, wholeOf, type SourceText } from '../../../../language/syntax/source-text.js';
import { listOf, once } from '../../../../model/collections.js';

interface Survey {
  /** The capturing groups in their order. They lose their names, and are referred to by number. */
  readonly groups: readonly AST.CapturingGroup[];
  /** The flags that the expression starts with. */
  readonly flags: string;
  /** The flags that some group turns on or off. The engine is not given these: their effect is written out. */
  readonly scopedFlags: ReadonlySet<string>;
}

const notLineBreak = '[^\\n\\r\\u2028\\u2029]';

export function inCommonSyntax(tree: AST.Pattern, { groups, flags, scopedFlags }: Survey, source: SourceText): RegExp {
  const contentOf = ({ alternatives }: { alternatives: AST.Alternative[] }, active: readonly string[]): string =>
    alternatives.map(({ elements }) => elements.map((element) => textOf(element, active)).join('')).join('|');

  /** `active` are the scoped flags that are on at this node. */
  const textOf = (node: AST.Element, active: readonly string[]): string => {
    switch (node.type) {
      case 'Group': {
        const { add, remove } = node.modifiers ?? {};
        const inside = [...active.filter((flag) => !remove?.raw.includes(flag)), ...Array.from(add?.raw ?? '')];
        return `(?:${contentOf(node, inside)})`;
      }
      case 'CapturingGroup':
        return `(${contentOf(node, active)})`;
      case 'Quantifier':
        return textOf(node.element, active) + node.raw.slice(node.element.raw.length);
      case 'Backreference': {
        if (active.includes('i'))
          failAt(wholeOf(source), 'unsupported', 'a backreference can ignore case only if the whole expression does');
        // A group that took no part in the match stands for the empty text.
        const references = listOf(node.resolved).map((group) => `\\${groups.indexOf(group) + 1}`);
        return `(?:${references.join('')})`;
      }
      case 'Assertion':
        if ('alternatives' in node) return `${/^\(\?<?./.exec(node.raw)?.[0] ?? ''}${contentOf(node, active)})`;
        if (node.kind === 'word' || !active.includes('m')) return node.raw;
        return node.kind === 'start' ? `(?<!${notLineBreak})` : `(?!${notLineBreak})`;
      default:
        if (node.raw === '.') return active.includes('s') ? '[^]' : '.';
        return active.includes('i') ? ignoringCase(node.raw) : node.raw;
    }
  };

  const given = [...new Set(flags)];
  const [scoped, whole] = [true, false].map((isScoped) => given.filter((flag) => scopedFlags.has(flag) === isScoped));
  return new RegExp(contentOf(tree, scoped ?? []), `gu${whole?.join('') ?? ''}`);
}

/** Every character that has another case. None is beyond the first two planes of Unicode. */
const casedCharacters = once(() =>
  Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code))
    .filter((character) => /\p{Changes_When_Casemapped}/u.test(character))
    .join(''),
);

/** Rewrites an expression for one character so that it ignores case without the flag `i`. */
function ignoringCase(expression: string): string {
  const [exact, ignoring] = ['gu', 'giu'].map(
    (flags) => new Set(casedCharacters().match(new RegExp(expression, flags))),
  ) as [Set<string>, Set<string>];
  const onlyIn = (one: Set<string>, other: Set<string>): string => [...one].filter((each) => !other.has(each)).join('');
  return `(?:(?![${onlyIn(exact, ignoring)}])${expression}|[${onlyIn(ignoring, exact)}])`;
}
