import { literalBraces } from '../../language/syntax/variables.js';
import type { RuleSet } from '../../model/rule.js';

/** Rules without variables as a rules file must spell them, since there `{{` begins a variable. */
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
