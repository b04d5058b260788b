import { isExecutable, type ClassModel, type Member } from '../../model/class-model.js';
import { cached, lazyRegExp, memoized } from '../../model/collections.js';
import { baseTypeOf } from '../../model/descriptor.js';
import type { Address } from '../../model/nested-annotation.js';
import type { Site } from '../../model/site.js';
import { StepKind, type PathStep, type TypePosition } from '../../model/type-position.js';
import { stepNames } from './parse-selector.js';
import { unicodeEscapes } from './string-literal.js';

const notInName = lazyRegExp(String.raw`[\s#()[\]<>:,;/\\@"'“”‘’*\p{C}]`, 'gu');

/** The selector of exactly this site. */
export function printSelector(site: Site): string {
  return printOwner(site) + printWithinMember(site);
}

/** The start of a site's selector: its class and member. */
export function printOwner({ owner, member }: Site): string {
  return printClassName(owner.name) + (member ? `#${printMember(member)}` : '');
}

const printClassName = memoized((className) => {
  // An obfuscator can name a class `class`, which would be read as the end of a file name.
  const name = printSelectorName(className);
  return name.endsWith('.class') ? name.slice(0, -1) + unicodeEscapes('s') : name;
});

/** The end of a site's selector: its parameter and type position, such as `[0]:type/1`. */
export function printWithinMember({ owner, member, parameter, position }: Site): string {
  const text = parameter === undefined ? '' : `[${parameter}]`;
  if (position) return text + printPosition(position);
  return member && !isExecutable(member) && sharesNameWithMethod(owner, member) ? ':field' : text;
}

/** What follows a site's selector to name an annotation within a stored one. */
export function printAddress({ type, steps }: Address): string {
  return `@${[type, ...steps].map(printSelectorName).join('/')}`;
}

export function printSelectorName(name: string): string {
  return /^[\w$.-]*$/.test(name) ? name : name.replace(notInName(), unicodeEscapes);
}

function printMember({ name, parameters }: Member): string {
  const printed = name === '<init>' || name === '<clinit>' ? name : printSelectorName(name);
  return parameters
    ? printed + cached(printedParameters, parameters.types, () => printParameters(parameters.types))
    : printed;
}

/** Methods with the same descriptor tend to share their list of types. */
const printedParameters = new WeakMap<readonly string[], string>();

function printParameters(types: readonly string[]): string {
  return `(${types.map(printParameterType).join(', ')})`;
}

const printParameterType = memoized((type) => {
  const base = baseTypeOf(type);
  return printSelectorName(base) + type.slice(base.length);
});

function sharesNameWithMethod({ members }: ClassModel, field: Member): boolean {
  return field.sharesNameWithMethod ?? members.some(({ kind, name }) => kind === 'method' && name === field.name);
}

/** The suffix of a selector for a position in a type. */
function printPosition({ target, numbers, path }: TypePosition): string {
  let text = numbers.length ? `:${target}(${numbers.join(',')})` : `:${target}`;
  for (const step of path) text += printStep(step);
  return text;
}

function printStep({ kind, index }: PathStep): string {
  if (kind === StepKind.argument) return `/${index}`;
  return `/${(index === 0 && stepNames.get(kind)) || `${kind}.${index}`}`;
}
