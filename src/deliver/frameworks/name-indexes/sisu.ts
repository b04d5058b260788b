// Sisu, Maven's dependency injector, looks only at the classes in `META-INF/sisu/javax.inject.Named`.
import { Access, hasAccess } from '../../../model/class-model.js';
import type { Framework } from '../framework.js';
import { annotationTypesOn, isMetaAnnotated, isSeenByProcessors, type SeenClass } from '../indexed-classes.js';
import { checkLists, updateLists, type Membership, type NameLists } from './name-lists.js';

const named = 'javax.inject.Named';

const lists: NameLists = { folder: 'sisu/', reader: 'Sisu finds its components by this list', membership };

export const sisu: Framework = {
  follow: (edit) => updateLists(edit, lists),
  check: (artifact) => checkLists(artifact, lists),
};

/**
 * Sisu's Maven plugin lists each concrete class with any qualifier under `Named`. Its annotation processor lists
 * abstract classes too, and each qualifier in a file of its own.
 */
function membership({ model, declarations }: SeenClass, list: string): Membership {
  const types = annotationTypesOn(model);
  const isConcrete = !hasAccess(model, Access.abstract | Access.interface | Access.synthetic);
  if (types.includes(list)) return !isConcrete ? 'unknown' : isSeenByProcessors(model) ? 'listed' : 'optional';
  if (list !== named) return 'unlisted';
  const areQualifiers = types
    .filter((type) => !/^(?:java|javax\.inject|kotlin)\./.test(type))
    .map((type) => isMetaAnnotated(type, 'javax.inject.Qualifier', declarations));
  if (isConcrete && areQualifiers.includes(true)) return 'optional';
  // An extra name in the list does no harm, because Sisu reads the annotations of each listed class.
  return areQualifiers.every((isQualifier) => isQualifier === false) ? 'unlisted' : 'unknown';
}
