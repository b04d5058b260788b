// Searches the artifact for what was made from the edited annotations, whichever tool made it, and warns of each find.
import { stringConstantsOf } from '../../classfile/constants/string-constants.js';
import { generatorMarkOf } from '../../language/compilers/generators/signs.js';
import { groupBy, memoized, once } from '../../model/collections.js';
import { unlessDamaged, type Notices } from '../../model/diagnostic.js';
import type { Plan } from '../../model/plan.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Artifact } from '../frameworks/artifact.js';
import { isIndex } from '../frameworks/copy-files.js';
import { sourceOf, type Edit } from '../frameworks/framework.js';
import { warnOfStale, type Settled } from '../frameworks/frameworks.js';
import { changesOnlyStrings, classesWithEdits, originOf, type Origin } from './annotation-edits.js';
import { remainderOf, type CodeHolder, type CodeTrace } from './code-trace.js';
import { replaceConstants, type ConstantsRequest } from './constants.js';
import { derivedClassesIn, derivedFilesOf, type DerivedClass } from './derived-classes.js';
import { descriptorSearchFor, staleDescriptors, type DescriptorSearch } from './descriptors.js';
import { generatedCodeTraces, inlinedCodeTraces } from './generated-code.js';
import { likelyCopiesIn } from './likely-copies.js';
import { ownCodeTraces } from './own-code.js';
import { replacementsIn } from './replaced-strings.js';
import { warnOfCode, warnOfCopies, warnOfWeaving } from './warnings.js';
import { wovenCodeIn } from './woven-code.js';

/**
 * Returns the plan, which has more changes if constants were replaced.
 *
 * @param rulesWithConstants the numbers of the rules that have the key `constants`
 */
export function followTraces(
  edit: Edit,
  settled: Settled,
  rulesWithConstants: ReadonlySet<number>,
  notices: Notices,
): Plan {
  const { artifact, draft } = edit;
  const classes = classesWithEdits(edit);
  const derivedFiles = derivedFilesOf(classes, artifact);
  const editedTypes = new Map(classes.map(({ place, edits }) => [place.source, edits.map(({ type }) => type)]));
  const changesBySource = groupBy(rulesWithConstants.size ? draft.plan.changes : [], ({ source }) => source);
  const replacementsAt = memoized((source) => replacementsIn(changesBySource.get(source) ?? [], rulesWithConstants));
  const requests = (rulesWithConstants.size ? draft.plan.edited : []).map(({ place }): ConstantsRequest => ({
    file: draft.places.locate(place),
    replacements: replacementsAt(place.source),
  }));
  const searches: DescriptorSearch[] = [];

  for (const edited of classes) {
    const origin = originOf(edited, artifact);
    if (!origin) continue;
    const replacements = replacementsAt(origin.place.source);
    const replaced = new Set(replacements.filter(({ isAsked }) => isAsked).map(({ old }) => old));
    const derived = derivedClassesIn(derivedFiles.get(edited) ?? [], origin, artifact);
    const nested = derived.filter((each) => isWrittenWith(each, origin));
    const others = derived.filter((each) => !nested.includes(each));
    const inOthers = others.flatMap(
      (each) =>
        unlessDamaged(() => generatedCodeTraces(each, origin, editedTypes.get(sourceOf(each.file)) ?? [])) ?? [],
    );

    requests.push(...nested.map(({ file }) => ({ file, replacements })));
    for (const { holder, replaceable } of inOthers)
      requests.push({ file: holder.file, replacements: replacements.filter(({ old }) => replaceable.includes(old)) });

    if (!settled.classNames.has(origin.name)) {
      const inOwn = unlessDamaged(() => tracesInOwn(origin, nested, inOthers, replaced, artifact)) ?? [];
      const staleCode = [...inOwn, ...mostTelling(inOthers)].flatMap((trace) => remainderOf(trace, replaced));
      const warnedOf = new Set(staleCode.map((trace) => trace.edit));
      warnOfCode(staleCode, origin, edit, notices);
      warnOfCopies(
        others.flatMap((each) => likelyCopiesIn(each, origin)).filter((copy) => !warnedOf.has(copy.edit)),
        origin,
        notices,
      );
    }
    warnOfWeaving(unlessDamaged(() => wovenCodeIn(origin)) ?? [], origin, notices);
    searches.push(descriptorSearchFor(origin));
  }

  const isKnown = ({ entry }: Located): boolean => settled.entries.has(entry) || isIndex(entry);
  warnOfStale(staleDescriptors(searches, artifact, isKnown), edit.destination, notices);
  return replaceConstants(
    requests.filter(({ replacements }) => replacements.some(({ isAsked }) => isAsked)),
    draft,
  );
}

/** What is nested in a class was written with it, unless only the nested class looks generated. */
function isWrittenWith({ model, signs }: DerivedClass, origin: Origin): boolean {
  return (
    model.name.startsWith(`${origin.name}$`) && (!signs.looksGenerated || generatorMarkOf(origin.model) !== undefined)
  );
}

function tracesInOwn(
  origin: Origin,
  nested: readonly CodeHolder[],
  inOthers: readonly CodeTrace[],
  replaced: ReadonlySet<string>,
  artifact: Artifact,
): CodeTrace[] {
  const file = artifact.places.locate(origin.place);
  const itself = { file, model: origin.model, strings: once(() => stringConstantsOf(artifact.read(file))) };
  const withOldValue = [itself, ...nested].flatMap((holder) => ownCodeTraces(holder, origin, replaced));
  // Code in the class itself is blamed only where no other class is: it may merely call the generated one.
  const traced = new Set([...withOldValue, ...inOthers].map(({ edit }) => edit));
  return [...withOldValue, ...inlinedCodeTraces(itself, origin).filter(({ edit }) => !traced.has(edit))];
}

/** Where only strings change and some class has those, the other generated classes do not depend on them. */
function mostTelling(traces: readonly CodeTrace[]): CodeTrace[] {
  const located = new Set(traces.filter(({ held }) => held.length > 0).map(({ edit }) => edit));
  return traces.filter(({ held, edit }) => held.length > 0 || !located.has(edit) || !changesOnlyStrings(edit));
}
