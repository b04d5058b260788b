// The types that a changed class must be able to load, so that reflection can read its annotations.
import type { Annotation, Value } from '../../model/annotation.js';
import type { ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { baseTypeOf, isPrimitive } from '../../model/descriptor.js';
import { arriving, leaving, type EditedDeclaration } from '../../model/plan.js';
import type { Artifact } from './artifact.js';
import type { ChangedClass } from './changed-classes.js';

export interface NeededType {
  readonly type: string;
  /** The class that needs the type. */
  readonly className: string;
  /** False where the edit only changes the values of an annotation of this type. */
  readonly isNew: boolean;
}

export function typesNeededBy(changed: ChangedClass, artifact: Artifact): NeededType[] {
  const declared = changed.isGenerated ? typesDeclaredBy(artifact.classAt(changed.place)) : [];
  const needs = [...changed.declarations.flatMap(typesNeededAt), ...declared.map((type) => ({ type, isNew: true }))];
  return needs.map(({ type, isNew }) => ({ type, isNew, className: changed.name }));
}

type Need = Omit<NeededType, 'className'>;

/** Many declarations of a large edit share their `annotations`. */
const knownNeeds = new WeakMap<object, Need[]>();

function typesNeededAt(declaration: EditedDeclaration): Need[] {
  const { annotations, defaultValue } = declaration;
  return annotations && !defaultValue
    ? cached(knownNeeds, annotations, () => needsOf(declaration))
    : needsOf(declaration);
}

function needsOf(declaration: EditedDeclaration): Need[] {
  const [before = [], after = []] = [leaving(declaration), arriving(declaration)].map((stored) =>
    stored.filter(({ visible, position }) => visible && !position?.storage?.inCode).map(({ annotation }) => annotation),
  );
  const { defaultValue } = declaration;
  const old = new Set([...before.flatMap(typesIn), ...typesInValue(defaultValue?.before)]);
  return [...after.flatMap(typesIn), ...typesInValue(defaultValue?.after)]
    .map((type) => ({ type, isNew: !old.has(type) }))
    .filter(({ type, isNew }) => isNew || after.some((annotation) => annotation.type === type));
}

function typesIn({ type, elements }: Annotation): string[] {
  return [type, ...elements.flatMap(({ value }) => typesInValue(value))];
}

function typesInValue(value: Value | undefined): string[] {
  if (value?.kind === 'array') return value.items.flatMap(typesInValue);
  if (value?.kind === 'annotation') return typesIn(value.annotation);
  if (value?.kind !== 'enum' && value?.kind !== 'class') return [];
  const type = baseTypeOf(value.type);
  return isPrimitive(type) ? [] : [type];
}

function typesDeclaredBy({ superName, interfaces, members }: ClassModel): string[] {
  const inMembers = members.flatMap(({ descriptor }) => descriptor.match(/L[^;]+;/g) ?? []);
  const types = inMembers.map((descriptor) => descriptor.slice(1, -1).replaceAll('/', '.'));
  return [...(superName ? [superName] : []), ...interfaces, ...types];
}
