import type { Annotation, Constant, Value } from './annotation.js';
import { cached, groupBy } from './collections.js';
import type { TypePosition } from './type-position.js';

/** The access flags that matter here (JVMS 4.1, 4.5, 4.6, 4.7.24). */
export const Access = {
  public: 0x0001,
  private: 0x0002,
  protected: 0x0004,
  static: 0x0008,
  final: 0x0010,
  super: 0x0020,
  synchronized: 0x0020,
  bridge: 0x0040,
  volatile: 0x0040,
  varargs: 0x0080,
  transient: 0x0080,
  native: 0x0100,
  interface: 0x0200,
  abstract: 0x0400,
  strict: 0x0800,
  synthetic: 0x1000,
  annotation: 0x2000,
  enum: 0x4000,
  module: 0x8000,
  mandated: 0x8000,
} as const;

/** The class file version of Java 5, the first in which the JVM reads annotations. */
export const firstAnnotatedVersion = 49;

/**
 * The parts of a class that matter for annotations. An edit gives a new model that shares the members of the old one.
 */
export interface ClassModel {
  readonly name: string;
  readonly majorVersion: number;
  readonly access: number;
  readonly superName: string | undefined;
  readonly interfaces: readonly string[];
  readonly signature: string | undefined;
  /** Every nested class that this class mentions, itself included (JVMS 4.7.6). */
  readonly nestedClasses: () => readonly NestedClass[];
  readonly members: readonly Member[];
  /** The key `undefined` stands for the class itself. */
  readonly annotations: ReadonlyMap<Member | undefined, readonly StoredAnnotation[]>;
  /** The defaults of an annotation type's elements. */
  readonly defaults: ReadonlyMap<Member, Value>;
  /** The values that `initFields` has given to fields. */
  readonly newInitialValues?: ReadonlyMap<Member, Constant>;
  readonly isSealed?: boolean;
  /** Whether ajc has woven it and kept the unwoven class inside. */
  readonly isReweavable?: boolean;
  /** Whether this ASCII text is anywhere in the constant pool. That is far quicker to find out than what uses it. */
  readonly mentions?: (text: string) => boolean;
  /** The names of the attributes of the class itself, by which compilers can be told apart. */
  readonly attributeNames?: readonly string[];
  /** Annotation attributes that cannot be decoded and that the JVM never reads. */
  readonly junkAttributes?: readonly string[];
}

export interface MethodCall {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
}

export interface NestedClass {
  readonly name: string;
  /** Absent for local and anonymous classes. */
  readonly outer: string | undefined;
  /** Absent for anonymous classes. */
  readonly simpleName: string | undefined;
  readonly access: number;
}

export interface Member {
  readonly kind: 'field' | 'method' | 'constructor' | 'record-component';
  readonly name: string;
  readonly descriptor: string;
  readonly access: number;
  readonly signature?: string | undefined;
  /** Methods and constructors have these. */
  readonly parameters?: Parameters | undefined;
  /** Names are known where the class records them, by position in the source. */
  readonly parameterNames?: readonly (string | undefined)[] | undefined;
  /** The erased types of a `throws` clause. */
  readonly exceptions?: readonly string[] | undefined;
  /** Set on a bridge method: the method that it calls. */
  readonly bridged?: { readonly owner: string; readonly descriptor: string } | undefined;
  /** Whether a record's accessor or canonical constructor gets its annotations from the components. */
  readonly recordCopy?: { readonly isCopy: boolean; readonly certain: boolean } | undefined;
  /** Whether this is a `toString`, `hashCode` or `equals` that the compiler wrote for a record. */
  readonly isGeneratedRecordMethod?: boolean;
  /**
   * A static field's `ConstantValue`. For an instance field, the value that `initFields` assigns at the start of every
   * constructor.
   */
  readonly initialValue?: Constant | undefined;
  /** The methods that its code calls, in order. */
  readonly calls?: readonly MethodCall[];
  /** The lowest line of the source that its code comes from, where the class records lines. */
  readonly firstLine?: number | undefined;
  /** Whether a field is assigned by the class's own initialiser or constructors. */
  readonly assignedByInitialiser?: boolean;
  /** Whether a constructor assigns a field before it calls `this(...)`, as Java 25 allows. */
  readonly assignedBeforeDelegation?: boolean;
  /** Set on the source's spelling of a member that stands for a Kotlin property, which `:property` selects. */
  readonly isProperty?: boolean;
  /** Whether the source also declares a method of this name, so that a selector for this field needs `:field`. */
  readonly sharesNameWithMethod?: boolean;
}

