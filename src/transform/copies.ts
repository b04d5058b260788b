// The copies that javac makes of one annotation in the source: on bridge methods, and on what a record component implies.
import { sameAnnotation } from '../model/annotation.js';
import { Access, declarationAnnotations, hasAccess, type ClassModel, type Member } from '../model/class-model.js';
import { addTo, cached } from '../model/collections.js';
import type { Site } from '../model/site.js';
import type { TypePosition } from '../model/type-position.js';
import type { Declarations } from '../resolve/declarations.js';

interface Method {
  readonly owner: ClassModel;
  readonly member: Member;
}

const longestChain = 64;

export class Copies {
  private readonly components: readonly Member[];
  private readonly originals = new Map<Member, Method | undefined>();
  private bridgesByName: Map<string, Member[]> | undefined;

  constructor(
    private readonly model: ClassModel,
    private readonly declarations: Declarations,
  ) {
    this.components =
      model.superName === 'java.lang.Record' ? model.members.filter(({ kind }) => kind === 'record-component') : [];
  }

  /** The same place on the method that a bridge calls, which can be in a superclass; any other site is its own original. */
  originalOf(site: Site): Site {
    const original = site.member && this.methodBehind(site.member);
    return original ? { ...site, ...original } : site;
  }

  /** The same place on the record component that this site has its annotations from. */
  componentOf({ owner, member, parameter, position }: Site): Site | undefined {
    if (!member || this.components.length === 0 || owner.name !== this.model.name) return undefined;
    const named = this.components.find(({ name }) => name === member.name);
    const isCopy = member.kind === 'field' ? !hasAccess(member, Access.static) : this.takesCopies(member);
    const component = member.kind === 'constructor' ? this.components[parameter ?? -1] : named;
    const target = member.kind === 'method' ? 'return' : 'type';
    if (!isCopy || !component || (position && position.target !== target)) return undefined;
    return { owner, member: component, position: moved(position, 'type') };
  }

  /** All sites in this class that hold what the source says at `site`, itself included if it is here. */
  of(site: Site): Site[] {
    const own = site.owner.name === this.model.name ? [site, ...this.impliedBy(site)] : [];
    return [...own, ...(own.length ? own : [site]).flatMap((each) => this.bridgesOf(each))];
  }

  bridgesOf(site: Site): Site[] {
    const { member, position } = site;
    if (member?.kind !== 'method' || position?.storage?.inCode) return [];
    const isOfSite = (bridge: Member): boolean => {
      const original = this.methodBehind(bridge);
      return original?.owner.name === site.owner.name && original.member.descriptor === member.descriptor;
    };
    return (this.bridges().get(member.name) ?? [])
      .filter(isOfSite)
      .map((bridge) => ({ ...site, owner: this.model, member: bridge }));
  }

  /** The other classes of the input whose methods have bridges in this one. */
  foreignOwners(): string[] {
    const owners = [...this.bridges().values()].flat().flatMap((bridge) => this.methodBehind(bridge)?.owner.name ?? []);
    return owners.filter((name) => name !== this.model.name);
  }

  private bridges(): Map<string, Member[]> {
    if (this.bridgesByName) return this.bridgesByName;
    this.bridgesByName = new Map();
    for (const member of this.model.members) {
      if (hasAccess(member, Access.bridge) && member.kind === 'method') addTo(this.bridgesByName, member.name, member);
    }
    return this.bridgesByName;
  }

  /** A constructor can be written out so that it compiles like an implicit one. Annotations of its own then tell. */
  private takesCopies(member: Member): boolean {
    if (!member.recordCopy?.isCopy) return false;
    const { annotations, members } = this.model;
    return !annotations.get(member)?.some(({ annotation, parameter, position }) => {
      const name = position ? undefined : this.components[parameter ?? -1]?.name;
      const rivals = members
        .filter((other) => other.name === name && !other.parameters)
        .flatMap((other) => declarationAnnotations(this.model, other));
      return rivals.some((rival) => rival.type === annotation.type && !sameAnnotation(rival, annotation));
    });
  }

  private impliedBy({ owner, member: component, position }: Site): Site[] {
    if (component?.kind !== 'record-component') return [];
    const parameter = this.components.indexOf(component);
    return this.model.members.flatMap((member): Site[] => {
      if (member.kind === 'constructor')
        return this.takesCopies(member) ? [{ owner, member, parameter, position: moved(position, 'type') }] : [];
      if (member.name !== component.name || member === component) return [];
      if (member.kind === 'field') return [{ owner, member, position: moved(position, 'type') }];
      return this.takesCopies(member) ? [{ owner, member, position: moved(position, 'return') }] : [];
    });
  }

  private methodBehind(bridge: Member): Method | undefined {
    if (!bridge.bridged) return undefined;
    return cached(this.originals, bridge, () => {
      let { owner: className, descriptor } = bridge.bridged ?? { owner: '', descriptor: '' };
      for (let step = 0; step < longestChain; step++) {
        const found = className === this.model.name ? undefined : this.declarations.finder.find(className);
        const owner = className === this.model.name ? this.model : found?.origin === 'input' && found.model;
        if (!owner) return undefined;
        const member = owner.members.find(
          (each) => each.descriptor === descriptor && each.name === bridge.name && each !== bridge,
        );
        if (member && !member.bridged) return { owner, member };
        ({ owner: className, descriptor } = member?.bridged ?? { owner: owner.superName ?? '', descriptor });
      }
      return undefined;
    });
  }
}

/** The same path in the type of another member, where it is stored under that member's kind of target. */
function moved(position: TypePosition | undefined, target: 'type' | 'return'): TypePosition | undefined {
  return position && { target, numbers: [], path: position.path };
}

/** Whether javac may have given a subclass a bridge to this method: to implement an interface with it, or to make it public. */
export function mayBeBridgedElsewhere({ owner, member }: Site): boolean {
  if (member?.kind !== 'method' || !hasAccess(member, Access.public) || hasAccess(member, Access.static)) return false;
  if (hasAccess(owner, Access.final | Access.interface)) return false;
  // A protected class has the public flag, and its true one only among the nested classes.
  const isProtected = owner
    .nestedClasses()
    .some((nested) => nested.name === owner.name && hasAccess(nested, Access.protected));
  return /[L[]/.test(member.descriptor) || !hasAccess(owner, Access.public) || isProtected;
}
