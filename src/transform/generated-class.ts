// What classes generated from source and from enums have in common.
import { itemsOf, type Annotation, type Value } from '../model/annotation.js';
import { Access, hasAccess, lastNameOf, type ClassModel, type Member, type NestedClass } from '../model/class-model.js';
import { baseTypeOf } from '../model/descriptor.js';
import { within } from '../model/diagnostic.js';
import type { Binder } from '../resolve/binder.js';
import type { Declarations } from '../resolve/declarations.js';
import type { AnnotationSyntax } from '../syntax/expression.js';
import { locate } from '../syntax/source-text.js';
import type { ClassEditor } from './class-editor.js';
import { insert } from './insertion.js';
import { placesFor } from './placement.js';
import type { RuleReader } from './rule-reader.js';
import { SiteFilter } from './site-filter.js';
import { Targets } from './targets.js';

/** Puts an annotation on a class that is being generated, with the checks that javac makes of source. */
export function annotateGenerated(
  editor: ClassEditor,
  member: Member | undefined,
  syntax: AnnotationSyntax,
  binder: Binder,
  reader: RuleReader,
): void {
  const annotation = binder.annotation(syntax);
  const targets = new Targets(editor, new SiteFilter({}, reader), binder.declarations);
  const site = { owner: editor.model, member };
  const declared = binder.declarations.annotationType(annotation.type);
  within(
    () => ({ location: locate(syntax.span) }),
    () =>
      declared?.retention === 'SOURCE'
        ? placesFor(targets, { site, copies: [site] }, declared)
        : insert(targets, { site, copies: [site] }, annotation, reader, { repeatsEqual: true }),
  );
}

function typesIn({ annotations, defaults }: ClassModel): string[] {
  const inAnnotation = ({ type, elements }: Annotation): string[] => [
    type,
    ...elements.flatMap(({ value }) => inValue(value)),
  ];
  const inValue = (value: Value): string[] =>
    itemsOf(value).flatMap((item) =>
      item.kind === 'annotation' ? inAnnotation(item.annotation) : 'type' in item ? baseTypeOf(item.type) : [],
    );
  return [
    ...[...annotations.values()].flat().flatMap(({ annotation }) => inAnnotation(annotation)),
    ...[...defaults.values()].flatMap(inValue),
  ];
}

/** The `InnerClasses` entries for the classes that a generated one mentions, by which javac and reflection know `Outer$Inner` as `Outer.Inner`. */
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
    const presumed =
      model && name.startsWith('java.') && hasAccess(model, Access.enum)
        ? {
            name,
            outer: name.slice(0, name.lastIndexOf('$')),
            simpleName: lastNameOf(name),
            access: model.access | Access.static | Access.final,
          }
        : undefined;
    const entry = [...own, ...(model?.nestedClasses() ?? [])].find((nested) => nested.name === name) ?? presumed;
    if (entry?.outer) enter(entry.outer, depth + 1);
    if (entry) entries.set(name, entry);
  };
  for (const name of [generated.name, ...mentioned, ...typesIn(generated)]) enter(name, 0);
  return [...entries.values()];
}
