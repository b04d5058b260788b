// Spring's `@AliasFor`, read from the declaration. Spring throws when two aliases hold different values.
import { elementValue } from '../../../model/annotation.js';
import { declarationAnnotations } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import type { AnnotationType } from './annotation-type.js';

const aliasFor = 'org.springframework.core.annotation.AliasFor';

/** A servlet container takes `value` or `urlPatterns`, and does not start if both are stored, even empty or equal. */
const servletTypes = /^(?:javax|jakarta)\.servlet\.annotation\.Web(?:Servlet|Filter)$/;

export function hasExclusiveAliases(type: string): boolean {
  return servletTypes.test(type);
}

type Lookup = (name: string) => AnnotationType | undefined;

/**
 * For each element of a type, the others that mean the same. Two elements do if they name each other, or if their
 * chains of aliases meet in a meta-annotation, as `value` and `path` of `@GetMapping` meet in `@RequestMapping`.
 */
export function aliasesOf(type: string, lookup: Lookup): Map<string, string[]> {
  if (hasExclusiveAliases(type)) return new Map(Object.entries({ value: ['urlPatterns'], urlPatterns: ['value'] }));
  const names = [...(lookup(type)?.elements.keys() ?? [])];
  const groups = groupBy(names, (name) => endOfChain(type, name, lookup));
  return new Map(
    [...groups.values()].flatMap((group) => group.map((name) => [name, group.filter((other) => other !== name)])),
  );
}

/**
 * Names the element where an element's chain of aliases ends. If it ends in a cycle, as when two elements name each
 * other, the name that sorts first is taken, so that all of them give the same answer.
 */
function endOfChain(type: string, element: string, lookup: Lookup): string {
  const chain = aliasChain(type, element, lookup);
  return chain.slice(chain.indexOf(chain.at(-1) ?? '')).sort()[0] ?? '';
}

/** An element and those that `@AliasFor` leads to from it, each as `Type#element`. A cycle ends in its repeated element. */
export function aliasChain(startType: string, startElement: string, lookup: Lookup): string[] {
  const chain: string[] = [];
  let [type, element] = [startType, startElement];
  for (;;) {
    const key = `${type}#${element}`;
    if (chain.includes(key)) return [...chain, key];
    chain.push(key);
    const declared = lookup(type);
    const member = declared?.elements.get(element)?.member;
    const alias =
      member && declarationAnnotations(declared.model, member).find((annotation) => annotation.type === aliasFor);
    if (!alias) return chain;
    const owner = elementValue(alias, 'annotation');
    if (owner?.kind === 'class' && owner.type !== 'java.lang.annotation.Annotation') type = owner.type;
    for (const named of [elementValue(alias, 'value'), elementValue(alias, 'attribute')]) {
      if (named?.kind === 'string' && named.value) element = named.value;
    }
  }
}
