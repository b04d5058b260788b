// What the source of a class looked like. The compilers state the facts, and this file answers questions about them.
import type { ClassModel } from '../../model/class-model.js';
import { cached, groupBy, once } from '../../model/collections.js';
import { annotationTypesIn } from '../../model/nested-annotation.js';
import type { Site } from '../../model/site.js';
import type { TypePosition } from '../../model/type-position.js';
import type { Declarations } from '../resolve/types/declarations.js';
import type { Compiler, CopyHints, Part, SpreadDeclaration, TargetRules } from './compiler.js';
import { compilersOf } from './compilers.js';
import { CopiedMembers } from './copied-members.js';

const sharedViews = new WeakMap<Declarations, WeakMap<ClassModel, SourceView>>();

/**
 * A view is made from the unedited class, and is shared by all rules of a run. So a rule that removes
 * `@lombok.Generated` does not hide Lombok's copies from the next rule. Everything is computed lazily.
 */
export class SourceView {
  readonly compilers = once(() => compilersOf(this.model));
  readonly annotationTypes = once(() => annotationTypesIn(this.model));
  private readonly members = once(() => {
    const stated = this.compilers().flatMap(({ copies }) => copies?.copiedMembers(this.model, this.declarations) ?? []);
    return new CopiedMembers(this.model, stated, this.keepsKinds(), (owner): CopiedMembers =>
      this.viewOf(owner).members(),
    );
  });
  private readonly spread = once(() =>
    this.compilers().flatMap(({ copies }) => copies?.spreadDeclarations?.(this.model, this.declarations) ?? []),
  );
  private readonly spreadByPart = once(() =>
    groupBy(
      this.spread().flatMap((declaration) => declaration.parts.map((part) => ({ declaration, part }))),
      ({ part }) => part.member,
    ),
  );
  /** The other classes that the compiler wrote for the same class of the source. */
  readonly companions = once(() =>
    this.compilers().flatMap(({ copies }) => copies?.companionsOf?.(this.model, this.declarations) ?? []),
  );
  /** The other classes that have originals of which this class has copies. */
  readonly originalOwners = once((): ClassModel[] => {
    const owners = new Set([...this.members().owners(), ...this.spread().flatMap(({ owner }) => owner ?? [])]);
    return [...owners].filter(({ name }) => name !== this.model.name);
  });
  /** Whether each copy and part is a constructor, or has the name of its original. */
  readonly keepsNames = once(() => this.compilers().every(({ copies }) => !copies || copies.keepsNames));
  /** Whether the original of a member is always a member. */
  readonly keepsKinds = once(() =>
    this.compilers().every(({ copies }) => !copies || copies.keepsNames === true || copies.keepsKinds),
  );

  /** Both `model` and the classes that `declarations` finds are unedited. */
  constructor(
    readonly model: ClassModel,
    private readonly declarations: Declarations,
  ) {}

  /** The view of any class. Views are cached, since many classes can ask about one supertype. */
  viewOf(owner: ClassModel): SourceView {
    if (owner.name === this.model.name) return this;
    const views = cached(sharedViews, this.declarations, () => new WeakMap<ClassModel, SourceView>());
    return cached(views, owner, () => new SourceView(owner, this.declarations));
  }

  /** A view in which every property has a member, so that a rule can annotate a property that has no annotations. */
  withPropertyMembers(): SourceView {
    const [add] = this.compilers().flatMap(({ names }) => names?.withPropertyMembers ?? []);
    const model = add?.(this.model, this.declarations) ?? this.model;
    return model === this.model ? this : new SourceView(model, this.declarations);
  }

  /** The compilers' rules on where annotations are allowed in the site's class. */
  targetRulesAt(site: Site): TargetRules[] {
    return this.compilersAt(site).flatMap(({ targets }) => targets ?? []);
  }

  /** Which classes, besides the companions, may hold copies that the original's own compiler wrote. */
  copiesElsewhere(original: Site): CopyHints[] {
    return this.compilersAt(original).flatMap(({ copies }) => copies?.elsewhere?.(original, this.declarations) ?? []);
  }

  /** For a site on a copied member, the matching site on its original, which can be in another class. */
  originalOf(site: Site): Site {
    return this.members().originalOf(site);
  }

  /** Whether an annotation on a copy of another class's member is the copy's own, as its type is never copied. */
  isOwnAnnotation(site: Site, type: string): boolean {
    return !this.members().carries(site, type) && this.originalOf(site).owner.name !== this.model.name;
  }

