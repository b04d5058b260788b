import { readFileSync } from 'node:fs';
import { diff, rewrite } from '../../src/index.ts';
import { temporary } from './files.js';

/** Applies the printed rules of `diff --rules` to the archive `before`. `left` is what still differs from `after`. */
export async function carryOver(before, after, options = {}) {
  const { rules, rulesFile, diagnostics } = await diff(before, after, { rules: true, ...options });
  const input = typeof before === 'string' ? readFileSync(before) : before;
  const applied = await rewrite(input, temporary('rules.yaml', rulesFile));
  const { changes: left } = await diff(applied.bytes, after);
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  return { rules: rules.rules, rulesFile, warnings, applied, left };
}
