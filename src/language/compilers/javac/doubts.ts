// The edits for which the class file does not say what javac would make of the edited source.
import { containedIn, sameAnnotation, type Annotation } from '../../../model/annotation.js';
import type { Outcome } from '../../../model/change.js';
import type { ClassModel } from '../../../model/class-model.js';
import { listOf } from '../../../model/collections.js';
import { sameSite, storedAnnotations } from '../../../model/site.js';
import type { TypePosition } from '../../../model/type-position.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { likelyCopy, type Doubt } from '../compiler.js';
import { isFunctionalInterface } from './functional-interface.js';

export function javacDoubts(edit: Outcome, declarations: Declarations): Doubt[] {
  return [...anonymousSupertype(edit, declarations), ...javadocTag(edit), ...uncheckedFunctional(edit, declarations)];
}

/**
 * javac stores this `A` on the supertype of the anonymous class, and again at the `new` in the code around it:
 *
 *     Object o = new @A Base() {};
 */
function anonymousSupertype({ site, old }: Outcome, declarations: Declarations): Doubt[] {
  const { owner, member, position } = site;
  const isOnSupertype = !member && isSupertype(position) && anonymousClassesIn(owner).includes(owner.name);
  if (!isOnSupertype && position?.target !== 'new') return [];
  const enclosedBy = (name: string): string => name.slice(0, name.lastIndexOf('$'));
  const others = isOnSupertype
    ? [enclosedBy(owner.name)]
    : anonymousClassesIn(owner).filter((name) => enclosedBy(name) === owner.name);
  // A new annotation has no copy yet, so we look for copies of the other annotations at its site.
  const known = old
    ? [old]
    : storedAnnotations(owner).flatMap((each) => (sameSite(each.site, site) ? each.stored.annotation : []));
  const copies = others
    .flatMap((name) => listOf(declarations.inputClassNamed(name)))
    .flatMap((other) => storedAnnotations(other))
    .filter(({ site: at }) => (isOnSupertype ? at.position?.target === 'new' : isSupertype(at.position)))
    .filter(({ stored }) => known.some((each) => holds(stored.annotation, each)));
  if (copies.length === 0 && isOnSupertype && !old) {
    const message =
      'javac would also store this annotation at the `new` in the enclosing code, where reflection never looks';
    return [{ severity: 'warning', code: 'split-copies', message }];
  }
  const reason = 'javac stores it both on an anonymous class and at its `new`';
  return copies.map((copy) => likelyCopy(copy.site, reason));
}

function holds(stored: Annotation, annotation: Annotation): boolean {
  return [stored, ...containedIn(stored)].some((each) => sameAnnotation(each, annotation));
}

function isSupertype(position: TypePosition | undefined): boolean {
  return position?.target === 'extends' || position?.target === 'implements';
}

function anonymousClassesIn(model: ClassModel): string[] {
  return model.nestedClasses().flatMap(({ name, simpleName }) => (simpleName ? [] : name));
}

/** javac writes the `Deprecated` attribute for the annotation or for the Javadoc tag. Only compilers read it. */
function javadocTag({ site, old, new: next }: Outcome): Doubt[] {
  const type = 'java.lang.Deprecated';
  if (old?.type !== type || next?.type === type || site.parameter !== undefined) return [];
  const message = `the Deprecated attribute goes with @Deprecated; javac would keep it where the Javadoc has a @deprecated tag`;
  return [{ severity: 'note', code: 'source-unknown', message }];
}

function uncheckedFunctional({ site, new: next }: Outcome, declarations: Declarations): Doubt[] {
  const answer = next?.type === 'java.lang.FunctionalInterface' && isFunctionalInterface(site.owner, declarations);
  if (typeof answer !== 'object') return [];
  const message = `the methods of ${answer.unknown} are not known, so @FunctionalInterface is not checked; pass --classpath`;
  return [{ severity: 'warning', code: 'unverified', message }];
}
