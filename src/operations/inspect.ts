import { mayHaveAnnotations, mentions } from '../classfile/quick-look.js';
import { Filter } from '../edit/select/filter.js';
import { describePassedOver, explainNoMatch, warnOfIdleExclusions } from '../edit/select/no-match.js';
import { listAnnotations, type QueryTerms } from '../edit/select/query.js';
import { selectionKeys } from '../edit/transform/transform.js';
import { RuleReader } from '../language/resolve/rule-reader.js';
import type { Selector } from '../language/syntax/parse-selector.js';
import { listOf } from '../model/collections.js';
import { fail, failIfAny, type Diagnostic, type Notices } from '../model/diagnostic.js';
import { key, type KeysOf } from '../model/keys.js';
import type { ClasspathOptions } from '../model/options.js';
import type { Depth, OneOrMore, Selection } from '../model/rule.js';
import { listSome } from '../model/suggest.js';
import { InputClasses } from './input-classes.js';
import { Job } from './job.js';
import { describeAnnotations, describeClass, type FoundAnnotation, type InspectedClass } from './listing.js';
import { assertOptions, classpathKeys, commonKeys } from './option-keys.js';
import type { CommonOptions, InputSource } from './options.js';

export interface InspectOptions extends Selection, Depth, CommonOptions, ClasspathOptions {
  /** Only annotations that match one of these: a type, a pattern, or a type with values. */
  readonly annotation?: OneOrMore<string> | undefined;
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
  ...selectionKeys,
  deep: key('flag'),
  meta: key('flag'),
  defaults: key('flag'),
  inherited: key('flag'),
  shorten: key('flag'),
  allowNoMatch: key('flag'),
  annotation: key('texts'),
  onAnnotation: key('function'),
  onClass: key('function'),
};

/** Lists the annotations of one or more inputs. */
export function inspect(inputs: OneOrMore<InputSource>, options: InspectOptions = {}): Promise<InspectResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, inspectKeys);
    if (options.onClass && options.onAnnotation) fail('usage', 'give only one of `onClass` and `onAnnotation`');
    const { notices } = job;
    const roots = listOf<InputSource>(inputs).flatMap((source) => job.openListLeniently(source));
    const source = new InputClasses(roots, options, job);
    const declarations = source.declarationsAt();
    const reader = new RuleReader({
      declarations,
      scope: { imports: [] },
      variables: undefined,
      unchecked: true,
      notices,
      isQuery: true,
    });
    const terms = readTerms(options, reader);
    const { filter, matchers, kinds } = terms;

    const annotations: FoundAnnotation[] = [];
    const { onAnnotation = (each: FoundAnnotation) => void annotations.push(each) } = options;
    const { count, missingTypes, exclusions, passedOver } = await listAll(
      source,
      terms,
      { ...options, onAnnotation },
      notices,
    );

    if (missingTypes.size) {
      const missing = listSome([...missingTypes].sort());
      notices.warn(
        'unverified',
        `the answer may be incomplete, because these types were not found: ${missing}; pass --classpath`,
      );
    }
    const question = { source, filter, matcher: matchers[0], declarations };
    await warnOfIdleExclusions(question, exclusions, notices);
    if (passedOver > 0) {
      const message = `the listing ${describePassedOver(passedOver)}`;
      if (count === 0 && !options.allowNoMatch) fail('no-match', message);
      notices.note('nested-skipped', message);
    }
    if (count === 0 && (!filter.selectsAll || matchers.length + kinds.length > 0)) {
      for (const matcher of matchers) reader.verifyValues(matcher);
      if (!options.allowNoMatch) failIfAny(await explainNoMatch(question));
    }
    job.refuseWarningsIfStrict();
    return { annotations, diagnostics: notices.all };
  });
}

function readTerms(options: InspectOptions, reader: RuleReader): QueryTerms {
  const filter = new Filter({ ...options, kind: undefined }, reader);
  const matchers = reader.each('annotation', options.annotation, (source) => reader.matcher(source));
  failIfAny(reader.faults);
  const { meta = false, inherited = false, defaults = false } = options;
  return { filter, kinds: listOf(options.kind), matchers, meta, inherited, defaults };
}

/** Passes the annotations of each class to the caller's function, and returns the totals. */
async function listAll(
  source: InputClasses,
  terms: QueryTerms,
  { onClass, onAnnotation, shorten = false }: InspectOptions,
  notices: Notices,
): Promise<{ count: number; missingTypes: Set<string>; exclusions: Set<Selector>; passedOver: number }> {
  const { filter, matchers, kinds, meta, inherited } = terms;
  const sums = { count: 0, passedOver: 0, missingTypes: new Set<string>(), exclusions: new Set<Selector>() };
  const batches = source.stream<InspectedClass | FoundAnnotation[]>({
    wantsPath: (path) => filter.mayConcernPath(path),
    // A full listing parses every class, so that it names each damaged one.
    wantsBytes: (bytes) =>
      inherited ||
      matchers.length === 0 ||
      (mayHaveAnnotations(bytes) && (meta || matchers.some(({ mark }) => !mark || mentions(bytes, mark)))),
    visit: ({ model, place }) => {
      if (model.annotations.size + model.defaults.size === 0 && !inherited) return undefined;
      const { listed, missingTypes, exclusions, passedOver } = listAnnotations(
        model,
        terms,
        source.declarationsAt(place),
        notices,
      );
      sums.count += listed.length;
      sums.passedOver += passedOver;
      for (const type of missingTypes) sums.missingTypes.add(type);
      for (const selector of exclusions) sums.exclusions.add(selector);
      if (!onClass) return listed.length ? describeAnnotations(listed, place.source, shorten) : undefined;
      const showsDefaults =
        matchers.length + kinds.length === 0 && model.defaults.size > 0 && (filter.selectsAll || listed.length > 0);
      if (listed.length === 0 && !showsDefaults) return undefined;
      return describeClass(model, listed, { source: place.source, showsDefaults, shorten });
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
