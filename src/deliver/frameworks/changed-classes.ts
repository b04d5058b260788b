// The plan, in the form in which frameworks ask about it.
import { groupBy } from '../../model/collections.js';
import { withRepetitions } from '../../model/nested-annotation.js';
import { rootOf, type Place } from '../../model/place.js';
import { arriving, editedDeclarations, leaving, type EditedDeclaration, type Plan } from '../../model/plan.js';
import type { Archive } from '../../storage/archive/archive.js';
import type { Places } from '../../storage/archive/places.js';

/** A class whose annotations or defaults change, or that is generated. */
export interface ChangedClass {
  readonly name: string;
  readonly place: Place;
  readonly archive: Archive;
  /** The folder that its packages start in. */
  readonly prefix: string;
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
    const prefix = rootOf(place, name)?.prefix ?? '';
    return [{ name, place, archive: places.archiveAt(place.archive), prefix, isGenerated, declarations }];
  };
  return [
    ...edited.flatMap(({ name, place, declarations }) => changed(name, place, declarations, false)),
    ...generated.flatMap(({ model, place }) => {
      const bare = { ...model, annotations: new Map(), defaults: new Map() };
      return place ? changed(model.name, place, editedDeclarations(bare, model), true) : [];
    }),
  ];
}

/** The classes that one class loader finds under one folder. */
export interface ChangedRoot {
  readonly archive: Archive;
  readonly prefix: string;
  readonly classes: readonly ChangedClass[];
}

export function rootsOf(classes: readonly ChangedClass[]): ChangedRoot[] {
  return [...groupBy(classes, ({ archive }) => archive)].flatMap(([archive, inArchive]) =>
    [...groupBy(inArchive, ({ prefix }) => prefix)].map(([prefix, inRoot]) => ({
      archive,
      prefix,
      classes: inRoot,
    })),
  );
}

/** The types of the annotations that these declarations gain, lose or change, with those inside archives. */
export function touchedTypes(declarations: readonly EditedDeclaration[]): Set<string> {
  const touched = declarations.flatMap((each) => [...arriving(each), ...leaving(each)]);
  return new Set(touched.flatMap(({ annotation }) => withRepetitions(annotation)).map(({ type }) => type));
}
