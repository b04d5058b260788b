import { vantageOf, type Vantage } from '../archive/layout.js';
import { mayHaveAnnotations } from '../classfile/read-class.js';
import { cached, listOf } from '../model/collections.js';
import { fail, failIfAny, type Diagnostic } from '../model/diagnostic.js';
import type { OneOrMore, Selection } from '../model/rule.js';
import { listSome } from '../model/suggest.js';
import { ClassPath } from '../resolve/class-path.js';
import { Declarations } from '../resolve/declarations.js';
import { verifyValues } from '../transform/occurrences.js';
import { RuleReader } from '../transform/rule-reader.js';
import { SiteFilter } from '../transform/site-filter.js';
import { Job } from './job.js';
import type { ClasspathOptions, CommonOptions, InputSource } from './options.js';
import { describeAnnotations, describeClass, type FoundAnnotation, type InspectedClass } from './listing.js';
import { explainNoMatch, warnOfIdleExclusions } from './no-match.js';
import { Query } from './query.js';
import { assertOptions, inspectKeys } from './rules/definition.js';
import { mentions, scanClasses } from './scan-classes.js';

export interface InspectOptions extends Selection, CommonOptions, ClasspathOptions {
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

/** Lists the annotations of one or more inputs. */
export function inspect(inputs: OneOrMore<InputSource>, options: InspectOptions = {}): Promise<InspectResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, inspectKeys);
    if (options.onClass && options.onAnnotation) fail('usage', 'give only one of `onClass` and `onAnnotation`');
    const roots = listOf<InputSource>(inputs).map((source) => job.openLeniently(source).root);
    const classPath = job.own(new ClassPath(roots, listOf(options.classpath)));
    const declarationsNear = new Map<Vantage, Declarations>();
    const reader = new RuleReader({
      declarations: new Declarations(classPath.finderNear()),
      scope: { imports: [] },
      variables: undefined,
      unchecked: true,
      notices: job.notices,
      isQuery: true,
    });
    const filter = new SiteFilter({ ...options, kind: undefined }, reader);
    const matchers = reader.each('annotation', options.annotation, (source) => reader.matcher(source));
    failIfAny(reader.faults);
    const { meta = false, inherited = false, defaults = false, shorten = false, onClass } = options;
    const kinds = listOf(options.kind);
    const query = new Query({ filter, kinds, matchers, meta, inherited, defaults });
    const isFiltered = !filter.selectsAll || matchers.length + kinds.length > 0;

    const annotations: FoundAnnotation[] = [];
    const { onAnnotation = (each: FoundAnnotation) => void annotations.push(each) } = options;
    let found = 0;
    for (const root of roots) {
      const batches = scanClasses(root, job, {
        wantsPath: (path) => filter.mayConcernPath(path),
        // A full listing parses every class, so that it names each damaged one.
        wantsBytes: (bytes) =>
          inherited ||
          matchers.length === 0 ||
          (mayHaveAnnotations(bytes) && (meta || matchers.some(({ mark }) => !mark || mentions(bytes, mark)))),
        visit: ({ container, entry, file: { model }, source }) => {
          const near = vantageOf({ container, entry });
          const listed = query.list(
            model,
            cached(declarationsNear, near, () => new Declarations(classPath.finderNear(near))),
          );
          found += listed.length;
          if (!onClass) return listed.length ? describeAnnotations(listed, source, shorten) : undefined;
          const showsDefaults =
            matchers.length + kinds.length === 0 && model.defaults.size > 0 && (filter.selectsAll || listed.length > 0);
          if (listed.length === 0 && !showsDefaults) return undefined;
          return describeClass(model, listed, { source, showsDefaults, shorten });
        },
      });
      for await (const batch of batches) {
        for (const ofClass of batch) {
          for (const each of listOf<InspectedClass | FoundAnnotation>(ofClass)) {
            const waiting = 'members' in each ? onClass?.(each) : onAnnotation(each);
            if (waiting) await waiting;
          }
        }
      }
    }

    if (query.missingTypes.size) {
      const missing = listSome([...query.missingTypes].sort());
      job.notices.warn(
        'unverified',
        `the answer may be incomplete, because these types were not found: ${missing}; pass --classpath`,
      );
    }
    const question = { roots, filter, matcher: matchers[0], declarations: reader.declarations, job };
    await warnOfIdleExclusions(question);
    if (found === 0 && isFiltered) {
      for (const matcher of matchers) verifyValues(matcher, reader);
      if (!options.allowNoMatch) failIfAny(await explainNoMatch(question));
    }
    job.refuseWarningsIfStrict();
    return { annotations, diagnostics: job.notices.all };
  });
}
