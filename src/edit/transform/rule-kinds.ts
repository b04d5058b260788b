// All kinds of rule. Validation, the JSON Schema, the commands and the engine are derived from this table.
import type { RuleReader } from '../../language/resolve/rule-reader.js';
import type { RuleKind, RuleOfKind, RulesByKind } from '../../model/rule.js';
import { Filter } from '../select/filter.js';
import { generateRule } from './generate/generate.js';
import { addRule } from './rules/add.js';
import { expandRule } from './rules/expand.js';
import { functionRule } from './rules/function-rule.js';
import { initFieldsRule } from './rules/init-fields.js';
import { removeRule } from './rules/remove.js';
import { replaceRule } from './rules/replace.js';
import { setRule } from './rules/set.js';
import { substituteRule } from './rules/substitute.js';
import { unsetRule } from './rules/unset.js';
import type { RuleDefinition, Transform } from './transform.js';

export const ruleKinds: { readonly [Kind in RuleKind]: RuleDefinition<RulesByKind[Kind]> } = {
  set: setRule,
  unset: unsetRule,
  add: addRule,
  remove: removeRule,
  replace: replaceRule,
  substitute: substituteRule,
  expand: expandRule,
  initFields: initFieldsRule,
  generate: generateRule,
  transform: functionRule,
};

export const ruleKindNames = Object.keys(ruleKinds) as RuleKind[];

export function prepareRule<Kind extends RuleKind>(
  { kind, rule }: RuleOfKind<Kind>,
  reader: RuleReader,
  outer: Filter | undefined,
): Transform {
  const definition = ruleKinds[kind] as RuleDefinition<RulesByKind[Kind]>;
  // The keys of `generate` select no declarations to edit, so that rule makes its own filter.
  const selected = new Filter(kind === 'generate' ? {} : rule, reader, outer);
  const transform = { filter: selected, ...definition.prepare(rule, reader, selected) };
  const { filter, editsType } = transform;
  if (filter.isDeep && editsType)
    reader.refuse('deep', '--deep is for the uses of annotations, and cannot go with --default');
  if (filter.hasAddresses && (editsType || !('deep' in definition.keys)))
    reader.refuse(kind, 'this rule cannot work on an annotation that is a value of another; select its declaration');
  return transform;
}
