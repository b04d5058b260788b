// The table of destinations. The library's options and the command line's are derived from it.
import { fail } from '../../model/diagnostic.js';
import { flagOf } from '../../model/keys.js';
import type { DestinationChoice, DestinationOptions } from '../../model/options.js';
import type { Inputs } from '../../storage/archive/input-list.js';
import type { DestinationLimits } from '../draft.js';
import { agent } from './agent/agent.js';
import { openBytes } from './bytes.js';
import type { Delivery, Destination } from './destination.js';
import { inPlace, output } from './output.js';
import { overlay } from './overlay.js';

type Values = { readonly [Name in keyof DestinationChoice]-?: NonNullable<DestinationChoice[Name]> };
type DestinationName = keyof Values;

export const destinations: { readonly [Name in DestinationName]: Destination<Values[Name]> } = {
  output,
  inPlace,
  overlay,
  agent,
};

export const destinationNames = Object.keys(destinations) as DestinationName[];

export function assertCanErase(options: DestinationOptions): void {
  const name = destinationNames.find((each) => options[each] && !destinations[each].replacesInput);
  if (!name) return;
  const reason = `${flagOf(name)} leaves the original classes in use, old values and all`;
  fail('usage', `nothing can be erased, since ${reason}; use --output or --in-place`);
}

/** Checks the destination that the options name, before any work is done. */
export function openDestination(inputs: Inputs, options: DestinationOptions): Delivery {
  const open = <Name extends DestinationName>(name: Name, value: Values[Name]): Delivery =>
    value === '' ? fail('usage', 'the path to write to is empty') : destinations[name].open(value, inputs, options);
  const [chosen, second] = destinationNames.flatMap((name) => {
    const value = options[name];
    return value === undefined || value === false ? [] : { name, value };
  });
  const flags = destinationNames.map(flagOf).join(', ');
  if (second) fail('usage', `give only one of ${flags.replace(/, (?=[^,]*$)/, ' and ')}`);
  return chosen ? open(chosen.name, chosen.value) : openBytes(inputs, options);
}

/** What the chosen destination cannot do. */
export function limitsOf(options: DestinationOptions): DestinationLimits {
  const name = destinationNames.find((each) => options[each]);
  return name ? destinations[name] : {};
}
