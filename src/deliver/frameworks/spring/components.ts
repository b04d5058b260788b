// If any JAR has `spring.components`, Spring takes its candidate components from those files instead of scanning.
import { canSee } from '../../../loading/loaders.js';
import { isSameRoot } from '../../../loading/roots.js';
import { Access, hasAccess } from '../../../model/class-model.js';
import type { Artifact } from '../artifact.js';
import { stale, type Disagreement, type Edit, type Framework, type Verdict } from '../framework.js';
import {
  classesOf,
  editsAnyClassItself,
  indexFilesIn,
  reachesOtherClasses,
  transitionsIn,
  type IndexFile,
  type SeenClass,
} from '../indexed-classes.js';
import { commaSeparated, PropertiesFile } from './properties-file.js';
import {
  component,
  indexed,
  isRecordOrEnum,
  isStandard,
  keyOf,
  stereotypesOf,
  type Stereotypes,
} from './stereotypes.js';

const fileName = 'spring.components';
const reader = 'Spring reads this list in place of scanning, unless it runs with -Dspring.index.ignore=true';

export const springComponents: Framework = {
  follow(edit) {
    const indexes = editsAnyClassItself(edit) ? indexFilesIn(edit.artifact, fileName) : [];
    if (indexes.length === 0) return [];
    const all = reachesOtherClasses(edit, indexed);
    return [...indexes.flatMap((index) => update(edit, index, all)), ...componentsWithoutIndex(edit, indexes)];
  },
  check: (artifact) => indexFilesIn(artifact, fileName).flatMap((index) => disagreements(artifact, index)),
};

function update(edit: Edit, index: IndexFile, all: boolean): Verdict[] {
  const file = new PropertiesFile(edit.artifact, index.file);
  const doubts = [];
  for (const { before, after } of transitionsIn(edit, index, all)) {
    const [old, wanted, key] = [before && stereotypesOf(before), stereotypesOf(after), keyOf(after.model)];
    const listed = commaSeparated(file.stored.get(key));
    const gained = wanted.names.filter((name) => !old?.names.includes(name) && !listed.includes(name));
    const lost = listed.filter((name) => old?.names.includes(name) && isRuledOut(name, wanted, after));
    if (gained.length + lost.length > 0) {
      const kept = [...listed, ...gained].filter((name) => !lost.includes(name));
      const inOrder = new Set([...wanted.names.filter((name) => kept.includes(name)), ...kept]);
      file.set(after.model.name, key, [...inOrder].join(',') || undefined);
    }
    const unknown = wanted.missingAnnotations.find((type) => !old?.missingAnnotations.includes(type));
    if (unknown && ![...listed, ...gained].includes(component)) {
      const cure = `${reader}; give --classpath the JAR with ${unknown}, which may be a stereotype`;
      doubts.push(...stale(index.file, [after.model], cure));
    }
  }
  return [...file.verdicts(reader), ...doubts];
}

/**
 * Whether a class certainly lacks a stereotype. In case of doubt the stereotype stays listed. That does no harm,
 * because Spring reads the class of each candidate before it makes a component of it.
 */
function isRuledOut(name: string, stereotypes: Stereotypes, { declarations }: SeenClass): boolean {
  if (stereotypes.names.includes(name)) return false;
  if (isStandard(name)) return true;
  const isAnnotation = name === component || declarations.annotationType(name) !== undefined;
  return (isAnnotation ? stereotypes.missingAnnotations : stereotypes.missingSupertypes).length === 0;
}

/** One index turns scanning off for the whole application, so Spring misses a new component in a JAR with no index. */
function componentsWithoutIndex(edit: Edit, indexes: readonly IndexFile[]): Verdict[] {
  const isComponent = (seen: SeenClass | undefined): boolean => !!seen && stereotypesOf(seen).names.includes(component);
  return edit.roots.flatMap((root) => {
    const index = indexes.find((each) => canSee(each, root) || canSee(root, each));
    if (!index || indexes.some((each) => isSameRoot(each, root))) return [];
    const classes = [...transitionsIn(edit, root)]
      .filter(({ before, after }) => isComponent(after) && !isComponent(before))
      .map(({ after }) => after.model);
    return stale(index.file, classes, `${reader}, and the class is in a JAR that has no such list`);
  });
}

function disagreements(artifact: Artifact, index: IndexFile): Disagreement[] {
  const { stored } = new PropertiesFile(artifact, index.file);
  const found = [];
  for (const seen of classesOf(artifact, index)) {
    const { model, declarations } = seen;
    const [stereotypes, listed] = [stereotypesOf(seen), commaSeparated(stored.get(keyOf(model)))];
    // Versions of the indexer differ on records and enums, and on `javax` and `jakarta`.
    const isAlwaysListed = (name: string): boolean =>
      isStandard(name) ? name.includes('.persistence.') : name === component && !isRecordOrEnum(model);
    // The indexer also lists annotations that are only in the source.
    const isKeptInClass = (name: string): boolean =>
      name === component || name.includes('.persistence.') || declarations.isVisible(name) === true;
    const isInDoubt = stereotypes.missingSupertypes.length > 0 || hasAccess(model, Access.synthetic);
    const messages = [
      ...stereotypes.names
        .filter((name) => !listed.includes(name) && isAlwaysListed(name))
        .map((name) => `it is a ${name}, but this list, which Spring reads in place of scanning, does not say so`),
      ...listed
        .filter((name) => !isInDoubt && isKeptInClass(name) && isRuledOut(name, stereotypes, seen))
        .map((name) => `this list calls it a ${name}, but its annotations do not`),
    ];
    found.push(...messages.map((message) => ({ file: index.file, className: model.name, message })));
  }
  return found;
}
