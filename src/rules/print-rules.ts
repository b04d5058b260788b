import { stringify } from 'yaml';
import { hasCode } from '../model/diagnostic.js';
import { limits } from '../model/limits.js';
import type { RuleSet } from '../model/rule.js';
import { parseYaml } from './yaml/tree.js';

/** Every string is quoted and never wrapped, so YAML cannot read it back as a number, a boolean or other text. */
export function printRules(rules: RuleSet): string {
  return stringify(rules, {
    defaultStringType: 'QUOTE_SINGLE',
    defaultKeyType: 'PLAIN',
    lineWidth: 0,
    aliasDuplicateObjects: false,
  });
}

export function exceedsFileLimits(text: string): boolean {
  if (Buffer.byteLength(text) > limits.textFileBytes) return true;
  try {
    parseYaml({ text });
    return false;
  } catch (error) {
    if (hasCode(error, 'limit-exceeded')) return true;
    throw error;
  }
}
