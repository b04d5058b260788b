import { SourceView } from '../../language/compilers/source-view.js';
import type { ClassFinder, FoundClass } from '../../language/resolve/types/class-finder.js';
import { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassSource } from '../../loading/class-source.js';
import { Access, hasAccess, lastNameOf, type ClassModel } from '../../model/class-model.js';
import { cached, firstIndexWhere } from '../../model/collections.js';
import { keyOfPlace, keyOfViewpoint, type Viewpoint } from '../../model/place.js';
import { uneditedState, type ClassState } from '../select/class-state.js';
import type { NewClass } from '../transform/transform.js';
import type { ActiveRule } from './active-rule.js';
import { nextRule, RuleIndex } from './rule-index.js';
import { runRules, type Rulebook, type Subject } from './run-rules.js';

/**
 * Gives each rule the declarations as the rules before it left them:
 *
 *     - set: '@Target({FIELD, METHOD})'     # rule 1 edits the type Column
 *       on: Column
 *     - add: '@Column'                      # so rule 2 may put it on a method
 *       on: User#getName()
 *
 * Classes are visited in the order of the archive, so rule 2 can reach `User` before rule 1 has reached `Column`. When
 * a rule looks up an annotation type, we therefore first replay the earlier rules on that one type. We do the same when
 * a condition asks about the original of a copied member in another class. A replay always ends, because replaying rule
 * N only looks at classes as they were before rule N. Replays report nothing: the regular visit of the class does that.
 */
export class Timeline implements Rulebook {
  readonly index = new RuleIndex();
  /** The generated classes, by name. A name has several where a later rule overwrites the type of an earlier rule. */
  readonly made = new Map<string, MadeClass[]>();
  private readonly declarations = new Map<string, Map<number, Declarations>>();
  private readonly histories = new Map<string, History>();
  private readonly historiesByModel = new WeakMap<ClassModel, History | undefined>();

  constructor(private readonly source: ClassSource) {}

  declarationsFor(number: number, viewpoint?: Viewpoint): Declarations {
    const byRule = cached(this.declarations, keyOfViewpoint(viewpoint), () => new Map<number, Declarations>());
    return cached(byRule, number, () => new Declarations(this.finderFor(number, viewpoint)));
  }

  /** `model` is unedited. */
  subjectOf(model: ClassModel, viewpoint: Viewpoint | undefined): Subject {
    const source = new SourceView(model, this.declarationsFor(0, viewpoint));
    return { source: this.index.namesProperties ? source.withPropertyMembers() : source, viewpoint };
  }

  stateBefore(number: number, { source, viewpoint }: Subject, model: ClassModel): ClassState {
    const stateOf = (other: ClassModel): ClassState => {
      const history = cached(this.historiesByModel, other, () => {
        const place = this.declarationsFor(0, viewpoint).finder.find(other.name)?.place;
        return place && this.historyOf(keyOfPlace(place), other, place, 0);
      });
      if (!history) return uneditedState(source.viewOf(other));
      return this.stateBefore(number, history.subject, this.replay(history, number));
    };
    return { source, model, root: viewpoint, stateOf };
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
          const maker = made.rule.number;
          const history = this.historyOf(`${name} of rule ${maker}`, made.model, viewpointOf(made), maker);
          return { origin: 'input', model: this.replay(history, number) };
        }
        const found = base.find(name);
        // Rules change only annotations, and only an annotation type's declaration depends on its annotations.
        if (number === 0 || !found?.place || !hasAccess(found.model, Access.annotation)) return found;
        const history = this.historyOf(keyOfPlace(found.place), found.model, found.place, 0);
        return { ...found, model: this.replay(history, number) };
      },
      namesEndingIn: (lastName) => [
        ...new Set([...madeNames().filter((name) => lastNameOf(name) === lastName), ...base.namesEndingIn(lastName)]),
      ],
      lastNames: () => [...madeNames().map(lastNameOf), ...base.lastNames()],
    };
  }

  /** `after` is the rule that made the class, or 0. */
  private historyOf(key: string, model: ClassModel, viewpoint: Viewpoint | undefined, after: number): History {
    const start = (): History => ({ subject: this.subjectOf(model, viewpoint), states: [], reached: after });
    return cached(this.histories, key, start);
  }

  /** The class as rule `number` sees it. Each earlier rule is replayed on the class only once, in order. */
  private replay(history: History, number: number): ClassModel {
    const { subject } = history;
    const { model } = subject.source;
    while (history.reached < number - 1) {
      const latest = history.states.at(-1)?.model ?? model;
      const lists = [...this.index.listsForClass(subject.source), ...this.index.listsForAnnotations(latest)];
      const next = nextRule(lists, history.reached);
      // The next rule may look up this very type. Setting `reached` first keeps that lookup from replaying again.
      history.reached = Math.min(next?.number ?? number, number) - 1;
      if (!next || next.number >= number) break;
      const result = runRules(subject, this, { after: history.reached, before: next.number + 1 }, latest);
      history.states.push({ after: next.number, model: result.model });
      history.reached = next.number;
    }
    return history.states[firstIndexWhere(history.states, ({ after }) => after >= number) - 1]?.model ?? model;
  }
}

/** Pass this as a rule number to see the result of all rules. */
export const afterAllRules = Number.MAX_SAFE_INTEGER;

/** A class that a rule has made. */
export interface MadeClass extends NewClass {
  readonly rule: ActiveRule;
}

/** Only the rules after this number run on a generated class. A new `package-info` is also edited by its own rule. */
export function lastRuleBefore({ rule, isImplied }: MadeClass): number {
  return rule.number - (isImplied ? 1 : 0);
}

export function viewpointOf({ roots: [root] }: NewClass): Viewpoint | undefined {
  return root && { ...root, release: 0 };
}

interface History {
  readonly subject: Subject;
  /** What the class was after each rule that concerned it. */
  readonly states: { readonly after: number; readonly model: ClassModel }[];
  /** All rules up to this number have been replayed. */
  reached: number;
}
