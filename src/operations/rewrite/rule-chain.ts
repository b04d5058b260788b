// Runs the rules on a class in order, and gives each rule the declarations as the rules before it left them.
import { vantageOf, type ClassRoot, type Vantage } from '../../archive/layout.js';
import { Access, hasAccess, lastNameOf, type ClassModel } from '../../model/class-model.js';
import { addTo, cached } from '../../model/collections.js';
import { faultsOf, hasCode, within } from '../../model/diagnostic.js';
import type { ClassFinder, FoundClass } from '../../resolve/class-finder.js';
import type { ClassPath } from '../../resolve/class-path.js';
import { Declarations } from '../../resolve/declarations.js';
import { ClassEditor, type Outcome } from '../../transform/class-editor.js';
import { Copies } from '../../transform/copies.js';
import { Targets } from '../../transform/targets.js';
import type { ActiveRule } from './active-rule.js';
import { nextRule, RuleIndex } from './rule-index.js';

/** A class that a rule has made. The rules after that one run on it. */
export interface GeneratedClass {
  readonly model: ClassModel;
  readonly rule: ActiveRule;
  /** Where it belongs, if it was made for a class or package that is there, perhaps more than once. */
  readonly roots: ClassRoot[];
  /** A `package-info` made to be annotated: it is not reported by itself, and not written if it stays bare. */
  readonly isImplied?: boolean;
}

export interface RunResult {
  readonly model: ClassModel;
  readonly outcomes: readonly { readonly rule: ActiveRule; readonly outcome: Outcome }[];
}

/** The states that an annotation type has gone through, each with the number of the rule that led to it. */
interface History {
  readonly states: { after: number; model: ClassModel }[];
  reached: number;
}

/** As a rule's number, sees the final result. */
export const afterAllRules = Number.MAX_SAFE_INTEGER;

export class RuleChain {
  readonly index = new RuleIndex();
  readonly generated = new Map<string, GeneratedClass[]>();
  private readonly declarations = new Map<Vantage | undefined, Map<number, Declarations>>();
  private readonly histories = new Map<object, History>();

  constructor(private readonly classPath: ClassPath) {}

  addGenerated(generated: GeneratedClass): void {
    addTo(this.generated, generated.model.name, generated);
  }

  /** What rule `number` sees from a class in `near`. */
  declarationsFor(number: number, near?: Vantage): Declarations {
    const byRule = cached(this.declarations, near, () => new Map<number, Declarations>());
    return cached(byRule, number, () => new Declarations(this.finderFor(number, near)));
  }

  /** Runs the rules after number `after`. A rule that fails keeps its fault and is run no more. */
  run(start: ClassModel, near: Vantage | undefined, source: string, after = 0): RunResult {
    const outcomes: RunResult['outcomes'][number][] = [];
    const model = this.walk(start, near, after, Infinity, (rule, before) => {
      try {
        const editor = within(
          () => ({ source }),
          () => this.apply(rule, before, near),
        );
        for (const outcome of editor.outcomes) outcomes.push({ rule, outcome });
        return editor.finish();
      } catch (error) {
        if (hasCode(error, 'damaged-class', 'damaged-archive')) throw error;
        rule.reader.faults.push(...faultsOf(error));
        return before;
      }
    });
    return { model, outcomes };
  }

  /** A class as rule `number` finds it. `key` identifies the class file; `after` is the rule that made it, if one did. */
  modelBefore(number: number, start: ClassModel, key: object, near: Vantage | undefined, after = 0): ClassModel {
    const history = cached(this.histories, key, () => ({ states: [{ after, model: start }], reached: after }));
    if (history.reached < number - 1) {
      this.walk(history.states.at(-1)?.model ?? start, near, history.reached, number, (rule, before) => {
        // The rule may look this very class up, and must then find it as far as it has come.
        history.reached = rule.number - 1;
        const model = this.tryQuietly(rule, before, near);
        history.states.push({ after: rule.number, model });
        return model;
      });
      history.reached = number - 1;
    }
    return history.states.findLast((state) => state.after < number)?.model ?? start;
  }

  private walk(
    start: ClassModel,
    near: Vantage | undefined,
    after: number,
    before: number,
    step: (rule: ActiveRule, model: ClassModel) => ClassModel,
  ): ClassModel {
    // A rule that names a method also concerns the bridges to it in subclasses.
    const foreignOwners = this.index.namesClasses
      ? new Copies(start, this.declarationsFor(0, near)).foreignOwners()
      : [];
    const byName = this.index.listsForNames([start.name, ...foreignOwners]);
    let model = start;
    let lists = [...byName, ...this.index.listsForAnnotations(model)];
    for (let rule = nextRule(lists, after); rule && rule.number < before; rule = nextRule(lists, rule.number)) {
      const next = rule.hasFailed ? model : step(rule, model);
      if (next !== model) lists = [...byName, ...this.index.listsForAnnotations(next)];
      model = next;
    }
    return model;
  }

  private apply({ transform, number }: ActiveRule, model: ClassModel, near: Vantage | undefined): ClassEditor {
    const editor = new ClassEditor(model);
    transform?.apply(new Targets(editor, transform.filter, this.declarationsFor(number, near)));
    return editor;
  }

  /** A fault is reported when the class itself is rewritten. */
  private tryQuietly(rule: ActiveRule, model: ClassModel, near: Vantage | undefined): ClassModel {
    try {
      return this.apply(rule, model, near).finish();
    } catch (error) {
      faultsOf(error);
      return model;
    }
  }

  private finderFor(number: number, near: Vantage | undefined): ClassFinder {
    const base = this.classPath.finderNear(near);
    const generatedBefore = (name: string): GeneratedClass | undefined =>
      this.generated.get(name)?.findLast(({ rule, isImplied }) => rule.number < number + (isImplied ? 1 : 0));
    const generatedNames = (): string[] => [...this.generated.keys()].filter(generatedBefore);
    return {
      find: (name): FoundClass | undefined => {
        const generated = generatedBefore(name);
        if (generated) {
          return {
            origin: 'input',
            model: this.modelBefore(
              number,
              generated.model,
              generated,
              generated.roots[0] && vantageOf(generated.roots[0]),
              generated.rule.number,
            ),
          };
        }
        const found = this.classPath.find(name, near);
        // No rule changes what matters of any other class to a later rule.
        if (found?.origin !== 'input' || !found.located || !hasAccess(found.model, Access.annotation)) return found;
        return {
          ...found,
          model: this.modelBefore(number, found.model, found.located.entry, vantageOf(found.located)),
        };
      },
      namesEndingIn: (lastName) => [
        ...new Set([
          ...generatedNames().filter((name) => lastNameOf(name) === lastName),
          ...base.namesEndingIn(lastName),
        ]),
      ],
      lastNames: () => [...generatedNames().map(lastNameOf), ...base.lastNames()],
    };
  }
}
