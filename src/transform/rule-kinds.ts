// The table of rules. Validation, the JSON Schema, the commands and the engine all go by it.
import type { RuleKind, RuleOfKind, RulesByKind } from '../model/rule.js';
import type { RuleReader } from '../resolve/rule-reader.js';
import type { Filter } from '../select/filter.js';
import { addRule } from './add.js';
import { expandRule } from './expand.js';
import { functionRule } from './function-rule.js';
import { generateRule } from './generate.js';
import { initFieldsRule } from './init-fields.js';
import { removeRule } from './remove.js';
import { replaceRule } from './replace.js';
import { setRule } from './set.js';
import { substituteRule } from './substitute.js';
import type { RuleDefinition, Transform } from './transform.js';
import { unsetRule } from './unset.js';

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
  const transform = definition.prepare(rule, reader, outer);
  const { filter, editsType } = transform;
  if (filter.isDeep && editsType)
    reader.refuse('deep', '--deep is for the uses of annotations, and cannot go with --default');
  if (filter.hasAddresses && (editsType || !('deep' in definition.keys)))
    reader.refuse(kind, 'this rule cannot work on an annotation that is a value of another; select its declaration');
  return transform;
}
