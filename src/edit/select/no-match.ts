// Finds out why a rule or filter matched nothing. This runs only after such a failure, so it need not be fast.
import { SourceView } from '../../language/compilers/source-view.js';
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { FoundClass } from '../../language/resolve/types/class-finder.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { findType, suggestType } from '../../language/resolve/types/type-names.js';
import { hasPosition } from '../../language/resolve/types/type-positions.js';
import { isFullName, isShortName } from '../../language/syntax/name-pattern.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { printAnnotation } from '../../language/syntax/print-annotation.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import { locate, textOf } from '../../language/syntax/source-text.js';
import type { ClassSource } from '../../loading/class-source.js';
import type { Annotation } from '../../model/annotation.js';
import { isExecutable, lastNameOf, packageOf, type ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { fault, type Fault, type Notices } from '../../model/diagnostic.js';
import { addressOf, withNested, withRepetitions } from '../../model/nested-annotation.js';
import { storedAnnotations, type Site } from '../../model/site.js';
import { counted, listSome, nearest } from '../../model/suggest.js';
import type { Filter } from './filter.js';
import { matchesWithin, type NestedMatch } from './nested-matches.js';
import { covers, leadsTo, namesExactly } from './selector-match.js';

export interface Question {
  readonly source: ClassSource;
  readonly filter: Filter;
  readonly matcher: AnnotationMatcher | undefined;
  readonly declarations: Declarations;
}

/** One use of each annotation type. `copiedFrom` is the other class that has the original of a copied annotation. */
type Uses = Map<string, { target: string; annotation: Annotation; copiedFrom?: string | undefined }>;

/** What was found in the classes that a selector names. */
interface Survey {
  /** A few of the classes, to suggest members from. */
  readonly classes: ClassModel[];
  /** The file of one such class that `own` or `archive` leaves out. */
  leftOut?: string;
  declarations: number;
  /** The annotation types on what the selector names. */
  readonly typesOn: Uses;
  /** The annotation types elsewhere in those classes. */
  readonly typesNear: Uses;
  /** The types of the annotations that are nested in those of `typesOn`. */
  readonly typesWithin: Uses;
}

export async function explainNoMatch(question: Question): Promise<Fault[]> {
  const { selectors, unmatchedPlaces } = question.filter;
  if (unmatchedPlaces.length) return unmatchedPlaces;
  const faults = [];
  for (const selector of selectors.length ? selectors : [undefined])
    faults.push((await explainSelector(question, selector)).fault);
  return faults;
}

export function describePassedOver(count: number): string {
  const what = count === 1 ? 'that is a value of another annotation' : 'that are values of other annotations';
  return `passed over ${counted(count, 'match', 'matches')} ${what}; --deep reaches ${count === 1 ? 'it' : 'them'}`;
}

/** Warns of each exclusion that names nothing: if it is misspelt, the rule edits what the user meant to protect. */
export async function warnOfIdleExclusions(
  question: Question,
  used: ReadonlySet<Selector>,
  notices: Notices,
): Promise<void> {
  for (const selector of question.filter.exclude.filter((each) => !used.has(each))) {
    const { fault: idle, namesSomething } = await explainSelector(question, selector);
    if (!namesSomething)
      notices.warn('unused-selector', `this excludes nothing: ${idle.message}`, { location: idle.location });
  }
}

/** A fault for each `own` or `archive` that names nothing in the input, or else for each such selector. */
export async function mistakenSelection(question: Question, selectors = question.filter.selectors): Promise<Fault[]> {
  const { unmatchedPlaces } = question.filter;
  return unmatchedPlaces.length ? unmatchedPlaces : mistakenSelectors(question, selectors);
}

/** A fault for each selector that names no declaration. */
export async function mistakenSelectors(question: Question, selectors: readonly Selector[]): Promise<Fault[]> {
  const faults = [];
  for (const selector of selectors) {
    const { fault: unused, namesSomething } = await explainSelector(question, selector);
    if (!namesSomething) faults.push(unused);
  }
  return faults;
}

/** Explains why a selector had no match. `namesSomething` is false if the declaration itself does not exist. */
export async function explainSelector(
  question: Question,
  selector: Selector | undefined,
): Promise<{ fault: Fault; namesSomething: boolean }> {
  const survey = await surveyOf(question, selector);
  const missing = selector && survey.declarations === 0 ? missingDeclaration(selector, survey, question) : undefined;
  const span = selector?.span ?? question.matcher?.syntax.type.span;
  const message = missing ?? missingAnnotation(selector, survey, question);
  return { fault: fault('no-match', message, { location: span && locate(span) }), namesSomething: !missing };
}

async function surveyOf({ source, filter, declarations }: Question, selector: Selector | undefined): Promise<Survey> {
  const survey: Survey = {
    classes: [],
    declarations: 0,
    typesOn: new Map(),
    typesNear: new Map(),
    typesWithin: new Map(),
  };
  const reachedIn = filter.isDeep || filter.hasAddresses ? withNested : withRepetitions;
  const isExact = selector !== undefined && filter.on.includes(selector);
  const address = selector?.address;
  const isAddressed = (stored: Annotation): boolean => {
    if (!address) return true;
    const isMeant = ({ path }: NestedMatch): boolean => leadsTo(address, addressOf(stored, path), true);
    return matchesWithin(stored, isMeant, { entersValues: true }, declarations).length > 0;
  };

  const visit = ({ model: owner, place }: Pick<FoundClass, 'model' | 'place'>): void => {
    const isLeftOut = !filter.admitsPlace(place);
    if (isLeftOut && survey.leftOut) return;
    const view = new SourceView(owner, declarations);
    const isNamed = (site: Site): boolean =>
      !selector || view.spellingsOf(site).some((spelling) => (isExact ? namesExactly : covers)(selector, spelling));
    const names = view.spellingsOf({ owner }).map((spelling) => spelling.owner.name);
    if (selector && !names.some((name) => selector.classes.matches(name, !isExact))) return;
    if (isLeftOut) {
      survey.leftOut = place?.source ?? owner.name;
      return;
    }
    if (survey.classes.length < 50) survey.classes.push(owner);
    const position = selector?.position;
    for (const member of selector?.member ? owner.members : [undefined]) {
      for (const parameter of [undefined, ...(member?.parameters?.types.keys() ?? [])]) {
        const site = { owner, member, parameter, position };
        if (isNamed(site) && !address && (!position || hasPosition(site, position, declarations)))
          survey.declarations++;
      }
    }
    for (const { site, stored } of storedAnnotations(owner)) {
      const types = isNamed(site) ? survey.typesOn : survey.typesNear;
      if (types === survey.typesOn && isAddressed(stored.annotation)) survey.declarations++;
      for (const annotation of types === survey.typesOn ? withNested(stored.annotation).slice(1) : [])
        cached(survey.typesWithin, annotation.type, () => ({ target: printSelector(site), annotation }));
      // A use on a parameter or a type of the member that was named is the best one to suggest.
      const isInsideMember = types === survey.typesNear && !!selector?.member && covers(selector, site);
      for (const annotation of reachedIn(stored.annotation)) {
        if (types.has(annotation.type) && !isInsideMember) continue;
        const origin = site.member && view.originalOf(site).owner.name;
        const copiedFrom = origin === owner.name ? undefined : origin;
        types.set(annotation.type, { target: printSelector(site), annotation, copiedFrom });
      }
    }
  };
  await source.scan({
    wantsPath: (path) => selector?.classes.matchesPath(path, !isExact) ?? true,
    visit,
  });
  const generated =
    selector && survey.classes.length === 0 ? declarations.finder.find(selector.classes.text) : undefined;
  if (generated?.origin === 'input') visit(generated);
  return survey;
}

function missingDeclaration(
  selector: Selector,
  { classes, leftOut }: Survey,
  { declarations, source, filter }: Question,
): string {
  const { classes: pattern, member: memberPattern, parameter, position } = selector;
  const written = textOf(selector.span).trim();
  const [owner] = classes;
  if (!owner) {
    if (leftOut) return `no class matches ${pattern.text} in ${scopeOf(filter)}; outside that part is ${leftOut}`;
    if (pattern.isWildcard) {
      return `no class matches ${pattern.text}${pattern.text.includes('**') ? '' : '; `*` stops at a dot, and `**` does not'}`;
    }
    const isInInput = (name: string): boolean => declarations.finder.find(name)?.origin === 'input';
    const outerName = packageOf(pattern.text);
    const hasOuter = declarations.finder
      .namesEndingIn(lastNameOf(outerName))
      .some((name) => isInInput(name) && (isFullName(outerName, name) || isShortName(outerName, name)));
    const isSourceFile = /\.(?:java|kt|scala|groovy)$/.test(pattern.text);
    const meant = isSourceFile
      ? `the class is written ${outerName}`
      : `a member is written ${outerName}#${lastNameOf(pattern.text)}`;
    const asMember = hasOuter ? `; ${meant}` : '';
    const isPackage = source.hasFolder(`${pattern.text.replaceAll('.', '/')}/`);
    const asPackage = isPackage
      ? `; the classes of that package are ${pattern.text}.*, and with its subpackages ${pattern.text}.**`
      : '';
    const elsewhere = declarations.classNamed(pattern.text)
      ? '; it is only on the class path, which is never edited'
      : '';
    return `the input has no class ${pattern.text}${elsewhere || asMember || asPackage || suggestType(pattern.text, declarations, isInInput)}`;
  }
  const sites = classes.flatMap((each) => each.members.map((member) => ({ owner: each, member })));
  const [method] = sites.filter((site) =>
    namesExactly({ ...selector, parameter: undefined, position: undefined }, site),
  );
  if (!memberPattern || method) {
    if (selector.address) return `${written} names no annotation; \`inspect --deep\` lists those that are there`;
    const count = method?.member.parameters?.types.length ?? 0;
    const names = method?.member.parameterNames?.filter((name) => name !== undefined) ?? [];
    const isThere =
      parameter === undefined || (typeof parameter === 'number' ? parameter < count : names.includes(parameter));
    if (position && isThere)
      return `${written} names no position in that declaration; a position in code must have an annotation already`;
    if (!method) return `${written} names no declaration`;
    const byName = names.length
      ? `, named ${names.join(', ')}`
      : count && typeof parameter === 'string'
        ? ', and the class file has no names for them'
        : '';
    return `${printSelector(method)} has ${counted(count, 'parameter')}, counted from 0${byName}`;
  }
  const names = [...new Set(sites.map(({ member }) => member.name))];
  const near =
    names.find((name) => memberPattern.matches(name)) ??
    (lastNameOf(owner.name) === memberPattern.text ? '<init>' : nearest(memberPattern.text, names));
  const wantsMethod = selector.parameterTypes !== undefined;
  const candidates = sites
    .filter(({ member }) => member.name === near)
    .sort((a, b) => Number(isExecutable(b.member) === wantsMethod) - Number(isExecutable(a.member) === wantsMethod));
  const advice = candidates.length
    ? `did you mean ${listSome([...new Set(candidates.map(printSelector))], 4)}?`
    : `the members are ${listSome(names) || 'none'}`;
  return `there is no member ${written}; ${advice}`;
}

function scopeOf({ asksForPlace }: Filter): string {
  return asksForPlace ? 'the part of the input that --own and --archive select' : 'the input';
}

function missingAnnotation(selector: Selector | undefined, survey: Survey, question: Question): string {
  const { typesOn, typesNear, typesWithin } = survey;
  const { matcher, filter, declarations } = question;
  const subject = selector ? textOf(selector.span).trim() : scopeOf(filter);
  const narrowed = 'none of it is left by the other conditions, such as --kind, --where and --exclude';
  if (!matcher)
    return typesOn.size || !filter.isQuery
      ? `${subject} exists, but ${narrowed}`
      : `${subject} exists but has no annotations`;
  const { name } = matcher.syntax.type;
  const [found, nearby, asValue] = [typesOn, typesNear, typesWithin].map((uses) =>
    [...uses.values()].find(({ annotation }) => matcher.asSoughtType(annotation, declarations).length > 0),
  );
  if (found?.copiedFrom && !filter.isQuery) {
    return `@${name} on ${found.target} is a bridge's copy; select the method that it calls, in ${found.copiedFrom}`;
  }
  if (found) {
    return `no @${name} meets the values given and the other conditions; ${found.target} has ${printAnnotation(found.annotation, true)}`;
  }
  if (asValue) {
    return `${subject} has @${name} only as a value of another annotation, such as ${printAnnotation(asValue.annotation, true)} on ${asValue.target}`;
  }

  const lacks = selector ? `${subject} exists but has no @${name}` : `${subject} has no @${name}`;
  if (nearby) return `${lacks}; ${nearby.target} has one, and --in takes a class with all that is in it`;
  const isAnnotation = (type: string): boolean => declarations.annotationType(type) !== undefined;
  const declared = name.includes('*')
    ? undefined
    : findType(matcher.syntax.type, { imports: [] }, declarations, isAnnotation);
  if (declared && declarations.annotationType(declared)?.retention === 'SOURCE') {
    return `${lacks}: @${declared} has SOURCE retention, so javac leaves it out of class files; give it CLASS or RUNTIME retention and compile again`;
  }
  const near = nearest(lastNameOf(name), typesOn.keys(), lastNameOf);
  if (near) return `${lacks}; did you mean @${near}?`;
  const present = [...typesOn.keys()].map((type) => `@${type}`);
  const others = selector && present.length ? `; it has ${listSome(present, 6)}` : '';
  const hint = declared || name.includes('*') ? '' : ' (an annotation with SOURCE retention is never in a class file)';
  return lacks + others + hint;
}
