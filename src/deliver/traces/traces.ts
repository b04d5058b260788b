// Searches the artifact for what was made from the edited annotations, whichever tool made it, and warns of each find.
import { stringConstantsOf } from '../../classfile/constants/string-constants.js';
import type { RuleChange } from '../../model/change.js';
import { groupBy, once } from '../../model/collections.js';
import { unlessDamaged, type Notices } from '../../model/diagnostic.js';
import type { Place } from '../../model/place.js';
import type { Plan } from '../../model/plan.js';
import { isIndex } from '../frameworks/copy-files.js';
import { sourceOf, type Edit } from '../frameworks/framework.js';
import { warnOfStale, type Settled } from '../frameworks/frameworks.js';
import { changesOnlyStrings, classesWithEdits } from './annotation-edits.js';
import { replaceConstants, type ConstantsRequest } from './constants.js';
import { derivedFilesOf, readDerived } from './derived-classes.js';
import { descriptorSearchFor, staleDescriptors, type DescriptorSearch } from './descriptors.js';
import { generatedCodeTraces, inOwnCode, isCurable, type CodeTrace } from './generated-code.js';
import { likelyCopiesIn } from './likely-copies.js';
import { replacementsIn, type ReplacedString } from './replaced-strings.js';
import { warnOfCode, warnOfCopies, warnOfWeaving } from './warnings.js';
import { wovenCodeIn } from './woven-code.js';

/**
 * Returns the plan, which has more changes if constants were replaced.
 *
 * @param withConstants the changes of the rules that have the key `constants`
 */
export function followTraces(
  edit: Edit,
  settled: Settled,
  withConstants: readonly RuleChange[],
  notices: Notices,
): Plan {
  const { artifact, draft } = edit;
  const origins = classesWithEdits(edit);
  const derivedFiles = derivedFilesOf(origins, artifact);
  const editedTypes = new Map(origins.map(({ place, edits }) => [place.source, edits.map(({ type }) => type)]));
  const changesBySource = groupBy(withConstants, ({ source }) => source);
  const replacementsFor = ({ source }: Place): ReplacedString[] => replacementsIn(changesBySource.get(source) ?? []);
  const requests = draft.plan.edited
    .filter(({ place }) => changesBySource.has(place.source))
    .map(({ place }): ConstantsRequest => ({ file: draft.places.locate(place), replacements: replacementsFor(place) }));
  const searches: DescriptorSearch[] = [];

  for (const origin of origins) {
    const model = artifact.classBeforeEdit(origin.place);
    if (!model) continue;
    const subject = { origin, model, declarations: artifact.declarationsBeforeEdit(origin.place) };
    const derived = (derivedFiles.get(origin) ?? []).flatMap(
      (file) => unlessDamaged(() => readDerived(file, subject, artifact)) ?? [],
    );
    // Without marks, what is nested in a class was written with it.
    const nested = derived.filter((each) => !each.signs.isMarked && each.model.name.startsWith(`${model.name}$`));
    const others = derived.filter((each) => !nested.includes(each));

    const file = draft.places.locate(origin.place);
    const itself = { file, model, strings: once(() => stringConstantsOf(artifact.read(file))) };
    const inOwn = [itself, ...nested].flatMap((holder) => unlessDamaged(() => inOwnCode(holder, subject)) ?? []);
    const inGenerated = others.flatMap((each) => {
      const wasEdited = (type: string): boolean => editedTypes.get(sourceOf(each.file))?.includes(type) ?? false;
      return unlessDamaged(() => generatedCodeTraces(each, subject, wasEdited)) ?? [];
    });

    const replacements = replacementsFor(origin.place);
    if (replacements.length) {
      requests.push(...nested.map((each) => ({ file: each.file, replacements })));
      for (const { holder, held } of inGenerated)
        requests.push({ file: holder.file, replacements: replacements.filter(({ old }) => held.includes(old)) });
    }

    const isSettled = settled.classNames.has(origin.name);
    const left = isSettled ? [] : uncured([...inOwn, ...inGenerated], replacements);
    warnOfCode(left, origin, edit, notices);
    const copies = (isSettled ? [] : others).flatMap((each) => likelyCopiesIn(each, subject));
    warnOfCopies(
      copies.filter((copy) => !left.some((trace) => trace.edit === copy.edit)),
      subject,
      notices,
    );
    warnOfWeaving(wovenCodeIn(subject), origin, notices);
    searches.push(descriptorSearchFor(subject));
  }

  warnOfStale(
    staleDescriptors(searches, artifact, ({ entry }) => settled.entries.has(entry) || isIndex(entry)),
    edit.destination,
    notices,
  );
  return requests.length ? replaceConstants(requests, draft) : draft.plan;
}

/** The traces that stay once these replacements are made. */
function uncured(traces: readonly CodeTrace[], replacements: readonly ReplacedString[]): CodeTrace[] {
  const isCured = (trace: CodeTrace): boolean =>
    isCurable(trace) && trace.held.every((text) => replacements.some(({ old }) => old === text));
  // Once the code that has an old value is found, the mere signs of a generator on other classes add nothing.
  const located = new Set(traces.filter(({ held }) => held.length > 0).map(({ edit }) => edit));
  const isLocated = ({ edit }: CodeTrace): boolean => located.has(edit) && changesOnlyStrings(edit);
  return traces.filter((trace) => (trace.held.length ? !isCured(trace) : !isLocated(trace)));
}
