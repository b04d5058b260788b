// Follows the path of a type annotation (JVMS 4.7.20.2) through a type, the way Jandex does.
import { Access, hasAccess, type NestedClass } from '../../../../model/class-model.js';
import { StepKind, type PathStep } from '../../../../model/type-position.js';
import { sortedByName } from '../model.js';
import { arrayOf, newType, objectType, type Instance, type Type } from '../types.js';

export class TypePath {
  /** @param isInLocalClass in a local class, javac writes steps for enclosing classes that are not part of the type */
  constructor(
    private readonly steps: readonly PathStep[],
    private readonly nestedClasses: ReadonlyMap<string, NestedClass>,
    private readonly isInLocalClass: boolean,
  ) {}

  /** Returns the type with `mark` added. kotlinc writes some paths that do not fit the type; they add nothing. */
  annotate(type: Type, mark: Instance, at = 0): Type {
    const step = this.steps[at];
    if (!step) return this.endsAtOutermost(type) ? this.annotateOutermost(type, mark) : marked(type, mark);
    const [first = objectType] = type.parts;
    switch (step.kind) {
      case StepKind.element: {
        if (!type.dimensions) return type;
        const dimensions = Math.min(type.dimensions, this.runAt(at));
        const component = this.annotate(arrayOf(first, type.dimensions - dimensions), mark, at + dimensions);
        return { ...type, dimensions, parts: [component] };
      }
      case StepKind.wildcardBound:
        return type.kind === 'wildcard' ? { ...type, parts: [this.annotate(first, mark, at + 1)] } : type;
      case StepKind.argument: {
        if (this.meansOwner(type, at)) return { ...type, owner: this.annotate(type.owner, mark, at) };
        const argument = type.kind === 'parameterized' && type.parts[step.index];
        return argument ? { ...type, parts: type.parts.with(step.index, this.annotate(argument, mark, at + 1)) } : type;
      }
      default: {
        const next = at + this.runAt(at);
        const chain = this.chainOf(type);
        const wanted = this.levelAt(chain, at);
        if (!wanted && this.isInLocalClass) return this.annotate(type, mark, next);
        return rebuild(type, chain, undefined, (level, each) =>
          each === wanted ? this.annotate(level ?? newType('class', each.name), mark, next) : level,
        );
      }
    }
  }

  /** The type that Jandex gives as the annotation's target. */
  find(type: Type, at = 0): Type | undefined {
    const step = this.steps[at];
    if (!step) return at === 0 && this.endsAtOutermost(type) ? levelsOf(type).get(this.outermostName(type)) : type;
    const [first = objectType] = type.parts;
    switch (step.kind) {
      case StepKind.element:
        return type.dimensions ? this.find(first, at + Math.min(type.dimensions, this.runAt(at))) : type;
      case StepKind.wildcardBound:
        return type.kind === 'wildcard' ? this.find(first, at + 1) : type;
      case StepKind.argument: {
        if (this.meansOwner(type, at)) return this.find(type.owner, at);
        const argument = type.kind === 'parameterized' && type.parts[step.index];
        return argument ? this.find(argument, at + 1) : type;
      }
      default: {
        const wanted = this.levelAt(this.chainOf(type), at);
        if (!wanted && !this.isInLocalClass) return type;
        return this.find((wanted && levelsOf(type).get(wanted.name)) ?? type, at + this.runAt(at));
      }
    }
  }

  /** How many consecutive steps, starting at `at`, are of the same kind. */
  private runAt(at: number): number {
    const end = this.steps.findIndex((step, index) => index > at && step.kind !== this.steps[at]?.kind);
    return (end < 0 ? this.steps.length : end) - at;
  }

  private lastChoiceBefore(at: number): number | undefined {
    return this.steps.slice(0, at).findLast(({ kind }) => kind === StepKind.inner || kind === StepKind.argument)?.kind;
  }

  /** In `Outer<A>.Inner<B>`, a step to a type argument means `A`, unless a step to the inner type comes before it. */
  private meansOwner(type: Type, at: number): type is Type & { owner: Type } {
    return type.owner?.kind === 'parameterized' && this.lastChoiceBefore(at) !== StepKind.inner;
  }

  /** In `Outer.Inner`, the annotation is on `Outer`, unless the path has a step to the inner type. */
  private endsAtOutermost(type: Type): boolean {
    const isNested = (type.kind === 'class' || type.kind === 'parameterized') && this.nestedClasses.has(type.name);
    return isNested && (this.steps.length === 0 || this.lastChoiceBefore(this.steps.length) === StepKind.argument);
  }

  /** The nested classes that lead to a type, from the outermost one that an annotation can stand on. */
  private chainOf(type: Type): NestedClass[] {
    const chain: NestedClass[] = [];
    let nested = this.nestedClasses.get(type.name);
    while (nested && !chain.includes(nested)) {
      chain.unshift(nested);
      nested = hasAccess(nested, Access.static) ? undefined : this.nestedClasses.get(nested.outer ?? '');
    }
    return chain;
  }

  private levelAt(chain: readonly NestedClass[], at: number): NestedClass | undefined {
    return chain[this.runAt(at) - (chain[0] && hasAccess(chain[0], Access.static) ? 0 : 1)];
  }

  private outermostName(type: Type): string {
    const [first] = this.chainOf(type);
    if (!first) return type.name;
    return hasAccess(first, Access.static) ? first.name : (first.outer ?? first.name);
  }

  private annotateOutermost(type: Type, mark: Instance): Type {
    const name = this.outermostName(type);
    const outermost = marked(levelsOf(type).get(name) ?? newType('class', name), mark);
    const inner = this.chainOf(type).filter((nested) => nested.name !== name);
    return rebuild(type, inner, outermost, (level) => level);
  }
}

function marked(type: Type, mark: Instance): Type {
  return { ...type, annotations: sortedByName([...type.annotations, mark]) };
}

function levelsOf(type: Type): Map<string, Type> {
  const levels = new Map<string, Type>();
  for (let level: Type | undefined = type; level; level = level.owner) levels.set(level.name, level);
  return levels;
}

/** In Jandex only a parameterized type has an owner. So `Inner` in `@A Outer.Inner` becomes one, with no arguments. */
function rebuild(
  type: Type,
  chain: readonly NestedClass[],
  outermost: Type | undefined,
  change: (level: Type | undefined, nested: NestedClass) => Type | undefined,
): Type {
  const levels = levelsOf(type);
  let owner = outermost;
  for (const nested of chain) {
    const level = levels.get(nested.name);
    const owned: Type | undefined = owner && {
      ...(level ?? newType('class', nested.name)),
      kind: 'parameterized',
      owner,
    };
    owner = change(owned ?? level, nested);
  }
  return owner ?? type;
}
