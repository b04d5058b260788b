// Decides in which round the rules for a gap are tried, and which declarations those rules select.
import { belongsInCode } from '../../classfile/annotations/type-annotation-codec.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import { printSelector, printSelectorName } from '../../language/syntax/print-selector.js';
import { containedIn } from '../../model/annotation.js';
import type { ClassModel } from '../../model/class-model.js';
import type { Selection } from '../../model/rule.js';
import { kindOf, sameSite, sameWithinMember, type Site } from '../../model/site.js';
import { holdsPropertyAnnotations, type Gap } from './gaps.js';

/**
 * The search goes in rounds, because one rule can close several gaps: a rule for a record component also edits the
 * compiler's copies on the field and the accessor. So copies get rules of their own last, if they still differ.
 * Meta-annotations such as `@Retention` come first, because they decide how other annotations are stored.
 */
export const Round = { annotationTypes: 0, declarations: 1, typePositions: 2, copies: 3, last: 5 } as const;

/** Compilers describe a class in these annotations. The values from another build would not fit its code. */
const compilerRecords = new Set([
  'kotlin.Metadata',
  'kotlin.coroutines.jvm.internal.DebugMetadata',
  'kotlin.jvm.internal.SourceDebugExtension',
  'scala.reflect.ScalaSignature',
  'scala.reflect.ScalaLongSignature',
]);

/** Why no rule can close the gap, if that is known without trying. `neighbours` are the gaps of the same class. */
export function obstacleTo(gap: Gap, neighbours: readonly Gap[]): string | undefined {
  if (compilerRecords.has(gap.type)) return "it is the compiler's description of the class, and fits only its own code";
  if (gap.isDefault && gap.after.length === 0) return 'a default cannot be removed';
  const isNewInCode = ({ site }: Gap): boolean =>
    site.member === gap.site.member &&
    isInCode(site) &&
    !site.owner.annotations.get(site.member)?.some((stored) => sameWithinMember(stored, site));
  // If an annotation has only moved to another bytecode offset, a rule could remove it but not add it again.
  if (isInCode(gap.site) && neighbours.some(isNewInCode))
    return 'the code of the method has annotations at other offsets, where none can be added';
  return undefined;
}

/** What the gap's rules select. Undefined if the gap has to wait for a later round. */
export function selectionFor(
  gap: Gap,
  round: number,
  copies: SourceView,
  neighbours: readonly Gap[],
): Selection | undefined {
  const { site, type } = gap;
  if (gap.isDefault) return {};
  if (round === Round.annotationTypes && !type.startsWith('java.lang.annotation.')) return undefined;
  if (round < Round.typePositions && site.position) return undefined;
  if (round >= Round.copies) {
    const isInRecord = site.member?.kind === 'field' || site.member?.kind === 'record-component';
    const isAmbiguous = isInRecord && !site.position && hasComponents(site.owner);
    return { on: selectorOf(site, copies), ...(isAmbiguous && { kind: kindOf(site) }) };
  }
  const original = copies.originalOf(site);
  const source = copies.wholeOf(original, () => type) ?? original;
  if (source.owner.name !== site.owner.name) return undefined;
  const isRight = (copy: Site): boolean =>
    bears(copy, type) && !neighbours.some((other) => other.type === type && sameSite(other.site, copy));
  if (!sameSite(source, site) && copies.sitesOf(source).some(isRight)) return undefined;
  return { on: selectorOf(source, copies) };
}

function selectorOf(site: Site, copies: SourceView): string {
  const spellings = holdsPropertyAnnotations(site.member) && !site.position ? copies.spellingsOf(site) : [];
  const property = spellings.find(({ member }) => member?.isProperty);
  if (!property?.member || site.parameter !== undefined) return printSelector(site);
  return `${printSelectorName(property.owner.name)}#${printSelectorName(property.member.name)}:property`;
}

function hasComponents({ members }: ClassModel): boolean {
  return members.some(({ kind }) => kind === 'record-component');
}

function bears(site: Site, type: string): boolean {
  return (site.owner.annotations.get(site.member) ?? []).some(
    (stored) =>
      sameWithinMember(stored, site) &&
      [stored.annotation, ...containedIn(stored.annotation)].some((a) => a.type === type),
  );
}

function isInCode({ position }: Site): boolean {
  return position !== undefined && belongsInCode(position);
}