  isOnCopiedMember(site: Site): boolean {
    return this.members().isCopy(site);
  }

  /** The matching site on each copy of the site's member, in the site's class and its companions. */
  onCopiedMembers(site: Site): Site[] {
    const view = this.viewOf(site.owner);
    const companions = view.companions().flatMap((name) => this.declarations.inputClassNamed(name) ?? []);
    return [site.owner, ...companions].flatMap((owner) => this.viewOf(owner).members().copiesOf(site));
  }

  /** Whether the site is a parameter that the compiler added, and the source does not have. */
  isAddedParameter(site: Site): boolean {
    if (site.parameter === undefined) return false;
    if (this.isOnCopiedMember(site)) return true;
    return this.compilersAt(site).some(({ names }) => names?.isAddedParameter?.(site, this.declarations));
  }

  /** The site as the class file has it, and as the source names it if that differs. */
  spellingsOf(site: Site): Site[] {
    return [site, ...this.compilersAt(site).flatMap(({ names }) => names?.spellingsOf(site, this.declarations) ?? [])];
  }

  /** An original site with the names that its class, member and parameter have in the source. */
  declaredAs(site: Site): Site {
    const [names] = this.compilersAt(site).flatMap((compiler) => compiler.names ?? []);
    return names?.declaredAs?.(site, this.declarations) ?? names?.spellingsOf(site, this.declarations).at(-1) ?? site;
  }

  /**
   * The matching site on the declaration that this site is a part of, such as the component for a record's field. If
   * the part gets only some annotations, it counts as a part only when `type` returns one of those.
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

  /** All sites in this class that get an annotation written at `site`: the site itself, its parts and their copies. */
  sitesOf(site: Site): Site[] {
    const isHere = site.owner.name === this.model.name;
    const parts = this.partsOf(site);
    if (parts.length === 0 && !this.hasCopiedMembers()) return isHere ? [site] : [];
    return [...(isHere ? [site] : []), ...parts, ...[site, ...parts].flatMap((each) => this.members().copiesOf(each))];
  }

  /** Whether an annotation of this type at `copy` was copied from the target, and not written on `copy` itself. */
  belongsTo(target: Site, copy: Site, type: string): boolean {
    if (copy.owner.name !== target.owner.name && this.isOwnAnnotation(copy, type)) return false;
    if (this.spread().length === 0) return true;
    const part = this.originalOf(copy);
    return part.member === target.member || (this.partAt(part)?.part.carries?.(type, part) ?? true);
  }

  /** Whether the compiler would put an annotation of this type on `copy`, if it were written at the target. */
  receives(target: Site, copy: Site, type: string): boolean {
    return this.belongsTo(target, copy, type) && (copy.member === target.member || this.members().carries(copy, type));
  }

  hasCopiedMembers(): boolean {
    return this.members().hasAny;
  }

  /** Whether it may have a copy of another class's member with one of these names. Cheaper than `originalOwners`. */
  mayCopyMemberNamed(names: ReadonlySet<string>): boolean {
    return this.members()
      .owners(names)
      .some(({ name }) => name !== this.model.name);
  }

  /** The classes that this class has copies from, and all companions. A rule that names one can edit this class. */
  foreignOwners(): string[] {
    const owners = [...this.originalOwners(), this.model];
    const names = owners.flatMap((owner) => [owner.name, ...this.viewOf(owner).companions()]);
    return names.filter((name) => name !== this.model.name);
  }

  private compilersAt({ owner }: Site): Compiler[] {
    return this.viewOf(owner).compilers();
  }

  private partAt({ owner, member, parameter }: Site): { declaration: SpreadDeclaration; part: Part } | undefined {
    if (!member || this.spread().length === 0 || owner.name !== this.model.name) return undefined;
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
    const parts = this.spread().flatMap((declaration) => (isOfSite(declaration) ? declaration.parts : []));
    return parts.map((to) => ({
      owner: this.model,
      member: to.member,
      parameter: to.parameter,
      position: moved(position, to),
    }));
  }
}

/** Where a part has the declaration's type: as an accessor's return type, or as a field's or parameter's type. */
function typeTargetOf({ member, parameter }: Part): 'type' | 'return' {
  return member.kind === 'method' && parameter === undefined ? 'return' : 'type';
}

/** The same path in the type of another part. */
function moved(position: TypePosition | undefined, to: Part): TypePosition | undefined {
  return position && { target: typeTargetOf(to), numbers: [], path: position.path };
}
