// What the command line needs to know of the rules and destinations, so that a new one needs no change there.
import { destinationNames, destinations } from '../deliver/destinations/destinations.js';
import { ruleKindNames, ruleKinds } from '../edit/transform/rule-kinds.js';
import { sharedKeys } from '../edit/transform/transform.js';
import { kebabCase, type Key, type Keys } from '../model/keys.js';

export interface RuleCommand {
  readonly name: string;
  readonly description: string;
  readonly examples: readonly string[];
  readonly isRare?: boolean;
  /** The rule's keys, without those that all rules have. */
  readonly keys: Keys;
}

export const ruleCommands: readonly RuleCommand[] = ruleKindNames.flatMap((kind) => {
  const { command, keys } = ruleKinds[kind];
  const own = Object.entries<Key>(keys).filter(([name]) => !(name in sharedKeys));
  return command ? { name: kebabCase(kind), ...command, keys: Object.fromEntries(own) } : [];
});

export const destinationKeys: Keys = Object.fromEntries(
  destinationNames.map((name) => [name, destinations[name].option]),
);
