// The members of one class that the compiler derived from others, each traced back to its original in the source.
import { counterpartOf, type ClassModel } from '../../model/class-model.js';
import { groupBy, listOf, once } from '../../model/collections.js';
import type { Site } from '../../model/site.js';
import type { CopiedMember, Original } from './compiler.js';

/** Guards against a cycle of copies in a damaged input. */
const longestChain = 8;

export class CopiedMembers {
  private readonly originals = new Map<CopiedMember, Original | undefined>();
  private readonly byMember = once(() => new Map(this.stated.toReversed().map((copy) => [copy.member, copy])));
  /** Following a bridge can mean reading another class, so bridges are followed only once their name is asked for. */
  private readonly byOriginalName = once(() =>
    groupBy(this.byMember().values(), (copy) => (copy.keepsName ? copy.member : this.follow(copy)?.member)?.name),
  );

  /** `copiesIn` returns the copied members of another class, since an original there may be a copy itself. */
  constructor(
    private readonly model: ClassModel,
    private readonly stated: readonly CopiedMember[],
    private readonly keepsKinds: boolean,
    private readonly copiesIn: (owner: ClassModel) => CopiedMembers,
  ) {}

  get hasAny(): boolean {
    return this.stated.length > 0;
  }

  /** For a site on a copy, the matching site on its original, which can be in another class. Otherwise `site`. */
  originalOf(site: Site): Site {
    const original = this.originalAt(site);
    if (!original) return site;
    const { owner, member, parameters } = original;
    if (site.parameter === undefined || !parameters) return { ...site, owner, member };
    const parameter = parameters[site.parameter];
    return parameter === undefined ? site : { ...site, owner, member, parameter };
  }

  /** The matching site on each copy that this class has of the site's member. */
  copiesOf(site: Site): Site[] {
    const { member, position } = site;
    if (this.stated.length === 0 || position?.storage?.inCode) return [];
    const candidates =
      !member && this.keepsKinds ? this.byMember().get(undefined) : this.byOriginalName().get(member?.name);
    return listOf(candidates).flatMap((stated) => {
      if (stated.onlyParameters && site.parameter === undefined) return [];
      const original = this.follow(stated);
      if (original?.owner.name !== site.owner.name || original.member?.descriptor !== member?.descriptor) return [];
      const onCopy = { ...site, owner: this.model, member: stated.member };
      if (site.parameter === undefined || !original.parameters) return onCopy;
      const parameter = original.parameters.indexOf(site.parameter);
      return parameter < 0 ? [] : { ...onCopy, parameter };
    });
  }

  isCopy(site: Site): boolean {
    return this.originalAt(site) !== undefined;
  }

  /** Whether the compiler would put a new annotation of this type on a site of a copy. */
  carries(site: Site, type: string): boolean {
    return this.originalAt(site)?.carries?.(site, type) ?? true;
  }

  /** The classes that the originals are in. With `names`, this may leave out those of members with other names. */
  owners(names?: ReadonlySet<string>): ClassModel[] {
    const mayBeNamed = ({ member, keepsName }: CopiedMember): boolean =>
      !names || !keepsName || names.has(member?.name ?? '');
    return this.stated.filter(mayBeNamed).flatMap((copy) => this.follow(copy)?.owner ?? []);
  }

  private originalAt({ owner, member, parameter }: Site, depth = 0): Original | undefined {
    const copy = this.stated.length > 0 && owner.name === this.model.name && this.byMember().get(member);
    return copy && !(copy.onlyParameters && parameter === undefined) ? this.follow(copy, depth) : undefined;
  }

  /** The declaration that the source has for a copy, however many other copies lie between the two. */
  private follow(copy: CopiedMember, depth = 0): Original | undefined {
    if (this.originals.has(copy)) return this.originals.get(copy);
    this.originals.set(copy, undefined);
    const near = copy.original();
    const far = near && depth < longestChain && this.copiesIn(near.owner).originalAt(near, depth + 1);
    const original = near && (far ? this.inThisModel(joined(near, far)) : near);
    this.originals.set(copy, original);
    return original;
  }

  /** A chain of copies can lead back to this class and read it again. This swaps in the members of our own model. */
  private inThisModel(original: Original): Original {
    const { owner, member } = original;
    if (owner.name !== this.model.name) return original;
    return { ...original, owner: this.model, member: member && counterpartOf(member, this.model) };
  }
}

/** Joins two steps of a chain: `near` is itself a copy of `far`. An annotation must be carried through both steps. */
function joined(near: Original, far: Original): Original {
  const through = (index: number | undefined, map: Original['parameters']): number | undefined =>
    index === undefined || !map ? index : map[index];
  return {
    owner: far.owner,
    member: far.member,
    parameters: near.parameters?.map((index) => through(index, far.parameters)) ?? far.parameters,
    carries: (site, type) => {
      const parameter = through(site.parameter, near.parameters);
      const between = { ...site, owner: near.owner, member: near.member, parameter };
      return (near.carries?.(site, type) ?? true) && (far.carries?.(between, type) ?? true);
    },
  };
}
