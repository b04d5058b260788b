// What each kind of rule must define, and the keys that rules share.
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { RuleReader } from '../../language/resolve/rule-reader.js';
import type { ClassSource, PlacedClass } from '../../loading/class-source.js';
import type { ClassModel } from '../../model/class-model.js';
import { key, type KeysOf } from '../../model/keys.js';
import type { ClassRoot } from '../../model/place.js';
import type { RuleOptions, Selection } from '../../model/rule.js';
import type { Filter } from '../select/filter.js';
import type { Step } from './step.js';

/** The definition of one kind of rule. `R` is its public type. */
export interface RuleDefinition<R> {
  readonly keys: KeysOf<R>;
  /** The command of the same name. Its arguments and options are the rule's keys. The help lists a rare one last. */
  readonly command:
    { readonly description: string; readonly examples: readonly string[]; readonly isRare?: boolean } | undefined;
  /** Parses the rule's texts. `filter` is the rule's parsed selection, and is used unless the result has another. */
  prepare(rule: R, reader: RuleReader, filter: Filter): Partial<Transform>;
}

/** A rule, parsed and ready to run. It holds no state: what spans classes goes through the step's log. */
export interface Transform {
  readonly filter: Filter;
  /** An annotation that a class must store for the rule to have work in it. */
  readonly needs?: AnnotationMatcher | undefined;
  /** Set where the rule edits the declaration of that annotation type, not its uses. */
  readonly editsType?: AnnotationMatcher | undefined;
  /** Makes new classes. It runs before any class is edited, so that the later rules can use them. */
  readonly generate?: (context: GenerationContext) => Promise<NewClass[]>;
  /** Edits one class. */
  readonly apply?: (step: Step) => void;
  /** Checks the rule's text if the rule matched nothing, since a mistake in the text is then the likely cause. */
  readonly verify?: () => void;
  /** Why the rule matched nothing, if the rule can tell. Otherwise the input is searched for an explanation. */
  readonly whyNoMatch?: (observations: Observations) => string | undefined;
  /** Runs after all classes have been visited, and throws for mistakes that no single class could show. */
  readonly conclude?: (observations: Observations) => void;
}

/** What the steps of a rule gave to `StepLog.observe`. */
export type Observations = ReadonlyMap<string, string>;

export interface GenerationContext {
  readonly source: ClassSource;
  /** A step of this rule on a class as the earlier rules left it. Its log counts, and its edits are dropped. */
  stepOn(placed: PlacedClass): Step;
  /** Where the earlier rules put the class that they generated under this name. */
  rootsOfGenerated(name: string): readonly ClassRoot[];
}

export interface NewClass {
  readonly model: ClassModel;
  /** The roots of the enum or package that the class was made for. Empty if the engine is to choose. */
  readonly roots: readonly ClassRoot[];
  readonly overwrite?: boolean | undefined;
  /** Set on a `package-info` that `add` needs. It is not reported, and is written only if it gets an annotation. */
  readonly isImplied?: boolean;
}

export const selectionKeys: KeysOf<Selection> = {
  on: key('texts', 'Exactly these declarations.'),
  in: key('texts', 'These classes and everything in them.'),
  exclude: key('texts', 'Not these declarations, nor anything in them.'),
  kind: key('kinds', 'Only declarations of these kinds.'),
  modifier: key('modifiers', 'Only declarations with these modifiers; `!static` is its opposite.'),
  annotatedWith: key('texts', 'Only declarations that bear these annotations; `!Name` is the opposite.'),
  within: key('texts', 'Only in classes that bear these annotations; `!Name` is the opposite.'),
  extends: key('texts', 'Only in subtypes of these types; `!Name` is the opposite.'),
  where: key('texts', 'Only where the annotation now has these values.'),
  own: key('flag', "Only the application's own classes, and not those of its libraries."),
  archive: key('texts', 'Only the classes of the nested archives with these file names.'),
};

export const outcomeKeys: KeysOf<Omit<RuleOptions, keyof Selection>> = {
  optional: key('flag', 'Matching nothing is no failure.'),
  expect: key('count', 'Fail unless exactly this many match.'),
  unchecked: key('flag', 'Take values as written where a declaration cannot be found.'),
};

/** The keys of every rule that edits selected declarations. */
export const sharedKeys: KeysOf<RuleOptions> = { ...selectionKeys, ...outcomeKeys };

export const deepKey = key('flag', 'Also annotations that are values of others.');

export const overwriteKey = key('flag', 'Replace a different annotation of the same type.');
export const constantsKey = key('flag', 'Also change the string constants in code that equal a replaced value.');
