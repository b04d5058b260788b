// The annotations on an annotation type, those on their types, and so on.
import { containedIn, itemsOf, withElement, type Annotation } from '../../../model/annotation.js';
import { cached } from '../../../model/collections.js';
import { aliasChain } from './aliases.js';
import type { Declarations } from './declarations.js';

export interface MetaAnnotation {
  readonly annotation: Annotation;
  /** The meta-annotation on whose type this one stands. Undefined if it stands on the type that was asked about. */
  readonly via: MetaAnnotation | undefined;
  /** Whether reflection sees this one and all that lead to it. */
  readonly visible: boolean;
}

const known = new WeakMap<Declarations, Map<string, readonly MetaAnnotation[]>>();

/** The nearest first. The search ends at a type that is not found. */
export function metaAnnotationsOf(type: string, declarations: Declarations): readonly MetaAnnotation[] {
  const byType = cached(known, declarations, () => new Map<string, readonly MetaAnnotation[]>());
  return cached(byType, type, () => {
    const found: MetaAnnotation[] = [];
    const toSearch = new Map<string, MetaAnnotation | undefined>([[type, undefined]]);
    for (const [name, via] of toSearch) {
      // Stop at the JDK's meta-annotations: they annotate each other, so through them any type would match them all.
      if (via && name.startsWith('java.lang.annotation.')) continue;
      for (const stored of declarations.annotationType(name)?.model.annotations.get(undefined) ?? []) {
        for (const annotation of [stored.annotation, ...containedIn(stored.annotation)]) {
          const meta = { annotation, via, visible: stored.visible && (via?.visible ?? true) };
          found.push(meta);
          if (!toSearch.has(annotation.type)) toSearch.set(annotation.type, meta);
        }
      }
    }
    return found;
  });
}

/**
 * A meta-annotation with the values that reach it through Spring's `@AliasFor`. For the use `@GetMapping("/a")`, that is
 * `@RequestMapping(method = GET, value = "/a", path = "/a", ...)`.
 */
export function mergedInto(meta: MetaAnnotation, use: Annotation, declarations: Declarations): Annotation {
  const { type } = meta.annotation;
  const lookup = (name: string): ReturnType<Declarations['annotationType']> => declarations.annotationType(name);
  const overriding: Annotation[] = [];
  for (let { via } = meta; via; { via } = via) overriding.push(via.annotation);
  let merged = meta.annotation;
  // The use comes last, since the annotation that is nearer to the declaration wins.
  for (const outer of [...overriding, use]) {
    for (const element of lookup(outer.type)?.elements.keys() ?? []) {
      const value = declarations.effectiveValue(outer, element);
      const chain = aliasChain(outer.type, element, lookup);
      for (const { name, type: wanted } of lookup(type)?.elements.values() ?? []) {
        if (!value || !chain.includes(`${type}#${name}`)) continue;
        merged = withElement(merged, name, wanted.endsWith('[]') ? { kind: 'array', items: itemsOf(value) } : value);
      }
    }
  }
  return merged;
}
