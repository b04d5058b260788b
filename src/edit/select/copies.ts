// Which sites of one class hold copies of one annotation in the source. The compilers say what they copy; this file
// answers questions about it.
import type { Compiler, Part, SpreadDeclaration } from '../../language/compilers/compiler.js';
import { companionsOf, compilersOf, copyingCompilers } from '../../language/compilers/compilers.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassModel } from '../../model/class-model.js';
import { groupBy, once } from '../../model/collections.js';
import type { Site } from '../../model/site.js';
import type { TypePosition } from '../../model/type-position.js';
import { CopiedMembers } from './copied-members.js';

export class Copies {
  readonly compilers: readonly Compiler[];
  private readonly members: CopiedMembers;
  private readonly spread: readonly SpreadDeclaration[];
  private readonly spreadByPart = once(() =>
    groupBy(
      this.spread.flatMap((declaration) => declaration.parts.map((part) => ({ declaration, part }))),
      ({ part }) => part.member,
    ),
  );

  constructor(
    private readonly model: ClassModel,
    private readonly declarations: Declarations,
  ) {
    this.compilers = compilersOf(model);
    const copying = copyingCompilers(this.compilers);
    this.members = new CopiedMembers(model, copying, declarations);
    this.spread = copying.flatMap((compiler) => compiler.spreadDeclarations?.(model, declarations) ?? []);
  }

  /** Whether each copy and part has the name of what it is a copy of, as with javac, or else is a constructor. */
  get keepsNames(): boolean {
    return this.compilers.length === 1;
  }

  /** For a site on a copied member, the same place on its original, which can be in another class. */
  originalOf(site: Site): Site {
    return this.members.originalOf(site);
  }

  /** Whether a copied member has this annotation by itself, since the compiler does not copy its type. */
  isOwnAnnotation(site: Site, type: string): boolean {
    return !this.members.carries(site, type) && this.originalOf(site).owner.name !== this.model.name;
  }

  isOnCopiedMember(site: Site): boolean {
    return this.members.isCopy(site);
  }

  /** The same place on each copy of the site's member, in the site's class and its companions. Each can name it. */
  onCopiedMembers(site: Site): Site[] {
    const companions = companionsOf(site.owner, this.declarations).flatMap(
      (name) => this.declarations.inputClassNamed(name) ?? [],
    );
    return [site.owner, ...companions].flatMap((owner) => this.members.copiesInClass(owner, site));
  }

  /** Whether an original is a parameter that the source does not have. */
  isAddedParameter(site: Site): boolean {
    if (site.parameter === undefined) return false;
    return (
      this.members.isCopy(site) ||
      compilersOf(site.owner).some((compiler) => compiler.addedParameter?.(site, this.declarations))
    );
  }

  /** The site as the class file has it, and as the source names it if that differs. */
  spellingsOf(site: Site): Site[] {
    const compilers = site.owner.name === this.model.name ? this.compilers : compilersOf(site.owner);
    if (compilers.length === 1) return [site];
    return [site, ...compilers.flatMap((compiler) => compiler.sourceSpellings?.(site, this.declarations) ?? [])];
  }

  /**
   * The same place on the declaration that this site is a part of, such as the component behind a record's field. A part
   * that gets only some annotations is one only for those, so `type` gives the annotation that is asked about.
   */
  wholeOf(site: Site, type?: () => string | undefined): Site | undefined {
    const { declaration, part } = this.partAt(site) ?? {};
    const { position } = site;
    if (!declaration || !part || (position && position.target !== typeTargetOf(part))) return undefined;
    const asked = part.carries && type?.();
    if (part.carries && (asked === undefined || !part.carries(asked, site))) return undefined;
    const { owner = site.owner, whole: member } = declaration;
    return { owner, member, position: moved(position, { member }) };
  }

  /** All sites in this class that hold what the source says at `site`, itself included if it is here. */
  of(site: Site): Site[] {
    const isHere = site.owner.name === this.model.name;
    const parts = this.partsOf(site);
    return [...(isHere ? [site] : []), ...parts, ...[site, ...parts].flatMap((each) => this.members.copiesOf(each))];
  }

  /** Whether an annotation of this type at `copy` is the target's, and not that part's own. */
  belongsTo(target: Site, copy: Site, type: string): boolean {
    if (copy.owner.name !== target.owner.name && this.isOwnAnnotation(copy, type)) return false;
    if (this.spread.length === 0) return true;
    const part = this.originalOf(copy);
    return part.member === target.member || (this.partAt(part)?.part.carries?.(type, part) ?? true);
  }

  /** Whether the compiler would put an annotation of this type on `copy`, if it were written at the target. */
  receives(target: Site, copy: Site, type: string): boolean {
    return this.belongsTo(target, copy, type) && (copy.member === target.member || this.members.carries(copy, type));
  }

  /** The other classes by whose names a rule can concern this one: those it has copies from, and their companions. */
  foreignOwners(): string[] {
    const owners = new Set([...this.members.owners(), ...this.spread.flatMap(({ owner }) => owner ?? [])]);
    const names = [...owners.add(this.model)].flatMap((owner) => [
      owner.name,
      ...companionsOf(owner, this.declarations),
    ]);
    return names.filter((name) => name !== this.model.name);
  }

  private partAt({ owner, member, parameter }: Site): { declaration: SpreadDeclaration; part: Part } | undefined {
    if (!member || this.spread.length === 0 || owner.name !== this.model.name) return undefined;
    return this.spreadByPart()
      .get(member)
      ?.find(({ part }) => part.parameter === parameter);
  }

  private partsOf({ owner, member, parameter, position }: Site): Site[] {
    if (!member || parameter !== undefined || (position && position.target !== typeTargetOf({ member }))) return [];
    const isOfSite = ({ owner: holder = this.model, whole }: SpreadDeclaration): boolean =>
      holder.name === owner.name &&
      whole.kind === member.kind &&
      whole.name === member.name &&
      whole.descriptor === member.descriptor;
    return this.spread
      .filter(isOfSite)
      .flatMap(({ parts }) => parts)
      .map((part) => ({
        owner: this.model,
        member: part.member,
        parameter: part.parameter,
        position: moved(position, part),
      }));
  }
}

/** Where a part has the declaration's type: an accessor returns it, and a field or parameter is of it. */
function typeTargetOf({ member, parameter }: Part): 'type' | 'return' {
  return member.kind === 'method' && parameter === undefined ? 'return' : 'type';
}

/** The same path in the type of another part. */
function moved(position: TypePosition | undefined, to: Part): TypePosition | undefined {
  return position && { target: typeTargetOf(to), numbers: [], path: position.path };
}
