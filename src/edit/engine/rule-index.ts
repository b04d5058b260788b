// Finds the rules that can concern a class without trying each, so that a thousand rules cost little more than one.
import { mayHaveAnnotations, mentions } from '../../classfile/quick-look.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import { lastNameOf, type ClassModel } from '../../model/class-model.js';
import { addTo, firstIndexWhere } from '../../model/collections.js';
import { annotationTypesIn } from '../../model/nested-annotation.js';
import type { Transform } from '../transform/transform.js';
import type { ActiveRule } from './active-rule.js';

/** With more rules than this for one class, parsing it is cheaper than searching its bytes for each. */
const mostSearches = 6;

/** Each list of rules is sorted by rule number. */
export class RuleIndex {
  /** Rules that name classes, by a word in those classes' names. */
  private readonly byClassWord = new Map<string, ActiveRule[]>();
  /** Rules for any class that need an annotation, by the simple name of that annotation. */
  private readonly byAnnotation = new Map<string, ActiveRule[]>();
  private readonly unindexed: ActiveRule[] = [];
  /** All rules of `byAnnotation` and `unindexed`. */
  private readonly anyClass: ActiveRule[] = [];
  /** Rules that use `annotatedWith`. It asks about the original, so a class with a copy may lack the annotation. */
  private readonly askingOriginals: ActiveRule[] = [];
  private hasRuleForAllPaths = false;
  private someNeedsNothing = false;
  /** Whether a rule can mean a Kotlin property, which may have no member in the class file yet. */
  namesProperties = false;

  add(rule: ActiveRule, { filter, needs, editsType }: Transform): void {
    this.someNeedsNothing ||= !needs;
    this.namesProperties ||= [...filter.on, ...(filter.outer?.on ?? [])].some(({ propertiesOnly }) => propertiesOnly);
    const words = editsType?.lastName ? [editsType.lastName] : filter.keywords;
    if (words) {
      for (const word of new Set(words)) addTo(this.byClassWord, word, rule);
      return;
    }
    this.anyClass.push(rule);
    this.hasRuleForAllPaths ||= filter.concernsAllPaths;
    if (needs?.lastName === undefined) this.unindexed.push(rule);
    else addTo(this.byAnnotation, needs.lastName, rule);
    if (markerOf(rule) !== undefined) this.askingOriginals.push(rule);
  }

  mayConcernPath(path: string, archive: number): boolean {
    // Most runs name a class or two, and a search for those is much quicker than splitting every path into words.
    if (this.anyClass.length === 0 && this.byClassWord.size <= mostSearches) {
      let isMentioned = false;
      for (const word of this.byClassWord.keys()) isMentioned ||= path.includes(word);
      if (!isMentioned) return false;
    }
    return this.hasRuleForAllPaths || this.rulesForPath(path, 1, archive).length > 0;
  }

  /** A class that a rule names is always parsed, so that damage to it cannot go unnoticed. */
  mayConcernBytes(bytes: Buffer, path: string): boolean {
    const rules = this.rulesForPath(path, mostSearches + 1);
    if (rules.length > mostSearches) return this.someNeedsNothing || mayHaveAnnotations(bytes);
    return rules.some(({ transform }) => {
      if (!transform?.needs || transform.filter.selectors.some(({ classes }) => !classes.isWildcard)) return true;
      return transform.needs.mark ? mentions(bytes, transform.needs.mark) : mayHaveAnnotations(bytes);
    });
  }

  /** Leaves out rules whose `annotatedWith` marker is only on an original. `CopySearch` finds the classes for those. */
  mayConcernClass(model: ClassModel): boolean {
    const mayBeNamed = this.byClassWord.size + this.unindexed.length > 0;
    return mayBeNamed || this.listsForAnnotations(model).some((rules) => rules.length > 0);
  }

  /** The rules for a class, whatever its annotations. If it has copied members, the rules for the originals too. */
  listsForClass(source: SourceView): ActiveRule[][] {
    const names = this.byClassWord.size ? [source.model.name, ...source.foreignOwners()] : [];
    const words = new Set(names.flatMap((name) => name.split(/[.$]/)));
    const byWord = [...words].map((word) => this.byClassWord.get(word) ?? []);
    const asksOriginals = this.askingOriginals.length > 0 && source.originalOwners().length > 0;
    return [this.unindexed, asksOriginals ? this.askingOriginals : [], ...byWord];
  }

  /** The lists of rules for the annotations that a class has now. Empty if none comes after rule number `after`. */
  listsForAnnotations(model: ClassModel, after = 0): ActiveRule[][] {
    if (this.byAnnotation.size === 0 || (this.anyClass.at(-1)?.number ?? 0) <= after) return [];
    return [...annotationNamesIn(model)]
      .map((name) => this.byAnnotation.get(name))
      .filter((rules) => rules !== undefined);
  }

  private rulesForPath(path: string, most: number, archive?: number): ActiveRule[] {
    const found: ActiveRule[] = [];
    const take = (rules: readonly ActiveRule[] = []): void => {
      for (const rule of rules) {
        if (found.length === most) return;
        if (rule.transform?.filter.mayConcernPath(path, archive)) found.push(rule);
      }
    };
    take(this.anyClass);
    if (this.byClassWord.size && found.length < most)
      for (const word of path.split(/[/$.]/)) take(this.byClassWord.get(word));
    return found;
  }
}

/** The simple name of the annotation that a rule needs on an original, if the rule goes by nothing else. */
export function markerOf({ transform }: ActiveRule): string | undefined {
  const { needs, filter } = transform ?? {};
  return needs && filter?.annotatedWith.includes(needs) ? needs.lastName : undefined;
}

/** The simple names of all annotations in a class, also of those that are values. */
export function annotationNamesIn(model: ClassModel): Set<string> {
  return new Set(Array.from(annotationTypesIn(model), lastNameOf));
}

/** The first rule of any list that comes after rule number `after`. */
export function nextRule(lists: readonly (readonly ActiveRule[])[], after: number): ActiveRule | undefined {
  let next: ActiveRule | undefined;
  for (const list of lists) {
    const candidate = list[firstIndexWhere(list, ({ number }) => number > after)];
    if (candidate && (!next || candidate.number < next.number)) next = candidate;
  }
  return next;
}
