import type { Container } from '../archive/container.js';
import type { Annotation } from '../model/annotation.js';
import type { ClassModel, Member } from '../model/class-model.js';
import { cached, listOf } from '../model/collections.js';
import { failIfAny, type Diagnostic } from '../model/diagnostic.js';
import type { OneOrMore, Selection } from '../model/rule.js';
import { kindOf, type TargetKind } from '../model/site.js';
import { listSome } from '../model/suggest.js';
import { ClassPath } from '../resolve/class-path.js';
import { Declarations } from '../resolve/declarations.js';
import { printAnnotation, printValue } from '../syntax/print-annotation.js';
import { printClass, printMember } from '../syntax/print-declaration.js';
import { printSelector } from '../syntax/print-selector.js';
import { verifyValues } from '../transform/occurrences.js';
import { RuleReader } from '../transform/rule-reader.js';
import { SiteFilter } from '../transform/site-filter.js';
import { plainValues, type PlainValues } from './describe.js';
import { Job, type ClasspathOptions, type CommonOptions, type InputSource } from './job.js';
import { explainNoMatch } from './no-match.js';
import { Query, type Listed } from './query.js';
import { assertOptions, inspectKeys } from './rules/definition.js';
import { mayHaveAnnotations, mentions, scanClasses } from './scan-classes.js';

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
  /** Takes each class as it is read, and is awaited. The result then holds no annotations, so that memory stays flat. */
  readonly onClass?: ((inspected: InspectedClass) => void | Promise<void>) | undefined;
}

export interface FoundAnnotation {
  /** The file or archive entry, such as `app.jar!/com/acme/Foo.class`. */
  readonly source: string;
  /** A selector for exactly this place. */
  readonly target: string;
  readonly kind: TargetKind;
  readonly type: string;
  /** Whether it is stored for reflection to see. */
  readonly visible: boolean;
  readonly text: string;
  readonly values: PlainValues;
  readonly annotation: Annotation;
  /** The type of the repeatable's container that a filter found it in. */
  readonly container?: string;
  readonly inheritedFrom?: string;
}

/** A class or one of its members, with the annotations on it, on its parameters and in its types. */
export interface InspectedDeclaration {
  readonly target: string;
  /** As the source has it, such as `Set<Role> roles`; for an element of an annotation type, with its default. */
  readonly declaration: string;
  readonly annotations: readonly FoundAnnotation[];
}

export interface InspectedClass extends InspectedDeclaration {
  readonly source: string;
  readonly members: readonly InspectedDeclaration[];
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
    const roots = listOf<InputSource>(inputs).map((source) => job.openLeniently(source).root);
    const classPath = job.own(new ClassPath(roots, listOf(options.classpath)));
    const declarationsNear = new Map<Container, Declarations>();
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
    const { meta = false, inherited = false, defaults = false } = options;
    const kinds = listOf(options.kind);
    const query = new Query({ filter, kinds, matchers, meta, inherited, defaults });
    const isFiltered = !filter.selectsAll || matchers.length + kinds.length > 0;

    const annotations: FoundAnnotation[] = [];
    let found = 0;
    for (const root of roots) {
      const batches = scanClasses(root, job, {
        wantsPath: (path) => filter.mayConcernPath(path),
        // A full listing parses every class, so that it names each damaged one.
        wantsBytes: (bytes) =>
          inherited ||
          matchers.length === 0 ||
          (mayHaveAnnotations(bytes) && (meta || matchers.some(({ mark }) => !mark || mentions(bytes, mark)))),
        visit: ({ container, file: { model }, source }) => {
          const listed = query.list(
            model,
            cached(declarationsNear, container, () => new Declarations(classPath.finderNear(container))),
          );
          const showsDefaults =
            matchers.length + kinds.length === 0 && model.defaults.size > 0 && (filter.selectsAll || listed.length > 0);
          found += listed.length;
          return listed.length || showsDefaults
            ? describeClass(model, source, listed, showsDefaults, options.shorten)
            : undefined;
        },
      });
      for await (const batch of batches) {
        for (const inspected of batch) {
          if (options.onClass) await options.onClass(inspected);
          else
            for (const each of [inspected, ...inspected.members])
              for (const annotation of each.annotations) annotations.push(annotation);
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
    if (found === 0 && isFiltered) {
      for (const matcher of matchers) verifyValues(matcher, reader);
      const question = { roots, filter, matcher: matchers[0], declarations: reader.declarations, job };
      if (!options.allowNoMatch) failIfAny(await explainNoMatch(question));
    }
    job.refuseWarningsIfStrict();
    return { annotations, diagnostics: job.notices.all };
  });
}

function describeClass(
  owner: ClassModel,
  source: string,
  listed: readonly Listed[],
  showsDefaults: boolean,
  shorten = false,
): InspectedClass {
  const byMember = new Map<Member | undefined, { target: string; annotations: FoundAnnotation[] }>();
  const groupOf = (member: Member | undefined): { target: string; annotations: FoundAnnotation[] } =>
    cached(byMember, member, () => ({ target: printSelector({ owner, member }), annotations: [] }));
  for (const { site, annotation, visible, container, inheritedFrom } of listed) {
    const group = groupOf(site.member);
    const target = site.parameter === undefined && !site.position ? group.target : printSelector(site);
    const text = printAnnotation(annotation, shorten);
    const found = {
      source,
      target,
      kind: kindOf(site),
      type: annotation.type,
      visible,
      text,
      values: plainValues(annotation),
      annotation,
    };
    group.annotations.push(
      (container ?? inheritedFrom)
        ? { ...found, ...(container && { container }), ...(inheritedFrom && { inheritedFrom }) }
        : found,
    );
  }
  const members = owner.members.flatMap((member) => {
    const defaultValue = owner.defaults.get(member);
    if (!byMember.has(member) && !(showsDefaults && defaultValue)) return [];
    const { target, annotations } = groupOf(member);
    return {
      target,
      declaration: printMember(owner, member) + (defaultValue ? ` default ${printValue(defaultValue, shorten)}` : ''),
      annotations,
    };
  });
  const { target, annotations } = groupOf(undefined);
  return { source, target, declaration: printClass(owner), annotations, members };
}
