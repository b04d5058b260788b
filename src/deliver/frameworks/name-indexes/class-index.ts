// ClassIndex answers `getAnnotated(A.class)` from `META-INF/annotations/A`, without looking at the classes.
import { isJdkName } from '../../../language/resolve/types/builtins.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { declarationAnnotations, type ClassModel } from '../../../model/class-model.js';
import { typesTouchedOnClass, type ChangedRoot } from '../changed-classes.js';
import type { Edit, Framework } from '../framework.js';
import {
  annotationTypesOn,
  isInherited,
  isMetaAnnotated,
  isSeenByProcessors,
  nestingOf,
  type SeenClass,
} from '../indexed-classes.js';
import { checkLists, updateLists, type Membership, type NameLists } from './name-lists.js';

const indexAnnotated = 'org.atteo.classindex.IndexAnnotated';

const lists: NameLists = {
  folder: 'annotations/',
  reader: 'ClassIndex finds annotated classes by this list',
  membership,
  listsFor: (seen) =>
    typesCountedFor(seen)
      .filter((type) => isIndexed(type, seen.declarations))
      .map((type) => listNameOf(type, seen.declarations)),
  // Other indexers use the same folder, with other rules.
  canCheck: ({ declarations }, list) => isIndexed(typeOfList(list, declarations), declarations),
};

export const classIndex: Framework = {
  follow(edit) {
    const concerned = edit.roots.filter((root) => touchesIndexedType(edit, root));
    return updateLists(edit, lists, concerned);
  },
  check: (artifact) => checkLists(artifact, lists),
};

function touchesIndexedType({ artifact }: Edit, { classes }: ChangedRoot): boolean {
  const [first] = classes;
  if (!first) return false;
  const declarations = artifact.declarationsAt(first.place);
  const types = new Set(classes.flatMap(typesTouchedOnClass));
  return [...types].some((type) => type === indexAnnotated || isIndexed(type, declarations));
}

function membership(seen: SeenClass, list: string): Membership {
  const { model, declarations } = seen;
  if (typesCountedFor(seen).some((type) => listNameOf(type, declarations) === list)) return 'listed';
  const type = typeOfList(list, declarations);
  if (declarations.annotationType(type)?.retention === 'SOURCE') return 'unknown';
  // The indexer of Jenkins also lists a class for the annotations of its members.
  if (!isIndexed(type, declarations) && isOnMember(type, model)) return 'unknown';
  const isMissingSupertype = declarations.hierarchyOf(model.name, model).missing.some((name) => !isJdkName(name));
  return isMissingSupertype && isInherited(type, declarations) ? 'unknown' : 'unlisted';
}

/** Unlike reflection, the processor lets an `@Inherited` annotation come from an interface too. */
function typesCountedFor({ model, declarations }: SeenClass): string[] {
  if (!isSeenByProcessors(model)) return [];
  const inherited = [...declarations.hierarchyOf(model.name, model).names].slice(1).flatMap((name) => {
    const supertype = declarations.classNamed(name);
    return supertype ? annotationTypesOn(supertype).filter((type) => isInherited(type, declarations)) : [];
  });
  return [...annotationTypesOn(model), ...inherited];
}

function isIndexed(type: string, declarations: Declarations): boolean {
  return isMetaAnnotated(type, indexAnnotated, declarations) === true;
}

function isOnMember(type: string, model: ClassModel): boolean {
  return model.members.some((member) => declarationAnnotations(model, member).some((each) => each.type === type));
}

/** The file of a list is named after the canonical name of its annotation: `a.Outer.Inner`, not `a.Outer$Inner`. */
function listNameOf(type: string, declarations: Declarations): string {
  const declared = declarations.classNamed(type);
  return declared && nestingOf(declared).length === 0 ? type : type.replaceAll('$', '.');
}

function typeOfList(list: string, declarations: Declarations): string {
  for (let name = list; name.includes('.'); name = name.replace(/\.(?=[^.]*$)/, '$')) {
    if (declarations.annotationType(name)) return name;
  }
  return list;
}
