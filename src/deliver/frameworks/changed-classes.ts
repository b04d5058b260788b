// The classes of the plan, grouped by root, and the annotation types that change in each.
import type { Places } from '../../loading/places.js';
import type { Root } from '../../loading/roots.js';
import { groupBy } from '../../model/collections.js';
import { withRepetitions } from '../../model/nested-annotation.js';
import type { Place } from '../../model/place.js';
import { arriving, declarationsOf, leaving, type EditedDeclaration, type Plan } from '../../model/plan.js';

/** A class whose annotations or defaults change, or that is generated. */
export interface ChangedClass extends Root {
  readonly name: string;
  readonly place: Place;
  readonly isGenerated: boolean;
  readonly declarations: readonly EditedDeclaration[];
}

export function changedClassesOf({ edited, generated }: Plan, places: Places): ChangedClass[] {
  return [...edited, ...generated].flatMap((planned) => {
    const isGenerated = !('declarations' in planned);
    const { place } = planned;
    const all = declarationsOf(planned);
    const declarations = all.every(editsAnnotations) ? all : all.filter(editsAnnotations);
    if (!place || (declarations.length === 0 && !isGenerated)) return [];
    const { name } = isGenerated ? planned.model : planned;
    return { name, place, archive: places.archiveAt(place.archive), prefix: place.prefix, isGenerated, declarations };
  });
}

function editsAnnotations({ annotations, defaultValue }: EditedDeclaration): boolean {
  return (annotations ?? defaultValue) !== undefined;
}

/** The changed classes of one root. */
export interface ChangedRoot extends Root {
  readonly classes: readonly ChangedClass[];
}

export function rootsOf(classes: readonly ChangedClass[]): ChangedRoot[] {
  const roots = groupBy(classes, ({ place }) => `${place.archive}/${place.prefix}`).values();
  return [...roots].map((inRoot) => {
    const [{ archive, prefix }] = inRoot as [ChangedClass];
    return { archive, prefix, classes: inRoot };
  });
}

/** The types of the annotations that these declarations gain, lose or change, including those inside a container. */
export function touchedTypes(declarations: readonly EditedDeclaration[]): Set<string> {
  const touched = declarations.flatMap((each) => [...arriving(each), ...leaving(each)]);
  return new Set(touched.flatMap(({ annotation }) => withRepetitions(annotation)).map(({ type }) => type));
}

/** Like `touchedTypes`, for the class declaration alone, without its members. */
export function typesTouchedOnClass({ declarations }: ChangedClass): string[] {
  return [...touchedTypes(declarations.filter(({ member }) => !member))];
}

/** The classes in which an annotation of one of these types is added, removed or changed. */
export function classesTouching(classes: readonly ChangedClass[], types: RegExp): ChangedClass[] {
  return classes.filter(({ declarations }) => [...touchedTypes(declarations)].some((type) => types.test(type)));
}
