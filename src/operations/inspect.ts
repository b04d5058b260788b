import { mayBeDamaged, mayHaveAnnotations, mentions } from '../classfile/quick-look.js';
import {
  describePassedOver,
  explainNoMatch,
  mistakenSelection,
  mistakenSelectors,
  warnOfIdleExclusions,
} from '../edit/select/no-match.js';
import { ClassQuery } from '../edit/select/query.js';
import { doubtsAboutNames, missingTypesThatMatter, missingTypesWarning } from '../edit/select/unknown-types.js';
import type { Selector } from '../language/syntax/parse-selector.js';
import { listOf } from '../model/collections.js';
import { fail, failIfAny, type Diagnostic, type Notices } from '../model/diagnostic.js';
import { key, type KeysOf } from '../model/keys.js';
import type { ClasspathOptions } from '../model/options.js';
import type { AnnotationSelection, Depth, OneOrMore } from '../model/rule.js';
import { counted } from '../model/suggest.js';
import { unlistedInheritedMethods } from './inherited-methods.js';
import { InputClasses } from './input-classes.js';
import { Job } from './job.js';
import {
  describeAnnotations,
  describeClass,
  type Detail,
  type FoundAnnotation,
  type InspectedClass,
} from './listing.js';
import { assertOptions, classpathKeys, commonKeys } from './option-keys.js';
import type { CommonOptions, InputSource } from './options.js';
import { annotationSelectionKeys, InputQuestion } from './question.js';

export interface InspectOptions extends AnnotationSelection, Depth, CommonOptions, ClasspathOptions {
  /** `annotation` also matches annotations whose types are annotated with it. */
  readonly meta?: boolean | undefined;
  /** Fills in the defaults of absent elements. */
  readonly defaults?: boolean | undefined;
  /** Adds what classes inherit through `@Inherited`. */
  readonly inherited?: boolean | undefined;
  /** Cuts long values in `text`, which then cannot be pasted back. */
  readonly shorten?: boolean | undefined;
  /** A filter that matches nothing is no failure. */
  readonly allowNoMatch?: boolean | undefined;
  /** Fails unless exactly this many are listed, and also if a type that was not found could change their number. */
  readonly expect?: number | undefined;
  /** Takes each annotation as it is read, and is awaited. The result then holds none, so that memory stays flat. */
  readonly onAnnotation?: ((found: FoundAnnotation) => void | Promise<void>) | undefined;
  /** The same for each class, with its annotations grouped by declaration. Give one of the two. */
  readonly onClass?: ((inspected: InspectedClass) => void | Promise<void>) | undefined;
}

