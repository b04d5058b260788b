// What `inspect` reports of a class.
import type { Listed } from '../edit/select/query.js';
import { plainValues, type PlainValues } from '../language/syntax/describe-annotation.js';
import { printAnnotation, printValue } from '../language/syntax/print-annotation.js';
import { printClass, printMember } from '../language/syntax/print-declaration.js';
import { printAddress, printOwner, printSelector, printWithinMember } from '../language/syntax/print-selector.js';
import type { Annotation } from '../model/annotation.js';
import type { ClassModel, Member } from '../model/class-model.js';
import { addTo } from '../model/collections.js';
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

export function describeAnnotations(listed: readonly Listed[], source: string, shorten: boolean): FoundAnnotation[] {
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
      text: printAnnotation(annotation, shorten),
      values: plainValues(annotation),
      annotation,
    };
    if (container === undefined && inheritedFrom === undefined) return found;
    return { ...found, ...(container && { container }), ...(inheritedFrom && { inheritedFrom }) };
  });
}

/** `showsDefaults` also lists the elements that have a default and no annotation. */
export function describeClass(
  owner: ClassModel,
  listed: readonly Listed[],
  { source, showsDefaults, shorten }: { source: string; showsDefaults: boolean; shorten: boolean },
): InspectedClass {
  const byMember = new Map<Member | undefined, FoundAnnotation[]>();
  describeAnnotations(listed, source, shorten).forEach((found, index) =>
    addTo(byMember, listed[index]?.site.member, found),
  );
  const members = [];
  for (const member of owner.members) {
    const [annotations = [], defaultValue] = [byMember.get(member), owner.defaults.get(member)];
    if (annotations.length === 0 && !(showsDefaults && defaultValue)) continue;
    members.push({
      target:
        annotations.find(({ kind, target }) => kind === member.kind && !target.includes('@'))?.target ??
        printSelector({ owner, member }),
      declaration: printMember(owner, member) + (defaultValue ? ` default ${printValue(defaultValue, shorten)}` : ''),
      annotations,
    });
  }
  const annotations = byMember.get(undefined) ?? [];
  return { source, target: printSelector({ owner }), declaration: printClass(owner), annotations, members };
}
