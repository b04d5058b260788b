// Generators such as AutoValue and Immutables implement an abstract class, and repeat its annotations in what they write.
// We know none of their rules, so we go by what has been copied. Copies that are only likely are left to `deliver/traces`.
import { sameAnnotation, type Annotation } from '../../../model/annotation.js';
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import { resultTypeOf, withoutResult } from '../../../model/descriptor.js';
import { withRepetitions } from '../../../model/nested-annotation.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { Compiler, CopiedMember, InheritedCopies, Part, SpreadDeclaration } from '../compiler.js';
import { isNamedAfter, nearSupertypesOf, propertyNameOf } from './derived-names.js';
import { generatorMarkOf, mayBeMechanical, signsOf } from './signs.js';

export const generators: Compiler = {
  appliesTo: (model) => mayBeMechanical(model.name) || generatorMarkOf(model) !== undefined,
  copies: {
    spreadDeclarations: (model, declarations) =>
      originsOf(model, declarations).flatMap((origin) => propertiesIn(model, origin)),
    copiedMembers: (model, declarations) =>
      originsOf(model, declarations).flatMap((origin) => otherCopiesIn(model, origin)),
  },
};

/** Any compiler's class may have been read by a generator. */
export const generatedCopies: InheritedCopies = {
  of: ({ owner, member }) =>
    (member ? isLeftToGenerator(member) : hasAccess(owner, Access.abstract))
      ? { derivedFrom: [owner.name] }
      : undefined,
};

function isLeftToGenerator(member: Member): boolean {
  return member.kind === 'record-component' || (member.kind === 'method' && hasAccess(member, Access.abstract));
}

/** The classes that this one was certainly generated from, the longest name first: `User$Builder` before `User`. */
function originsOf(model: ClassModel, declarations: Declarations): ClassModel[] {
  const results = model.members.map(({ descriptor }) => resultTypeOf(descriptor));
  const isCertain = (origin: ClassModel): boolean => {
    const { marker, looksGenerated, trigger } = signsOf(model, origin, declarations);
    return generatorMarkOf(origin) === undefined && (marker !== undefined || (looksGenerated && trigger !== undefined));
  };
  return [...new Set([...nearSupertypesOf(model, declarations), ...results])]
    .filter((name) => isNamedAfter(model.name, name))
    .flatMap((name) => declarations.inputClassNamed(name) ?? [])
    .filter(isCertain)
    .sort((a, b) => b.name.length - a.name.length);
}

interface Candidate extends Part {
  readonly whole: Member;
  /** Equal for the parts that a generator treats alike, such as all setters. */
  readonly role: string;
}

/** For each abstract method or record component of the origin: the method that implements it, its field and setters. */
function propertiesIn(model: ClassModel, origin: ClassModel): SpreadDeclaration[] {
  const byProperty = groupBy(origin.members.filter(isLeftToGenerator), ({ name }) => propertyNameOf(name));
  const candidates = model.members.flatMap((member): Candidate[] => {
    const wholes = member.bridged ? [] : (byProperty.get(propertyNameOf(member.name)) ?? []);
    const implemented = wholes.find((whole) => isImplementedBy(whole, member));
    if (implemented) return [{ member, whole: implemented, role: 'implementation' }];
    const whole = wholes.find(({ parameters }) => !parameters?.types.length);
    const role = `${member.kind} ${/^(?:set|with)/.exec(member.name)?.[0] ?? ''} ${member.parameters?.types.length ?? ''}`;
    if (!whole) return [];
    const hasValueParameter = member.parameters?.types.length === 1;
    return [
      { member, whole, role },
      ...(hasValueParameter ? [{ member, parameter: 0, whole, role: `${role} 0` }] : []),
    ];
  });

  /** Undefined if neither the part nor its whole has an annotation of this type. */
  const wasCopied = (part: Candidate, type: string): boolean | undefined => {
    const [original, copy] = [annotationAt(origin, { member: part.whole }, type), annotationAt(model, part, type)];
    return original && copy ? sameAnnotation(original, copy) : (original ?? copy) && false;
  };
  const carries = (part: Candidate, type: string): boolean =>
    [part, ...candidates.filter(({ role }) => role === part.role)]
      .map((each) => wasCopied(each, type))
      .find((answer) => answer !== undefined) ??
    (part.role === 'implementation' && copiesAll.test(model.name) && !type.startsWith('com.google.auto.value.'));

  return [...groupBy(candidates, ({ whole }) => whole)].map(([whole, parts]) => ({
    owner: origin,
    whole,
    parts: parts.map((part) => ({ ...part, carries: (type) => carries(part, type) })),
  }));
}

/** AutoValue copies every annotation of an accessor, so it would also copy a type that the class does not use yet. */
const copiesAll = /(?:^|\.)\$*AutoValue_[^$]*$/;

/** The class itself and the parameters of its methods, where they have an annotation of the origin. */
function otherCopiesIn(model: ClassModel, origin: ClassModel): CopiedMember[] {
  const pairs = model.members.flatMap((member) => {
    const original = origin.members.find((each) => isLeftToGenerator(each) && isImplementedBy(each, member));
    return original ? { member, original } : [];
  });
  return [{ member: undefined, original: undefined }, ...pairs].flatMap(({ member, original }) => {
    const carries = ({ parameter }: Pick<Site, 'parameter'>, type: string): boolean => {
      const [a, b] = [
        annotationAt(origin, { member: original, parameter }, type),
        annotationAt(model, { member, parameter }, type),
      ];
      return a !== undefined && b !== undefined && sameAnnotation(a, b);
    };
    const hasCopy = model.annotations
      .get(member)
      ?.some((stored) => (!member || stored.parameter !== undefined) && carries(stored, stored.annotation.type));
    const onlyParameters = member !== undefined;
    return hasCopy ? { member, onlyParameters, original: () => ({ owner: origin, member: original, carries }) } : [];
  });
}

/** The result may be narrower. */
function isImplementedBy(declared: Member, member: Member): boolean {
  return (
    member.kind === 'method' &&
    !member.bridged &&
    member.name === declared.name &&
    withoutResult(member.descriptor) === withoutResult(declared.descriptor)
  );
}

/** It may also be in a container there. */
function annotationAt(
  model: ClassModel,
  { member, parameter }: Pick<Site, 'member' | 'parameter'>,
  type: string,
): Annotation | undefined {
  return (model.annotations.get(member) ?? [])
    .filter((stored) => stored.parameter === parameter)
    .flatMap(({ annotation }) => withRepetitions(annotation))
    .find((annotation) => annotation.type === type);
}