export interface InspectResult {
  readonly annotations: readonly FoundAnnotation[];
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

const inspectKeys: KeysOf<InspectOptions> = {
  ...commonKeys,
  ...classpathKeys,
  ...annotationSelectionKeys,
  deep: key('flag'),
  meta: key('flag'),
  defaults: key('flag'),
  inherited: key('flag'),
  shorten: key('flag'),
  allowNoMatch: key('flag'),
  expect: key('count'),
  onAnnotation: key('function'),
  onClass: key('function'),
};

/** Lists the annotations of one or more inputs. */
export async function inspect(inputs: OneOrMore<InputSource>, options: InspectOptions = {}): Promise<InspectResult> {
  const { annotations, diagnostics } = await inspectAndCount(inputs, options);
  return { annotations, diagnostics };
}

/** `inspect` for the command line. `inLibraries` counts the listed annotations that `own` would have left out. */
export function inspectAndCount(
  inputs: OneOrMore<InputSource>,
  options: InspectOptions,
  omits?: Detail['omits'],
): Promise<InspectResult & { readonly count: number; readonly inLibraries: number }> {
  return Job.run(options, async (job) => {
    assertOptions(options, inspectKeys);
    if (options.onClass && options.onAnnotation) fail('usage', 'give only one of `onClass` and `onAnnotation`');
    const { notices } = job;
    const roots = listOf<InputSource>(inputs).flatMap((source) => job.openListLeniently(source));
    const source = new InputClasses(roots, options, job);
    const question = new InputQuestion(source, options, notices);
    const { expect, allowNoMatch = false, shorten = false } = options;
    if (!allowNoMatch) failIfAny(question.filter.unmatchedPlaces);

    const annotations: FoundAnnotation[] = [];
    const { onAnnotation = (each: FoundAnnotation) => void annotations.push(each) } = options;
    const totals = await listAll(question, { ...options, onAnnotation }, { shorten, omits }, notices);
    const { count, passedOver } = totals;

    const isGate = expect !== undefined;
    const doubts = [
      ...missingTypesWarning([
        ...totals.missingTypes,
        ...missingTypesThatMatter(question.matchers, question.declarations),
      ]),
      ...(await doubtsAboutNames(question, isGate)),
      ...(isGate ? await unlistedInheritedMethods(question, options) : []),
    ];
    for (const doubt of doubts) notices.add(doubt);
    await warnOfIdleExclusions(question, totals.exclusions, notices);
    const needsMatch = !allowNoMatch && !isGate;
    if (passedOver > 0) {
      const message = `the listing ${describePassedOver(passedOver)}`;
      if (count === 0 && needsMatch) fail('no-match', message);
      notices.add({ severity: isGate ? 'warning' : 'note', code: 'nested-skipped', message });
    }
    if (count === 0 && question.isNarrowed) {
      failIfAny(question.valueFaults());
      if (needsMatch) failIfAny(await explainNoMatch(question));
    }
    if (isGate) {
      if (!allowNoMatch) failIfAny(await mistakenSelection(question));
      if (count !== expect)
        fail('unexpected-count', `expected ${counted(expect, 'match', 'matches')}, but found ${count}`);
      job.refuseIncompleteAnswer();
    } else if (count > 0) await noteMistakenSelectors(question, notices);
    job.refuseWarningsIfStrict();
    const inLibraries = source.layout.hasOwnClasses() ? totals.inLibraries : 0;
    return { annotations, diagnostics: job.diagnostics, count, inLibraries };
  });
}

/** Among several selectors, a misspelt one would go unnoticed. Checking a pattern could take a second full scan. */
async function noteMistakenSelectors(question: InputQuestion, notices: Notices): Promise<void> {
  const { selectors } = question.filter;
  if (selectors.length < 2) return;
  const ofNamedClasses = selectors.filter(({ classes }) => !classes.isWildcard);
  for (const { message, location } of await mistakenSelectors(question, ofNamedClasses))
    notices.note('unused-selector', message, { location });
}

interface Totals {
  count: number;
  inLibraries: number;
  passedOver: number;
  readonly missingTypes: Set<string>;
  readonly exclusions: Set<Selector>;
}

/** Passes the annotations of each class to the caller's function, and returns the totals. */
async function listAll(
  { source, terms }: InputQuestion,
  { onClass, onAnnotation }: InspectOptions,
  detail: Detail,
  notices: Notices,
): Promise<Totals> {
  const { filter, matchers, kinds, inherited } = terms;
  const sums: Totals = { count: 0, inLibraries: 0, passedOver: 0, missingTypes: new Set(), exclusions: new Set() };
  const batches = source.stream<InspectedClass | FoundAnnotation[]>({
    wantsPath: (path, archive) => filter.mayConcernPath(path, archive),
    wantsBytes: (bytes) => {
      if (inherited) return true;
      // A full listing names each damaged class.
      if (!mayHaveAnnotations(bytes)) return matchers.length === 0 && mayBeDamaged(bytes);
      return matchers.length === 0 || matchers.some(({ mark }) => !mark || mentions(bytes, mark));
    },
    visit: (scanned) => {
      const { model, place } = scanned;
      if (model.annotations.size + model.defaults.size === 0 && !inherited) return undefined;
      const query = new ClassQuery(scanned, terms, source.declarationsAt(place), notices);
      const listed = query.list();
      sums.count += listed.length;
      if (!source.layout.isOwn(place)) sums.inLibraries += listed.length;
      sums.passedOver += query.passedOver;
      for (const type of query.missingTypes) sums.missingTypes.add(type);
      for (const selector of query.exclusions) sums.exclusions.add(selector);
      if (!onClass) return listed.length ? describeAnnotations(listed, place.source, detail) : undefined;
      const showsDefaults =
        matchers.length + kinds.length === 0 && model.defaults.size > 0 && (filter.selectsAll || listed.length > 0);
      if (listed.length === 0 && !showsDefaults) return undefined;
      return describeClass(model, listed, place.source, detail, showsDefaults);
    },
  });
  for await (const batch of batches) {
    for (const ofClass of batch) {
      for (const each of listOf<InspectedClass | FoundAnnotation>(ofClass)) {
        const waiting = 'members' in each ? onClass?.(each) : onAnnotation?.(each);
        if (waiting) await waiting;
      }
    }
  }
  return sums;
}