/**
 * How the parameters in the source relate to those in the descriptor. Compilers add their own: the constructor
 * `Color(int rgb)` of an enum is compiled as `(String name, int ordinal, int rgb)`, so `leading` is 2 and `total` is 3.
 */
export interface Parameters {
  /** The erased types of the parameters that the source has. */
  readonly types: readonly string[];
  /** How many parameters the compiler put in front of them. */
  readonly leading: number;
  /** How many the descriptor has. */
  readonly total: number;
  /** False when the class file does not say which parameters the compiler added. */
  readonly certain: boolean;
  /** The lengths of the parameter annotation tables that the method has. */
  readonly tables: readonly { readonly visible: boolean; readonly length: number }[];
}

/**
 * An annotation as the class file lists it. One that is nested in another's value, as in a container, is not listed
 * itself.
 */
export interface StoredAnnotation {
  readonly annotation: Annotation;
  readonly visible: boolean;
  /** Counted as in the source, so negative for a parameter that the compiler put in front. */
  readonly parameter?: number | undefined;
  /** Present for type annotations. */
  readonly position?: TypePosition | undefined;
}

export function hasAccess(flagged: { readonly access: number }, flags: number): boolean {
  return (flagged.access & flags) !== 0;
}

export function isExecutable(member: Member): boolean {
  return member.kind === 'method' || member.kind === 'constructor';
}

const mostSearchedMembers = 64;
const indexesByName = new WeakMap<readonly Member[], Map<string, number[]>>();

/** The members that have one of these names, in their order. A large class gets an index, as each rule asks anew. */
export function membersNamed({ members }: ClassModel, ...names: string[]): Member[] {
  if (members.length <= mostSearchedMembers) return members.filter(({ name }) => names.includes(name));
  const index = cached(indexesByName, members, () => groupBy(members.keys(), (at) => (members[at] as Member).name));
  const found = [...new Set(names)].flatMap((name) => index.get(name) ?? []);
  return found.sort((a, b) => a - b).map((at) => members[at] as Member);
}

/** The same member in another reading of its class. Each reading of a class file has member objects of its own. */
export function counterpartOf(
  member: Pick<Member, 'kind' | 'name' | 'descriptor'>,
  model: ClassModel,
): Member | undefined {
  const { kind, name, descriptor } = member;
  return membersNamed(model, name).find((each) => each.kind === kind && each.descriptor === descriptor);
}

/** The annotations of a class or member itself, without those of its parameters and types. */
export function declarationAnnotations(model: ClassModel, member?: Member): Annotation[] {
  return (model.annotations.get(member) ?? [])
    .filter((stored) => stored.parameter === undefined && !stored.position)
    .map((stored) => stored.annotation);
}

export function packageOf(className: string): string {
  return className.slice(0, Math.max(0, className.lastIndexOf('.')));
}

/** `B$C` for `a.B$C`. */
export function withoutPackage(className: string): string {
  return className.slice(className.lastIndexOf('.') + 1);
}

export function qualify(packageName: string, name: string): string {
  return packageName ? `${packageName}.${name}` : name;
}

/** The part after the last `.`, `$` or `/`. It is `C` for `a.B.C`, `a.B$C` and `a/B$C` alike. */
export function lastNameOf(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$'), name.lastIndexOf('/')) + 1);
}

export function entryNameOf(className: string): string {
  return `${className.replaceAll('.', '/')}.class`;
}

/** A model that is not read from a class file: a built-in JDK type, a generated type or a new `package-info`. */
export function newClassModel(parts: Partial<ClassModel> & Pick<ClassModel, 'name' | 'access'>): ClassModel {
  return {
    majorVersion: firstAnnotatedVersion,
    superName: 'java.lang.Object',
    interfaces: [],
    signature: undefined,
    nestedClasses: () => [],
    members: [],
    annotations: new Map(),
    defaults: new Map(),
    ...parts,
  };
}

export const annotationTypeAccess = Access.interface | Access.abstract | Access.annotation;

/** The method that declares an element of an annotation type. */
export function newElementMethod(name: string, typeDescriptor: string, signature?: string): Member {
  return {
    kind: 'method',
    name,
    descriptor: `()${typeDescriptor}`,
    access: Access.public | Access.abstract,
    signature: signature && `()${signature}`,
    parameters: { types: [], leading: 0, total: 0, certain: true, tables: [] },
  };
}

/** The start of a name that the classes of one project share: `org.hibernate` or `dagger`. Empty without a package. */
export function libraryOf(className: string): string {
  return /^(?:(?:com|org|net|jakarta|javax|[a-z]{2})\.)?[^.]*/.exec(packageOf(className))?.[0] ?? '';
}
