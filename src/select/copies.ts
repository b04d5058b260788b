// Which sites of one class hold copies of one annotation in the source. The compilers say what they copy; this file
// answers questions about it.
import type { Compiler, CopiedMethod, Part, SpreadDeclaration } from '../compilers/compiler.js';
import { compilersOf } from '../compilers/compilers.js';
import type { ClassModel, Member } from '../model/class-model.js';
import { groupBy, once } from '../model/collections.js';
import type { Site } from '../model/site.js';
import type { TypePosition } from '../model/type-position.js';
import type { Declarations } from '../resolve/declarations.js';

export class Copies {
  readonly compilers: readonly Compiler[];
  private readonly methods: readonly CopiedMethod[];
  private readonly spread: readonly SpreadDeclaration[];
  private readonly byMember = once(() => new Map(this.methods.map((method) => [method.member, method])));
  private readonly byName = once(() => groupBy(this.methods, ({ member }) => member.name));

  constructor(
    private readonly model: ClassModel,
    declarations: Declarations,
  ) {
    const compilers = (this.compilers = compilersOf(model));
    this.methods = compilers.flatMap((compiler) => compiler.copiedMethods?.(model, declarations) ?? []);
    this.spread = compilers.flatMap((compiler) => compiler.spreadDeclarations?.(model) ?? []);
  }

  /** For a copied method, the same place on its original, which can be in another class. Any other site is its own. */
  originalOf(site: Site): Site {
    const original = site.member && this.methods.length > 0 && this.byMember().get(site.member)?.original();
    return original ? { ...site, ...original } : site;
  }

  /** The same place on the declaration that this site is a part of, such as the component behind a record's field. */
  wholeOf({ owner, member, parameter, position }: Site): Site | undefined {
    if (!member || this.spread.length === 0 || owner.name !== this.model.name) return undefined;
    if (position && position.target !== typeTargetOf({ member, parameter })) return undefined;
    const isThis = (part: Part): boolean => part.member === member && part.parameter === parameter;
    const whole = this.spread.find(({ parts }) => parts.some(isThis))?.whole;
    return whole && { owner, member: whole, position: moved(position, { member: whole }) };
  }

  /** All sites in this class that hold what the source says at `site`, itself included if it is here. */
  of(site: Site): Site[] {
    const own = site.owner.name === this.model.name ? [site, ...this.partsOf(site)] : [];
    return [...own, ...(own.length ? own : [site]).flatMap((each) => this.onCopiedMethods(each))];
  }

  /** The same place on each method of this class that is a copy of the site's method. */
  onCopiedMethods(site: Site): Site[] {
    const { member, position } = site;
    if (this.methods.length === 0 || member?.kind !== 'method' || position?.storage?.inCode) return [];
    const isOfSite = (copy: CopiedMethod): boolean => {
      const original = copy.original();
      return original?.owner.name === site.owner.name && original.member.descriptor === member.descriptor;
    };
    return (this.byName().get(member.name) ?? [])
      .filter(isOfSite)
      .map((copy) => ({ ...site, owner: this.model, member: copy.member }));
  }

  /** The other classes of the input whose methods have copies in this one. */
  foreignOwners(): string[] {
    return this.methods.flatMap((copy) => copy.original()?.owner.name ?? []).filter((name) => name !== this.model.name);
  }

  private partsOf({ owner, member, position }: Site): Site[] {
    const parts = this.spread.find(({ whole }) => whole === member)?.parts ?? [];
    return parts.map((part) => ({ owner, ...part, position: moved(position, part) }));
  }
}

/** Where a part has the declaration's type: an accessor returns it, and a field or parameter is of it. */
function typeTargetOf({ member, parameter }: { member: Member; parameter?: number | undefined }): 'type' | 'return' {
  return member.kind === 'method' && parameter === undefined ? 'return' : 'type';
}

/** The same path in the type of another part. */
function moved(position: TypePosition | undefined, to: Part): TypePosition | undefined {
  return position && { target: typeTargetOf(to), numbers: [], path: position.path };
}
