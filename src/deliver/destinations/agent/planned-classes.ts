// The runtime meets a class by its name. This gathers, for each edited name, all the classes of the input that have it.
import { isClassFile } from '../../../classfile/format/structure.js';
import { readClass } from '../../../classfile/read-class.js';
import { isResource } from '../../../loading/resources.js';
import { groupBy } from '../../../model/collections.js';
import type { Notices } from '../../../model/diagnostic.js';
import { declarationsOf, type EditedClass, type GeneratedClass } from '../../../model/plan.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Draft } from '../../draft.js';
import { classEditOf, type ClassChange, type ClassEdit } from './class-edit.js';
import { marksOf, siteHashes } from './class-marks.js';
import { bytesToDefine, isPackageInfo } from './new-types.js';

export interface PlannedClass {
  readonly name: string;
  /** One for each class of this name, as a multi-release JAR or two plugins can have. The largest edit comes first. */
  readonly variants: readonly Variant[];
  /** The sorted hashes of the sites that any of them has. Any other site is new in a later build. */
  readonly knownSites: readonly number[];
}

export interface Variant {
  readonly source: string;
  /** It is empty if the rules passed over this class. */
  readonly edit: ClassEdit;
  /** The marks that this class has and another of its name lacks. */
  readonly marks: readonly number[];
}

const noEdit: ClassEdit = { raisesVersion: false, onlyAtLoad: undefined, members: [] };

export function plannedClassesOf(draft: Draft, notices: Notices): PlannedClass[] {
  const edited = [...groupBy(draft.plan.edited, ({ name }) => name)].flatMap(([name, all]) => {
    const passedOver = draft.lookup
      .filesFor(name)
      .filter((file) => !isResource(file, name) && !draft.patch.replaces(file))
      .flatMap((located) => readIfNamed(located, name));
    const inUse = all.filter((each) => passedOver.length === 0 || !isShadowedResource(each, draft, notices));
    const changes = inUse.map((each) => changeOfEdited(each, draft));
    return changes.length > 0 ? plannedClassOf(name, changes, passedOver, notices) : [];
  });
  const packageInfos = draft.plan.generated.filter(({ model }) => isPackageInfo(model));
  const generated = [...groupBy(packageInfos, ({ model }) => model.name)].map(([name, all]) =>
    plannedClassOf(name, all.slice(-1).map(changeOfPackageInfo), [], notices),
  );
  return [...edited, ...generated];
}

type Unedited = Pick<ClassChange, 'source' | 'before'>;

function plannedClassOf(
  name: string,
  changes: readonly ClassChange[],
  passedOver: readonly Unedited[],
  notices: Notices,
): PlannedClass {
  const classes = [
    ...changes.map((change) => ({ ...change, edit: classEditOf(change, notices) })),
    ...passedOver.map((each) => ({ ...each, edit: noEdit })),
  ].sort((a, b) => sizeOf(b.edit) - sizeOf(a.edit));
  const marks = classes.map(({ before }) => (classes.length > 1 ? marksOf(before) : new Set<number>()));
  const variants = classes.map(({ source, edit }, index) => {
    const own = [...(marks[index] ?? [])].filter((mark) => marks.some((other) => !other.has(mark)));
    return { source, edit, marks: own.sort((a, b) => a - b) };
  });
  const knownSites = [...new Set(classes.flatMap(({ before }) => siteHashes(before.model)))].sort((a, b) => a - b);
  return { name, variants, knownSites };
}

function changeOfEdited({ place, declarations }: EditedClass, { places, patch }: Draft): ClassChange {
  const located = places.locate(place);
  const original = located.archive.read(located.entry);
  const [before, after] = [readClass(original), readClass(patch.read(located)).model];
  return { source: place.source, original, before, after, declarations };
}

function changeOfPackageInfo(generated: GeneratedClass): ClassChange {
  const original = bytesToDefine(generated.model);
  const before = readClass(original);
  const { name } = generated.model;
  return { source: name, original, before, after: before.model, declarations: declarationsOf(generated) };
}

function readIfNamed({ archive, entry }: Located, name: string): Unedited[] {
  const bytes = archive.read(entry);
  const file = isClassFile(bytes) ? readClass(bytes) : undefined;
  return file?.model.name === name ? [{ source: archive.labelOf(entry), before: file }] : [];
}

/** If only a resource was edited, the JVM loads the real class of that name, which the rules passed over. */
function isShadowedResource({ name, place }: EditedClass, { places }: Draft, notices: Notices): boolean {
  if (!isResource(places.locate(place), name)) return false;
  const message = `the agent leaves out this edit: the file is only a resource, and the JVM loads another ${name}`;
  notices.warn('agent-unseen', message, { source: place.source });
  return true;
}

function sizeOf({ members }: ClassEdit): number {
  return members.reduce((sum, { annotations }) => sum + 1 + annotations.length, 0);
}
