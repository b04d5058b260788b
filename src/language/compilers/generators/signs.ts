// The signs that a class with a derived name was written by a generator, and not by hand as many a `FooImpl` is.
import { declarationAnnotations, lastNameOf, withoutPackage, type ClassModel } from '../../../model/class-model.js';
import { Meta } from '../../resolve/types/builtins.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { isAdvisory } from './advisory.js';

export interface Signs {
  /** The class's annotation that says so, such as `dagger.internal.DaggerGenerated`. */
  readonly marker: string | undefined;
  /** Whether it has a marker, or a name that is joined in a way that people avoid, as `User_Factory` is. */
  readonly looksGenerated: boolean;
  /** An annotation of the origin that only a build can have read, such as MapStruct's `@Mapper`. */
  readonly trigger: string | undefined;
}

export function signsOf(derived: ClassModel, origin: ClassModel, declarations: Declarations): Signs {
  const [marker, isMechanical] = [generatorMarkOf(derived), hasMechanicalName(derived.name, origin.name)];
  return { marker, looksGenerated: marker !== undefined || isMechanical, trigger: triggerOf(origin, declarations) };
}

export function triggerOf(origin: ClassModel, declarations: Declarations): string | undefined {
  const invisible = origin.annotations.get(undefined)?.filter(({ visible }) => !visible) ?? [];
  return invisible.map(({ annotation }) => annotation.type).find((type) => isForBuild(type, declarations));
}

/** Lombok and Groovy mark their classes too, but what they copy is known exactly. */
export function isMarker(type: string): boolean {
  return (
    type.includes('Generated') && /^(?!lombok\.|groovy\.).*Generated(?:By\w*|From\w*|Code|Class|Source)?$/.test(type)
  );
}

export function generatorMarkOf(model: ClassModel): string | undefined {
  return declarationAnnotations(model).find(({ type }) => isMarker(type))?.type;
}

/** Compilers join names in the same ways: for local classes and lambdas, and for a Kotlin facade's part, `Util__FileKt`. */
const compilersName = /\$\d|\$\$(?:anon|inlined)|__[^.$]+Kt\b/;

/** Whether the compiler made the class from the origin's own source. `UserKt` has the functions of the file `User.kt`. */
export function isCompiledWith(name: string, origin: string): boolean {
  return name === `${origin}Kt` || compilersName.test(name);
}

/** A quick test, for when the origin is not known yet. */
export function mayBeMechanical(name: string): boolean {
  return /(?:^|\.)\$|_[^.]*$|\$\$/.test(name) && !compilersName.test(name);
}

export function hasMechanicalName(name: string, origin: string): boolean {
  const [simpleName, originName] = [withoutPackage(name), withoutPackage(origin)];
  // People also use underscores: in upper-case names, and for tests and versions.
  if (
    compilersName.test(simpleName) ||
    /_(?:Tests?|IT|[Vv]?\d[\d_]*)$/.test(simpleName) ||
    !/\p{Ll}/u.test(lastNameOf(name) || simpleName)
  )
    return false;
  if (simpleName.startsWith('$') && !originName.startsWith('$')) return true;

  const topLevelName = simpleName.replace(/(?<=[^$])\$.*/, '');
  const isNew = (text: string): boolean => !originName.includes(text);
  const joints = originName
    .split('$')
    .filter(Boolean)
    .flatMap((word) => [`${word}_`, `_${word}`]);
  const doubled = `${lastNameOf(origin)}$$`;
  return (
    joints.some((joint) => topLevelName.includes(joint) && isNew(joint)) ||
    (simpleName.includes(doubled) && isNew(doubled))
  );
}

/** Whether an annotation that reflection cannot see is an instruction to a build, and not a word to the reader. */
export function isForBuild(type: string, declarations: Declarations): boolean {
  const isDocumented = declarations.annotationType(type)?.metaAnnotations.some((meta) => meta.type === Meta.documented);
  return !isAdvisory(type) && !isDocumented && !isMarker(type);
}
