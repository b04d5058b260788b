import type { Annotation } from './annotation.js';
import type { ModifierTest } from './modifiers.js';
import type { TargetKind } from './site.js';

export type OneOrMore<T> = T | readonly T[];

/** Which declarations are meant. With neither `on` nor `in`, the whole input is. */
export interface Selection {
  /** Exactly these declarations. */
  readonly on?: OneOrMore<string> | undefined;
  /** These classes and everything in them, nested classes included. */
  readonly in?: OneOrMore<string> | undefined;
  /** Not these declarations, nor anything in them. */
  readonly exclude?: OneOrMore<string> | undefined;
  /** Only declarations of one of these kinds. */
  readonly kind?: OneOrMore<TargetKind> | undefined;
  /** Only declarations with all of these modifiers, and with none of those after a `!`. */
  readonly modifier?: OneOrMore<ModifierTest> | undefined;
  /** Only declarations that bear all of these annotations, and none of those after a `!`. */
  readonly annotatedWith?: OneOrMore<string> | undefined;
  /** The same for the annotations of the declaration's class, with those that it has by `@Inherited`. */
  readonly within?: OneOrMore<string> | undefined;
  /** Only in classes that extend or implement all of these types, and none of those after a `!`. */
  readonly extends?: OneOrMore<string> | undefined;
  /** Only where the annotation now has these values. */
  readonly where?: OneOrMore<string> | undefined;
  /** Only the application's own classes, and not those of its libraries. With `archive`, the classes of both. */
  readonly own?: boolean | undefined;
  /** Only the classes of the nested archives whose file names match one of these patterns. */
  readonly archive?: OneOrMore<string> | undefined;
}

/** Which annotations `inspect` and `diff` are asked about. */
export interface AnnotationSelection extends Selection {
  /** Only annotations that match one of these: a type, a pattern, or a type with values. */
  readonly annotation?: OneOrMore<string> | undefined;
}

export interface RuleOptions extends Selection {
  /** Matching nothing is no failure. */
  readonly optional?: boolean | undefined;
  /** Fail unless exactly this many match. */
  readonly expect?: number | undefined;
  /** Take values as written where a declaration cannot be found. */
  readonly unchecked?: boolean | undefined;
}

export interface Depth {
  /** Also the annotations that are values of others. */
  readonly deep?: boolean | undefined;
}

export interface Constants {
  /** Also changes the string constants in code that equal a replaced value. */
  readonly constants?: boolean | undefined;
}

export interface SetRule extends RuleOptions, Depth, Constants {
  readonly set: string;
  readonly append?: boolean | undefined;
  readonly drop?: boolean | undefined;
  readonly default?: boolean | undefined;
}

export interface UnsetRule extends RuleOptions, Depth {
  readonly unset: string;
  readonly elements: OneOrMore<string>;
}

export interface AddRule extends RuleOptions {
  readonly add: string;
  readonly overwrite?: boolean | undefined;
}

export interface RemoveRule extends RuleOptions, Depth {
  readonly remove: string;
}

export interface ReplaceRule extends RuleOptions, Depth {
  readonly replace: string;
  readonly with: string;
  /** Old element names to new ones, as a map or as `old=new`. */
  readonly rename?: Readonly<Record<string, string>> | OneOrMore<string> | undefined;
  readonly overwrite?: boolean | undefined;
}

export interface SubstituteRule extends RuleOptions, Depth, Constants {
  readonly substitute: string;
  readonly element?: string | undefined;
  readonly find: string;
  readonly with: string;
  readonly default?: boolean | undefined;
}

export interface ExpandRule extends RuleOptions {
  readonly expand: string;
  readonly element?: string | undefined;
  readonly overwrite?: boolean | undefined;
}

export interface InitFieldsRule extends RuleOptions {
  readonly initFields: string;
  readonly element?: string | undefined;
}

/** What to generate: `source` and `file`, or `forEnum` with the options after it. */
export interface Generation {
  readonly source?: OneOrMore<string> | undefined;
  readonly file?: OneOrMore<string> | undefined;
  readonly forEnum?: OneOrMore<string> | undefined;
  readonly annotatedWith?: OneOrMore<string> | undefined;
  /** The new type's simple name, in which `{enum}` stands for the enum's. */
  readonly name?: string | undefined;
  readonly meta?: OneOrMore<string> | undefined;
  /** The name of the constant that is the default. */
  readonly default?: string | undefined;
  /** The annotation that the default constant bears. */
  readonly defaultMarker?: string | undefined;
}

/** The options of a `Generation` may also stand beside `generate`. */
export interface GenerateRule extends Generation, Pick<RuleOptions, 'optional' | 'expect' | 'unchecked'> {
  /** A string is Java source. */
  readonly generate: string | Generation;
  readonly overwrite?: boolean | undefined;
}

/**
 * Gives the annotation to store, `null` to remove it, or `undefined` to leave it. It must be pure: it can be called
 * more than once for an annotation.
 */
export type AnnotationFunction = (
  annotation: Annotation,
  where: { readonly target: string; readonly kind: TargetKind },
) => Annotation | null | undefined;

export interface FunctionRule extends RuleOptions, Depth {
  readonly transform: AnnotationFunction;
  /** Only annotations that match this; by default all. */
  readonly annotation?: string | undefined;
}

/** Each kind of rule, by the key that gives it its kind. */
export interface RulesByKind {
  readonly set: SetRule;
  readonly unset: UnsetRule;
  readonly add: AddRule;
  readonly remove: RemoveRule;
  readonly replace: ReplaceRule;
  readonly substitute: SubstituteRule;
  readonly expand: ExpandRule;
  readonly initFields: InitFieldsRule;
  readonly generate: GenerateRule;
  readonly transform: FunctionRule;
}

export type RuleKind = keyof RulesByKind;
export type RuleObject = RulesByKind[RuleKind];

/** A rule that has been validated, and so is known to be of this kind. */
export type RuleOfKind<Kind extends RuleKind = RuleKind> = {
  [Each in Kind]: { readonly kind: Each; readonly rule: RulesByKind[Each] };
}[Kind];

export type Rule = RuleObject | AnnotationFunction;

/** The content of a rules file. */
export interface RuleSet {
  readonly version?: 1 | undefined;
  readonly classpath?: OneOrMore<string> | undefined;
  readonly imports?: OneOrMore<string> | undefined;
  /** The codes of warnings that `strict` lets pass. */
  readonly allow?: OneOrMore<string> | undefined;
  /** As the option `erase`. */
  readonly erase?: boolean | undefined;
  readonly rules: readonly Rule[];
}
