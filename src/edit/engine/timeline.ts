import type { ClassFinder, FoundClass } from '../../language/resolve/types/class-finder.js';
import { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassSource } from '../../loading/class-source.js';
import { Access, hasAccess, lastNameOf, type ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { keyOfViewpoint, type Viewpoint } from '../../model/place.js';
import type { NewClass } from '../transform/transform.js';
import type { ActiveRule } from './active-rule.js';
import { nextRule, RuleIndex } from './rule-index.js';
import { runRules, type Rulebook } from './run-rules.js';

/**
 * Gives each rule the declarations as the rules before it left them:
 *
 *     - set: '@Target({FIELD, METHOD})'     # rule 1 edits the type Column
 *       on: Column
 *     - add: '@Column'                      # so rule 2 may put it on a method
 *       on: User#getName()
 *
 * Classes are visited in the order of the archive, so rule 2 can meet `User` before rule 1 has met `Column`. A lookup of
 * an annotation type therefore replays the earlier rules on that one type. This is the only place where a lookup runs
 * rules. It always ends, because replaying rule N only looks types up as they were before rule N. A replay reports
 * nothing: each type is also visited in its turn, and that visit counts.
 */
export class Timeline implements Rulebook {
  readonly index = new RuleIndex();
  /** By name. There are several where a later rule overwrites the type of an earlier one. */
  readonly made = new Map<string, MadeClass[]>();
  private readonly declarations = new Map<string, Map<number, Declarations>>();
  private readonly histories = new Map<string, History>();

  constructor(private readonly source: ClassSource) {}

  declarationsFor(number: number, viewpoint?: Viewpoint): Declarations {
    const byRule = cached(this.declarations, keyOfViewpoint(viewpoint), () => new Map<number, Declarations>());
    return cached(byRule, number, () => new Declarations(this.finderFor(number, viewpoint)));
  }

  private finderFor(number: number, viewpoint: Viewpoint | undefined): ClassFinder {
    const base = this.source.finderAt(viewpoint);
    const madeBefore = (name: string): MadeClass | undefined =>
      this.made.get(name)?.findLast((made) => lastRuleBefore(made) < number);
    const madeNames = (): string[] => [...this.made.keys()].filter(madeBefore);
    return {
      find: (name): FoundClass | undefined => {
        const made = madeBefore(name);
        if (made) {
          const origin = { model: made.model, viewpoint: viewpointOf(made), after: made.rule.number };
          return { origin: 'input', model: this.replay(`${name} of rule ${made.rule.number}`, origin, number) };
        }
        const found = base.find(name);
        // Of any other class, no rule changes what a later rule would ask.
        if (!found?.place || !hasAccess(found.model, Access.annotation)) return found;
        const { model, place } = found;
        const key = `${place.archive}/${place.entry}`;
        return { ...found, model: this.replay(key, { model, viewpoint: place, after: 0 }, number) };
      },
      namesEndingIn: (lastName) => [
        ...new Set([...madeNames().filter((name) => lastNameOf(name) === lastName), ...base.namesEndingIn(lastName)]),
      ],
      lastNames: () => [...madeNames().map(lastNameOf), ...base.lastNames()],
    };
  }

  /** The type as rule `number` finds it. Each rule is replayed on it once, one at a time and in order. */
  private replay(key: string, { model, viewpoint, after }: Origin, number: number): ClassModel {
    const history = cached(this.histories, key, (): History => ({ states: [], reached: after }));
    while (history.reached < number - 1) {
      const latest = history.states.at(-1)?.model ?? model;
      const lists = [...this.index.listsForNames([model.name]), ...this.index.listsForAnnotations(latest)];
      const next = nextRule(lists, history.reached);
      // The next rule may look this very type up, and must then find that there is nothing to replay.
      history.reached = Math.min(next?.number ?? number, number) - 1;
      if (!next || next.number >= number) break;
      const result = runRules(latest, viewpoint, this, { after: history.reached, before: next.number + 1 });
      history.states.push({ after: next.number, model: result.model });
      history.reached = next.number;
    }
    return history.states.findLast((state) => state.after < number)?.model ?? model;
  }
}

/** As a rule's number, sees the final result. */
export const afterAllRules = Number.MAX_SAFE_INTEGER;

/** A class that a rule has made. */
export interface MadeClass extends NewClass {
  readonly rule: ActiveRule;
}

/** The rules after this number run on a made class. The rule that implies a `package-info` is the first to edit it. */
export function lastRuleBefore({ rule, isImplied }: MadeClass): number {
  return rule.number - (isImplied ? 1 : 0);
}

export function viewpointOf({ roots: [root] }: NewClass): Viewpoint | undefined {
  return root && { ...root, release: 0 };
}

/** A type before any rule has edited it. `after` is the rule that made it, or 0. */
interface Origin {
  readonly model: ClassModel;
  readonly viewpoint: Viewpoint | undefined;
  readonly after: number;
}

interface History {
  /** What the type was after each rule that concerned it. */
  readonly states: { readonly after: number; readonly model: ClassModel }[];
  /** All rules up to this number have been replayed. */
  reached: number;
}
