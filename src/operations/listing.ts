// What `inspect` reports of a class.
import type { Listed } from '../edit/select/query.js';
import { plainValues, type PlainValues } from '../language/syntax/describe-annotation.js';
import { printAnnotation, printValue } from '../language/syntax/print-annotation.js';
import { printClass, printMember } from '../language/syntax/print-declaration.js';
import { printAddress, printOwner, printSelector, printWithinMember } from '../language/syntax/print-selector.js';
import type { Annotation } from '../model/annotation.js';
import type { ClassModel, Member } from '../model/class-model.js';
import { kindOf, type TargetKind } from '../model/site.js';

export interface FoundAnnotation {
  /** The file or archive entry, such as `app.jar!/com/acme/Foo.class`. */
  readonly source: string;
  /** A selector for exactly this annotation's site. */
  readonly target: string;
  readonly kind: TargetKind;
  readonly type: string;
  /** Whether it is stored for reflection to see. */
  readonly visible: boolean;
  readonly text: string;
  readonly values: PlainValues;
  readonly annotation: Annotation;
  /** Set where a filter found the annotation inside its container: the container's type. */
  readonly container?: string;
  readonly inheritedFrom?: string;
}

/** A class or one of its members, with the annotations on it, on its parameters and in its types. */
export interface InspectedDeclaration {
  readonly target: string;
  /** As the source has it, such as `Set<Role> roles`; for an element of an annotation type, with its default. */
  readonly declaration: string;
  readonly annotations: readonly FoundAnnotation[];
}

export interface InspectedClass extends InspectedDeclaration {
  readonly source: string;
  readonly members: readonly InspectedDeclaration[];
}

/** Which parts of a `FoundAnnotation` are worked out, and how. */
export interface Detail {
  readonly shorten: boolean;
  /** The parts that the command line will not print, and that are left empty. */
  readonly omits?: readonly ('text' | 'values')[] | undefined;
}

export function describeAnnotations(listed: readonly Listed[], source: string, detail: Detail): FoundAnnotation[] {
  const [hasText, hasValues] = [!detail.omits?.includes('text'), !detail.omits?.includes('values')];
  let last: { member: Member | undefined; selector: string } | undefined;
  return listed.map(({ site, annotation, visible, container, inheritedFrom, address }) => {
    // The annotations of a member come together, so the costly part of their selectors, the member's, is printed once.
    if (!last || last.member !== site.member) last = { member: site.member, selector: printOwner(site) };
    const found = {
      source,
      target: last.selector + printWithinMember(site) + (address ? printAddress(address) : ''),
      kind: kindOf(site),
      type: annotation.type,
      visible,
      text: hasText ? printAnnotation(annotation, detail.shorten) : '',
      values: hasValues ? plainValues(annotation) : noValues,
      annotation,
    };
    if (container === undefined && inheritedFrom === undefined) return found;
    return { ...found, ...(container && { container }), ...(inheritedFrom && { inheritedFrom }) };
  });
}

const noValues: PlainValues = {};

/** `listed` is in the order of the members. `showsDefaults` also lists the elements that have only a default. */
export function describeClass(
  owner: ClassModel,
  listed: readonly Listed[],
  source: string,
  detail: Detail,
  showsDefaults: boolean,
): InspectedClass {
  const found = describeAnnotations(listed, source, detail);
  let next = 0;
  const takeThoseOf = (member: Member | undefined): FoundAnnotation[] => {
    const first = next;
    while (next < listed.length && listed[next]?.site.member === member) next++;
    return found.slice(first, next);
  };
  const annotations = takeThoseOf(undefined);
  const members = [];
  for (const member of owner.members) {
    const defaultValue = owner.defaults.size > 0 ? owner.defaults.get(member) : undefined;
    const first = listed[next];
    if (first?.site.member !== member && !(showsDefaults && defaultValue)) continue;
    const own = takeThoseOf(member);
    const isOnMemberItself = own[0]?.kind === member.kind && !first?.address;
    const declaration = printMember(owner, member);
    members.push({
      target: (isOnMemberItself ? own[0]?.target : undefined) ?? printSelector({ owner, member }),
      declaration: defaultValue ? `${declaration} default ${printValue(defaultValue, detail.shorten)}` : declaration,
      annotations: own,
    });
  }
  return { source, target: printSelector({ owner }), declaration: printClass(owner), annotations, members };
}
