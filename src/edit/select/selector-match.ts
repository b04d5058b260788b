// Whether one selector names a site.
import { isFullName, isShortName } from '../../language/syntax/name-pattern.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { genericTypesOf, printType } from '../../language/syntax/print-declaration.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import { failAt } from '../../language/syntax/source-text.js';
import {
  Access,
  hasAccess,
  isExecutable,
  membersNamed,
  type ClassModel,
  type Member,
} from '../../model/class-model.js';
import { baseTypeOf, dimensionsOf, withoutResult } from '../../model/descriptor.js';
import type { Address } from '../../model/nested-annotation.js';
import { kindOf, type Site } from '../../model/site.js';
import { listSome } from '../../model/suggest.js';
import { samePosition } from '../../model/type-position.js';

/** Whether the site is exactly what the selector names. This is the test for `--on`. */
export function namesExactly(selector: Selector, site: Site): boolean {
  const { classes } = selector;
  if (!selector.member !== !site.member || (selector.parameter === undefined) !== (site.parameter === undefined))
    return false;
  if (!samePosition(selector.position, site.position) || !classes.matches(site.owner.name)) return false;
  // A wildcard takes `package-info` and `module-info` only if the pattern ends in `-info`.
  const wantsOnlyClasses = !site.member && classes.isWildcard && !classes.text.endsWith('-info');
  return (!wantsOnlyClasses || kindOf({ owner: site.owner }) === 'class') && matchesMember(selector, site);
}

/** Whether the site is what the selector names, or is inside that. This is the test for `--in` and `--exclude`. */
export function covers(selector: Selector, site: Site): boolean {
  if (selector.position ?? selector.address) return namesExactly(selector, site);
  if (!selector.member) return selector.classes.matches(site.owner.name, true);
  return selector.classes.matches(site.owner.name) && matchesMember(selector, site);
}

/** Whether a selector's address leads to this annotation, or with `orInside` to one around it. `*` is any step. */
export function leadsTo(written: Address, { type, steps }: Address, orInside: boolean): boolean {
  const isArrayNamed = steps.length === written.steps.length + 1 && /^\d+$/.test(steps.at(-1) ?? '');
  return (
    (isFullName(written.type, type) || isShortName(written.type, type)) &&
    (orInside || isArrayNamed || steps.length === written.steps.length) &&
    written.steps.every((step, index) => index < steps.length && (step === '*' || step === steps[index]))
  );
}

/** Whether the selector can only name the site by a wildcard. `add` then skips the site if it is compiler-generated. */
export function reachesOnlyByWildcard({ classes, member: pattern, propertiesOnly }: Selector, site: Site): boolean {
  if (propertiesOnly) return false;
  return site.member ? classes.isWildcard || (pattern?.isWildcard ?? true) : classes.isWildcard;
}

export function isCompilerMade({ owner, member }: Site): boolean {
  const isAnonymous = (): boolean =>
    owner.nestedClasses().some(({ name, simpleName }) => name === owner.name && !simpleName);
  if (hasAccess(owner, Access.synthetic) && kindOf({ owner }) === 'class') return true;
  if (!member) return isAnonymous();
  if (hasAccess(member, Access.synthetic) || member.name === '<clinit>') return true;
  if (member.kind === 'constructor') return isAnonymous();
  const signature = member.name + withoutResult(member.descriptor);
  if (owner.superName === 'java.lang.Enum') return ['values()', 'valueOf(Ljava/lang/String;)'].includes(signature);
  return member.kind === 'method' && member.isGeneratedRecordMethod === true;
}

function matchesMember(selector: Selector, { owner, member, parameter }: Site): boolean {
  const { member: pattern, parameterTypes, parameter: wanted } = selector;
  if (!pattern) return true;
  if (!member || (pattern.isWildcard && member.name.startsWith('<')) || !pattern.matches(member.name)) return false;
  if (!member.isProperty !== !selector.propertiesOnly) return false;
  const needsParameters = parameterTypes !== undefined || wanted !== undefined;
  if (isExecutable(member) ? selector.fieldsOnly : needsParameters) return false;
  if (parameterTypes && !isMeantOverload(selector, parameterTypes, owner, member)) return false;
  if (wanted === undefined) return true;
  if (parameter === undefined) return false;
  return wanted === '*' || wanted === parameter || member.parameterNames?.[parameter] === wanted;
}

/** `run(Date)` must not quietly mean both `run(java.util.Date)` and `run(java.sql.Date)`. */
function isMeantOverload(selector: Selector, written: readonly string[], owner: ClassModel, member: Member): boolean {
  if (!matchesParameters(written, member)) return false;
  const typesOf = (method: Member): string => method.parameters?.types.join() ?? '';
  if (written.includes('..') || written.includes('*') || typesOf(member) === written.join()) return true;
  const rivals = membersNamed(owner, member.name).filter(
    (other) => !other.bridged && typesOf(other) !== typesOf(member) && matchesParameters(written, other),
  );
  if (rivals.some((rival) => typesOf(rival) === written.join())) return false;
  if (rivals.length === 0 || member.bridged) return true;
  const selectors = [member, ...rivals].map((each) => printSelector({ owner, member: each }));
  const message = `these parameter types are ambiguous; write one of ${listSome(selectors)}`;
  return failAt(selector.span, 'ambiguous-name', message);
}

function matchesParameters(written: readonly string[], member: Member): boolean {
  const types = member.parameters?.types;
  if (!types) return false;
  const fits = (name: string, index: number): boolean => {
    const type = types[index] ?? '';
    const [base, meant] = [baseTypeOf(name), baseTypeOf(type)];
    if (name === '*') return true;
    if (dimensionsOf(name) === dimensionsOf(type) && (isFullName(base, meant) || isShortName(base, meant))) return true;
    const generic = member.signature === undefined ? undefined : genericTypesOf(member).parameters[index];
    return generic !== undefined && printType(generic) === name;
  };
  // `..` matches any number of parameters, so we track every index in `types` that the written types can have reached.
  let reached = [0];
  for (const name of written) {
    const least = reached[0];
    if (least === undefined) return false;
    reached =
      name === '..'
        ? Array.from({ length: types.length - least + 1 }, (_, skipped) => least + skipped)
        : reached.filter((index) => index < types.length && fits(name, index)).map((index) => index + 1);
  }
  return reached.includes(types.length);
}
