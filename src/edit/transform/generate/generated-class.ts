// What classes generated from source and from enums have in common.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import type { AnnotationSyntax } from '../../../language/syntax/expression.js';
import { printAnnotation, printValue } from '../../../language/syntax/print-annotation.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import { locate } from '../../../language/syntax/source-text.js';
import type { Annotation, Value } from '../../../model/annotation.js';
import {
  Access,
  hasAccess,
  lastNameOf,
  type ClassModel,
  type Member,
  type NestedClass,
} from '../../../model/class-model.js';
import { baseTypeOf } from '../../../model/descriptor.js';
import { within } from '../../../model/diagnostic.js';
import { storedAnnotations } from '../../../model/site.js';
import { insert } from '../editing/insertion.js';
import { sitesFor } from '../editing/placement.js';
import type { Step } from '../step.js';

/** Puts an annotation on a class that is being generated, with the checks that javac makes of source. */
export function annotateGenerated(
  step: Step,
  member: Member | undefined,
  annotation: Annotation,
  syntax: AnnotationSyntax,
): void {
  const site = { owner: step.editor.model, member };
  const declared = step.declarations.annotationType(annotation.type);
  within(
    () => ({ location: locate(syntax.span) }),
    () =>
      declared?.retention === 'SOURCE'
        ? sitesFor(step, { site, copies: [site] }, declared)
        : insert(step, { site, copies: [site] }, annotation, { repeatsEqual: true }),
  );
}

function typesIn({ type, elements }: Annotation): string[] {
  return [type, ...elements.flatMap(({ value }) => typesInValue(value))];
}

function typesInValue(value: Value): string[] {
  if (value.kind === 'array') return value.items.flatMap(typesInValue);
  return value.kind === 'annotation' ? typesIn(value.annotation) : 'type' in value ? [baseTypeOf(value.type)] : [];
}

/**
 * javac and reflection need an `InnerClasses` entry to know `Outer$Inner` as `Outer.Inner`. These are the entries for
 * the nested classes that a generated class mentions.
 */
export function nestedEntries(
  generated: ClassModel,
  mentioned: readonly string[],
  declarations: Declarations,
  own: readonly NestedClass[] = [],
): NestedClass[] {
  const entries = new Map<string, NestedClass>();
  const enter = (name: string, depth: number): void => {
    if (!name.includes('$') || entries.has(name) || depth > name.length) return;
    const model = declarations.classNamed(name);
    const outer = name.slice(0, name.lastIndexOf('$'));
    const presumed =
      model && name.startsWith('java.') && hasAccess(model, Access.enum)
        ? { name, outer, simpleName: lastNameOf(name), access: model.access | Access.static | Access.final }
        : undefined;
    const entry = [...own, ...(model?.nestedClasses() ?? [])].find((nested) => nested.name === name) ?? presumed;
    if (entry?.outer) enter(entry.outer, depth + 1);
    if (entry) entries.set(name, entry);
  };
  const inAnnotations = [...generated.annotations.values()].flat().flatMap(({ annotation }) => typesIn(annotation));
  const inDefaults = [...generated.defaults.values()].flatMap(typesInValue);
  for (const name of [generated.name, ...mentioned, ...inAnnotations, ...inDefaults]) enter(name, 0);
  return [...entries.values()];
}

/** Whether reflection could tell two annotation types apart. */
export function sameType(a: ClassModel, b: ClassModel): boolean {
  const describe = (owner: ClassModel): string =>
    JSON.stringify([
      owner.access,
      owner.interfaces,
      owner.members
        .map((member) => {
          const value = owner.defaults.get(member) ?? member.initialValue;
          return [member.name, member.descriptor, member.signature, value && printValue(value)].join();
        })
        .sort(),
      storedAnnotations(owner)
        .map(({ site, stored }) => [printSelector(site), stored.visible, printAnnotation(stored.annotation)].join())
        .sort(),
    ]);
  return describe(a) === describe(b);
}
