// The signs that a class with a derived name was written by a generator, and not by hand as many a `FooImpl` is.
import { declarationAnnotations, lastNameOf, type ClassModel } from '../../../model/class-model.js';
import { Meta } from '../../resolve/types/builtins.js';
import type { Declarations } from '../../resolve/types/declarations.js';

export interface Signs {
  /** The class's annotation that says so, such as `dagger.internal.DaggerGenerated`. */
  readonly marker: string | undefined;
  /** Whether it has a marker, or a name that is joined in a way that people avoid, as `User_Factory` is. */
  readonly isMarked: boolean;
  /** An annotation of the origin that only a build can have read, such as MapStruct's `@Mapper`. */
  readonly trigger: string | undefined;
}

export function signsOf(derived: ClassModel, origin: ClassModel, declarations: Declarations): Signs {
  const onOrigin = origin.annotations.get(undefined) ?? [];
  const trigger = onOrigin.find(({ visible, annotation }) => !visible && isForBuild(annotation.type, declarations));
  const [marker, isMechanical] = [generatorMarkOf(derived), hasMechanicalName(derived.name, origin.name)];
  return { marker, isMarked: marker !== undefined || isMechanical, trigger: trigger?.annotation.type };
}

/** Lombok and Groovy mark their classes too, but what they copy is known exactly. */
const markerName = /^(?!lombok\.|groovy\.).*Generated(?:By\w*|From\w*|Code|Class|Source)?$/;

export function generatorMarkOf(model: ClassModel): string | undefined {
  return declarationAnnotations(model).find(({ type }) => markerName.test(type))?.type;
}

/** Compilers join names in the same ways: for local classes and lambdas, and for the parts of a Kotlin facade. */
const compilersName = /\$\d|\$\$(?:anon|inlined)|Kt__/;

export function hasMechanicalName(name: string, origin: string): boolean {
  const [simpleName, originName] = [name, origin].map((each) => each.slice(each.lastIndexOf('.') + 1)) as [
    string,
    string,
  ];
  if (compilersName.test(simpleName)) return false;
  // A nested class may well be called `UTF_8`, so an underscore counts only outside what the origin's name has.
  const joints = (word: string): string[] => [`${word}_`, `_${word}`, `${word}$$`];
  const isJoined = (text: string): boolean => simpleName.includes(text) && !originName.includes(text);
  const isNestedInOrigin = simpleName.startsWith(`${originName.replace(/\$.*/, '')}$`);
  if (isNestedInOrigin) return isJoined(`${lastNameOf(origin)}$$`);
  return (
    (simpleName.startsWith('$') && !originName.startsWith('$')) || originName.split('$').flatMap(joints).some(isJoined)
  );
}

/** Whether an annotation that reflection cannot see is an instruction to a build, and not a word to the reader. */
export function isForBuild(type: string, declarations: Declarations): boolean {
  const isDocumented = declarations.annotationType(type)?.metaAnnotations.some((meta) => meta.type === Meta.documented);
  return !isAdvisory(type) && !isDocumented;
}

const advisoryPackages =
  /^(?:java|jdk|kotlin|scala|groovy|lombok|org\.(?:codehaus\.(?:groovy|mojo\.animal_sniffer)|jetbrains|intellij|jspecify|checkerframework|apiguardian|eclipse\.jdt|springframework\.lang)|com\.google\.(?:errorprone|j2objc|common)|edu\.umd\.cs\.findbugs|net\.jcip|javax\.annotation\.(?:concurrent|meta)|androidx?\.(?:support\.)?annotation|io\.swagger)\./;

/** Many projects declare annotations of these names for themselves. */
const advisoryNames =
  /(?:No[nt][Nn]ull|Nullable|NullMarked|CheckFor|CheckReturnValue|Suppress|Deprecated|Beta|Experimental|Incubating|Unstable|Internal|Api$|ApiStatus|Interface(?:Audience|Stability)|VisibleFor|ThreadSafe|GuardedBy|Since$)/;

/** Whether an annotation only speaks to people, editors, compilers and checkers. No program acts on such a one. */
export function isAdvisory(type: string): boolean {
  return (
    advisoryPackages.test(type) ||
    (advisoryNames.test(type.slice(type.lastIndexOf('.') + 1)) && !type.includes('.validation.'))
  );
}
