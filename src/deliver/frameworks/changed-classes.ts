// The plan, in the form in which frameworks ask about it.
import type { Places } from '../../loading/places.js';
import type { Root } from '../../loading/roots.js';
import { groupBy } from '../../model/collections.js';
import { withRepetitions } from '../../model/nested-annotation.js';
import type { Place } from '../../model/place.js';
import { arriving, editedDeclarations, leaving, type EditedDeclaration, type Plan } from '../../model/plan.js';

/** A class whose annotations or defaults change, or that is generated. */
export interface ChangedClass extends Root {
  readonly name: string;
  readonly place: Place;
  readonly isGenerated: boolean;
  readonly declarations: readonly EditedDeclaration[];
}

export function changedClassesOf({ edited, generated }: Plan, places: Places): ChangedClass[] {
  const changed = (
    name: string,
    place: Place,
    all: readonly EditedDeclaration[],
    isGenerated: boolean,
  ): ChangedClass[] => {
    const declarations = all.filter(({ annotations, defaultValue }) => annotations ?? defaultValue);
    if (declarations.length === 0 && !isGenerated) return [];
    return [{ name, place, ...places.rootAt(place), isGenerated, declarations }];
  };
  return [
    ...edited.flatMap(({ name, place, declarations }) => changed(name, place, declarations, false)),
    ...generated.flatMap(({ model, place }) => {
      const bare = { ...model, annotations: new Map(), defaults: new Map() };
      return place ? changed(model.name, place, editedDeclarations(bare, model), true) : [];
    }),
  ];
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

/** The types of the annotations that these declarations gain, lose or change, with those inside their containers. */
export function touchedTypes(declarations: readonly EditedDeclaration[]): Set<string> {
  const touched = declarations.flatMap((each) => [...arriving(each), ...leaving(each)]);
  return new Set(touched.flatMap(({ annotation }) => withRepetitions(annotation)).map(({ type }) => type));
}
