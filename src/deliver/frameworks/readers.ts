// Who reads which library's annotations, and when. This keeps the search for traces from raising false alarms.
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { elementValue, sameValue, type Annotation, type Value } from '../../model/annotation.js';
import { lastNameOf, libraryOf, type ClassModel } from '../../model/class-model.js';
import type { ChangedClass } from './changed-classes.js';
import { annotationTypesOn } from './indexed-classes.js';

/** The tests have seen these libraries obey an agent, so they read the loaded class. Each has its scanned types too. */
const byReflection = [
  /^(?:com\.fasterxml|tools)\.jackson\./,
  /^com\.google\.gson\.annotations\./,
  /^(?:javax|jakarta)\.(?:validation|xml\.bind|ws\.rs)\./,
  /^org\.hibernate\.(?:validator|annotations)\./,
  /^org\.springframework\.(?:beans\.factory|web\.bind|scheduling|transaction|cache)\.annotation\./,
  /^org\.springframework\.(?:boot\.context\.properties|context\.event|security\.access\.prepost)\./,
];

export function isReadByReflection(type: string): boolean {
  return byReflection.some((types) => types.test(type));
}

/** Whether the annotation is meant for the running program. A generator that acts on it then shows that it does. */
export function isReadAtRunTime(type: string): boolean {
  return isReadByReflection(type) || (/^(?:org\.springframework|javax|jakarta)\./.test(type) && !isForInjection(type));
}

/** This standard is as much for generators, such as Dagger, as for containers. */
export function isForInjection(type: string): boolean {
  return /^(?:javax|jakarta)\.inject\./.test(type);
}

/** JPA's metamodel, such as `User_`, only names the attributes. The provider fills it in at run time. */
export function isMetamodel(model: ClassModel): boolean {
  return annotationTypesOn(model).some((type) => type.endsWith('.persistence.metamodel.StaticMetamodel'));
}

export function isPersistenceAnnotation(type: string): boolean {
  return /^(?:(?:javax|jakarta)\.(?:persistence|jdo)|org\.(?:hibernate\.annotations|eclipse\.persistence|apache\.openjpa|datanucleus)|io\.ebean)\./.test(
    type,
  );
}

/** With one of these or without it, a field is tracked or loaded in another way. */
const kindsOfField =
  /^(?:Transient|NotPersistent|Persistent|PrimaryKey|Id|EmbeddedId|Embedded|Version|ElementCollection|(?:One|Many)To(?:One|Many)|Access|LazyGroup|LazyToOne|Entity|Embeddable|MappedSuperclass|PersistenceCapable|ChangeTracking)$/;
const waysToKeep = ['fetch', 'mappedBy', 'persistenceModifier', 'defaultFetchGroup', 'detachable'];

/** Whether an edit changes if or how a field is stored or fetched, and not just the name or size of its column. */
export function changesHowFieldIsKept(
  type: string,
  old: Annotation | undefined,
  next: Annotation | undefined,
): boolean {
  const isKind = kindsOfField.test(lastNameOf(type));
  if (isKind && !(old && next)) return true;
  const valueIn = (annotation: Annotation | undefined, name: string): Value | undefined =>
    annotation && elementValue(annotation, name);
  return [...waysToKeep, ...(isKind ? ['value'] : [])].some(
    (name) => !sameValue(valueIn(old, name), valueIn(next, name)),
  );
}

/** Whether a type is the edited class's own project's: it is in the same archive, and their packages start alike. */
export function isDeclaredBeside(
  type: string,
  { name, place }: Pick<ChangedClass, 'name' | 'place'>,
  { finder }: Declarations,
): boolean {
  return libraryOf(type) === libraryOf(name) && finder.find(type)?.place?.archive === place.archive;
}
