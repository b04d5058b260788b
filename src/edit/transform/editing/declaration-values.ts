// Finds what `{{.name}}` and `{{@Type.element}}` stand for at the declarations that a rule edits.
import type { AnnotationMatcher } from '../../../language/resolve/annotation-matcher.js';
import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import type { DeclarationReader } from '../../../language/resolve/values/referenced-value.js';
import { requiredValue, unknownElementMessage } from '../../../language/resolve/values/validate.js';
import type { DeclarationName, DeclarationReference } from '../../../language/syntax/expression.js';
import { failAt, locate, textOf } from '../../../language/syntax/source-text.js';
import { sameAnnotation, sameValue, type Annotation, type Value } from '../../../model/annotation.js';
import { packageOf, withoutPackage, type ClassModel, type NestedClass } from '../../../model/class-model.js';
import { listOf } from '../../../model/collections.js';
import { within } from '../../../model/diagnostic.js';
import { kindOf, type Site } from '../../../model/site.js';
import { useOf, type Instance, type Target } from '../../select/instances.js';
import type { Step } from '../step.js';

export class DeclarationValues {
  private readonly matchers = new Map<DeclarationReference, AnnotationMatcher>();
  readonly areUsed: boolean;

  /** `reader` has read the rule's new values. */
  constructor(reader: RuleReader) {
    this.areUsed = reader.references.length > 0;
    for (const reference of reader.references) {
      const { subject, fallback, span } = reference;
      if (typeof subject === 'string') continue;
      const matcher = reader.matcher(subject.annotation, { acceptsAbsence: fallback !== undefined });
      this.matchers.set(reference, matcher);
      const [declared, other] = matcher.declaredTypes(reader.declarations);
      if (declared && !other && !declared.elements.has(subject.element))
        reader.attempt(() => failAt(span, 'unknown-element', unknownElementMessage(subject.element, declared)));
    }
  }

  /**
   * The values at one target. A reference to the type of `nearest` reads that very annotation, so that each repetition
   * of an edited annotation gets its own value.
   */
  at(step: Step, target: Target, nearest?: Annotation): DeclarationReader {
    return (reference) => {
      const { subject, span } = reference;
      const value =
        typeof subject === 'string'
          ? nameAt(step, target, subject)
          : this.valueAt(step, target, reference, subject.element, nearest);
      if (value || reference.fallback !== undefined) return value;
      const lack =
        typeof subject === 'string' ? lackOf(subject, target.site) : `has no @${subject.annotation.type.name}`;
      const withDefault = `${textOf(span).slice(0, -2)}:DEFAULT}}`;
      const message = `this ${kindOf(target.site).replace('-', ' ')} ${lack}; narrow the selection, or give a default: ${withDefault}`;
      return failAt(span, 'undefined-variable', message);
    };
  }

  /**
   * Like `at`, but if a target has a referenced annotation several times, this gives the values for each that
   * `annotatedWith` accepts. An annotation that must be there may also be in a holder, such as Swagger's `@ApiResponses`.
   */
  forEachRepetition(step: Step, target: Target): DeclarationReader[] {
    const { declarations, filter } = step;
    const isAccepted = (annotation: Annotation): boolean =>
      filter.annotatedWith.every(
        (marker) =>
          marker.asSoughtType(annotation, declarations).length === 0 || marker.matchesQuietly(annotation, declarations),
      );
    for (const [{ fallback }, matcher] of this.matchers) {
      const own = annotationsOn(step, target, matcher);
      const held = own.length === 0 && fallback === undefined ? annotationsOn(step, target, matcher, true) : [];
      const accepted = (own.length > 1 ? own : held).filter(isAccepted);
      if (accepted.length > 0) return accepted.map((nearest) => this.at(step, target, nearest));
    }
    return [this.at(step, target)];
  }

