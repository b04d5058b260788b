// Searches the artifact for what was made from the edited annotations, whichever tool made it, and warns of each find.
import { stringConstantsOf } from '../../classfile/constants/string-constants.js';
import { generatorMarkOf } from '../../language/compilers/generators/signs.js';
import type { RuleChange } from '../../model/change.js';
import { groupBy, once } from '../../model/collections.js';
import { unlessDamaged, type Notices } from '../../model/diagnostic.js';
import type { Plan } from '../../model/plan.js';
import type { Located } from '../../storage/archive/archive.js';
import { isIndex } from '../frameworks/copy-files.js';
import { sourceOf, type Edit } from '../frameworks/framework.js';
import { warnOfStale, type Settled } from '../frameworks/frameworks.js';
import { changesOnlyStrings, classesWithEdits } from './annotation-edits.js';
import { replaceConstants, type ConstantsRequest } from './constants.js';
import { derivedClassesIn, derivedFilesOf } from './derived-classes.js';
import { descriptorSearchFor, staleDescriptors, type DescriptorSearch } from './descriptors.js';
import { generatedCodeTraces, isCurable, ownCodeTraces, type CodeTrace } from './generated-code.js';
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
  const classes = classesWithEdits(edit);
  const derivedFiles = derivedFilesOf(classes, artifact);
  const editedTypes = new Map(classes.map(({ place, edits }) => [place.source, edits.map(({ type }) => type)]));
  const replacements = new Map(
    [...groupBy(withConstants, ({ source }) => source)].map(([source, changes]) => [source, replacementsIn(changes)]),
  );
  const requests = draft.plan.edited.flatMap(({ place }): ConstantsRequest[] => {
    const own = replacements.get(place.source);
    return own ? [{ file: draft.places.locate(place), replacements: own }] : [];
  });
  const searches: DescriptorSearch[] = [];

  for (const edited of classes) {
    const { name, place } = edited;
    const model = artifact.classBeforeEdit(place);
    if (!model) continue;
    const origin = { ...edited, model, declarations: artifact.declarationsBeforeEdit(place) };
    const derived = derivedClassesIn(derivedFiles.get(edited) ?? [], origin, artifact);
    // What is nested in a class was written with it, unless only the nested one is marked as generated.
    const nested = derived.filter(
      (each) => each.model.name.startsWith(`${name}$`) && (!each.signs.isMarked || generatorMarkOf(model)),
    );
    const others = derived.filter((each) => !nested.includes(each));

    const file = draft.places.locate(place);
    const itself = { file, model, strings: once(() => stringConstantsOf(artifact.read(file))) };
    const inOwn = [itself, ...nested].flatMap((holder) => unlessDamaged(() => ownCodeTraces(holder, origin)) ?? []);
    const inOthers = others.flatMap(
      (each) =>
        unlessDamaged(() => generatedCodeTraces(each, origin, editedTypes.get(sourceOf(each.file)) ?? [])) ?? [],
    );

    const due = replacements.get(place.source) ?? [];
    requests.push(...nested.map((each) => ({ file: each.file, replacements: due })));
    for (const { holder, held } of inOthers)
      requests.push({ file: holder.file, replacements: due.filter(({ old }) => held.includes(old)) });

    if (!settled.classNames.has(name)) {
      const left = [...inOwn, ...withoutMereSigns(inOthers)].filter((trace) => !isCured(trace, due));
      const copies = others.flatMap((each) => likelyCopiesIn(each, origin));
      warnOfCode(left, origin, edit, notices);
      warnOfCopies(
        copies.filter((copy) => !left.some((trace) => trace.edit === copy.edit)),
        origin,
        notices,
      );
    }
    warnOfWeaving(wovenCodeIn(origin), origin, notices);
    searches.push(descriptorSearchFor(origin));
  }

  const isKnown = ({ entry }: Located): boolean => settled.entries.has(entry) || isIndex(entry);
  warnOfStale(staleDescriptors(searches, artifact, isKnown), edit.destination, notices);
  return replaceConstants(
    requests.filter((request) => request.replacements.length > 0),
    draft,
  );
}

/** Once the generated code with an old string is found, the mere signs of a generator on other classes add nothing. */
function withoutMereSigns(traces: readonly CodeTrace[]): CodeTrace[] {
  const located = new Set(traces.filter(({ held }) => held.length > 0).map(({ edit }) => edit));
  return traces.filter(({ held, edit }) => held.length > 0 || !located.has(edit) || !changesOnlyStrings(edit));
}

function isCured(trace: CodeTrace, replacements: readonly ReplacedString[]): boolean {
  return isCurable(trace) && trace.held.every((text) => replacements.some(({ old }) => old === text));
}
