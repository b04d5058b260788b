import { literalBraces } from '../../language/syntax/variables.js';
import type { RuleSet } from '../../model/rule.js';

/** Escapes each `{{` in the rules, because a rules file would read it as the start of a variable. */
export function withLiteralBraces(ruleSet: RuleSet): RuleSet {
  const escaped = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(escaped);
    return typeof value === 'string' ? value.replaceAll('{{', literalBraces) : value;
  };
  const rules = ruleSet.rules.map((rule) =>
    Object.fromEntries(Object.entries(rule).map(([name, value]) => [name, escaped(value)])),
  );
  return { ...ruleSet, rules: rules as unknown as RuleSet['rules'] };
}