  /** The elements of `old` that the rule's new values are made from. */
  elementsReadFrom({ type }: Annotation): string[] {
    return [...this.matchers].flatMap(([{ subject }, matcher]) =>
      typeof subject !== 'string' && matcher.matchesType(type) ? subject.element : [],
    );
  }

  private valueAt(
    step: Step,
    target: Target,
    reference: DeclarationReference,
    element: string,
    nearest: Annotation | undefined,
  ): Value | undefined {
    const { declarations } = step;
    const matcher = this.matchers.get(reference);
    if (!matcher) return undefined;
    const readingOf = (annotation: Annotation): Annotation[] =>
      matcher.asSoughtType(annotation, declarations).slice(0, 1);
    const own = nearest ? readingOf(nearest) : [];
    const readings = own.length ? own : annotationsOn(step, target, matcher).flatMap(readingOf);
    for (const { type } of readings) step.log.meet(matcher, type, target.site);
    const [value, ...others] = within(
      () => ({ location: locate(reference.span) }),
      () => readings.map((annotation) => requiredValue(annotation, element, declarations, '')),
    );
    if (others.every((other) => sameValue(other, value))) return value;
    const message = `this declaration has @${matcher.syntax.type.name} ${readings.length} times, with different values for \`${element}\``;
    return failAt(reference.span, 'duplicate', message);
  }
}

/**
 * The matching annotations of a target before this rule, each once however many copies it has. They are those of the
 * first of these that has any: the target, the declaration whose type it is in, and the declaration that it is a part of.
 */
function annotationsOn(step: Step, target: Target, matcher: AnnotationMatcher, entersHolders = false): Annotation[] {
  const { selection, site } = step.selection.around(target.site);
  const { source, instances } = selection;
  const isMatch = (_: Annotation, instance: Instance): boolean =>
    instance.depth <= 1 && matcher.findIn(useOf(instance), step.declarations).length > 0;
  const declaration = { ...site, position: undefined };
  for (const each of [site, declaration, ...listOf(source.wholeOf(declaration))]) {
    const found = instances
      .matching({ site: each, copies: source.sitesOf(each) }, isMatch, { entersValues: entersHolders })
      .map(({ annotation }) => annotation);
    if (found.length)
      return found.filter((one, index) => found.findIndex((other) => sameAnnotation(one, other)) === index);
  }
  return [];
}

function nameAt({ selection }: Step, target: Target, which: DeclarationName): Value | undefined {
  const { selection: around, site } = selection.around(target.site);
  const declaration = { ...site, position: undefined };
  const name = nameOf(around.source.declaredAs(around.source.wholeOf(declaration) ?? declaration), which);
  return name === undefined ? undefined : { kind: 'string', value: name };
}

function nameOf({ owner, member, parameter }: Site, which: DeclarationName): string | undefined {
  const kind = kindOf({ owner });
  if (kind === 'module') return undefined;
  if (which === 'package' || (kind === 'package' && which === 'name')) return packageOf(owner.name);
  if (which === 'name' && parameter !== undefined) return member?.parameterNames?.[parameter];
  if (which === 'name' && member && member.kind !== 'constructor') return member.name;
  return kind === 'class' ? simpleNameOf(owner) : undefined;
}

/** Undefined for an anonymous class. The class of a Scala object has a `$` after the name that the source gives it. */
function simpleNameOf(model: ClassModel): string | undefined {
  const entryFor = (name: string): NestedClass | undefined => model.nestedClasses().find((each) => each.name === name);
  const nested = entryFor(model.name) ?? entryFor(`${model.name}$`);
  return (nested ? nested.simpleName : withoutPackage(model.name))?.replace(/(?<=.)\$$/, '');
}

function lackOf(which: DeclarationName, { parameter }: Site): string {
  return which === 'name' && parameter !== undefined
    ? 'has no name in the class file, which takes `javac -parameters` or `-g`'
    : `has no ${which === 'name' ? 'name' : `${which} name`}`;
}
