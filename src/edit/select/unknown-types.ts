// Says where the answer to a search may be wrong because a type was not found.
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { nearestType } from '../../language/resolve/types/type-names.js';
import type { NameSyntax } from '../../language/syntax/expression.js';
import { locate } from '../../language/syntax/source-text.js';
import type { ClassSource } from '../../loading/class-source.js';
import { lastNameOf, packageOf } from '../../model/class-model.js';
import { cached, listOf } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { withNested } from '../../model/nested-annotation.js';
import { listSome, nearest } from '../../model/suggest.js';
import type { Filter } from './filter.js';

/** The standard APIs and the libraries of the languages. They carry no annotation from any other library. */
const platform = /^(?:java|javax|jakarta|jdk|kotlin|scala|groovy)\./;

/** The missing types that could have given these matchers a further match. */
export function missingTypesThatMatter(matchers: readonly AnnotationMatcher[], declarations: Declarations): string[] {
  return matchers.flatMap((matcher) => {
    if (matcher.missingTypes.size === 0) return [];
    const sought = matcher.declaredTypes(declarations);
    const names = sought.length ? sought.map(({ name }) => name) : [matcher.syntax.type.name];
    const mayBeOfPlatform = names.some((name) => platform.test(name) || !/^\p{Ll}[^*]*\./u.test(name));
    // No program sees a `RUNTIME` annotation through one that is invisible, such as `@lombok.Generated`.
    const needsVisible = sought.length > 0 && sought.every(({ retention }) => retention === 'RUNTIME');
    return [...matcher.missingTypes].flatMap(([type, visible]) =>
      (needsVisible && !visible) || (platform.test(type) && !mayBeOfPlatform) ? [] : type,
    );
  });
}

export function missingTypesWarning(types: readonly string[]): Diagnostic[] {
  const names = listSome([...new Set(types)].sort());
  const message = `the answer may be incomplete, because these types were not found: ${names}; pass --classpath`;
  return types.length ? [{ severity: 'warning', code: 'unverified', message }] : [];
}

/** What a search looks for, and where. */
export interface Sought {
  readonly matchers: readonly AnnotationMatcher[];
  readonly filter: Filter;
  readonly source: ClassSource;
  readonly declarations: Declarations;
}

/**
 * A diagnostic for each name that fits no type. A misspelt name usually leaves no match, and the run then fails anyway.
 * So unless `isGate`, only the names are checked whose absence selects more: those after a `!`, and those with a default.
 */
export async function doubtsAboutNames(
  { matchers, filter, source, declarations }: Sought,
  isGate: boolean,
): Promise<Diagnostic[]> {
  const doubts: Diagnostic[] = [];
  const used = (): Promise<UsedTypes> => cached(usedTypes, source, () => typesUsedIn(source));
  for (const matcher of matchers) {
    const { type, orMeta = false } = matcher.syntax;
    if (matcher.hasMetType || !(isGate || matcher.options.acceptsAbsence)) continue;
    const declared = matcher.declaredTypes(declarations);
    if (declared[0] && declared.every(({ retention }) => retention === 'SOURCE')) {
      const message = `@${declared[0].name} has SOURCE retention, so no class file shows where it is used`;
      doubts.push({ severity: 'warning', code: 'unverified', message, location: locate(type.span) });
    }
    if (declared[0] || (await used()).annotations.some((each) => matcher.matchesType(each))) continue;
    const isAnnotation = (name: string): boolean => declarations.annotationType(name) !== undefined;
    const near =
      nearest(lastNameOf(type.name), (await used()).annotations, lastNameOf) ??
      nearestType(type.name, declarations, isAnnotation);
    doubts.push(unknownName(type, near, orMeta));
  }
  for (const { sought, isNegated } of filter.supertypes) {
    const { written, isKnown } = sought;
    if (isKnown || !(isGate || isNegated) || (await used()).supertypes.some((each) => sought.matchesType(each)))
      continue;
    const near =
      nearest(lastNameOf(written.name), (await used()).supertypes, lastNameOf) ??
      nearestType(written.name, declarations);
    doubts.push(unknownName(written, near, false));
  }
  return doubts;
}

/**
 * A warning if the name looks misspelt, or if its declaration is needed. Otherwise a note, since a search for what must
 * not be there is meant to end so. `javax.inject.Named` is no misspelling of `jakarta.inject.Named`.
 */
function unknownName({ name, span }: NameSyntax, near: string | undefined, needsDeclaration: boolean): Diagnostic {
  const hasPackage = /^\p{Ll}.*\./u.test(name);
  const looksMisspelt = near !== undefined && (!hasPackage || near.startsWith(`${packageOf(name)}.`));
  const advice = near === undefined ? '--classpath would confirm its name' : `did you mean \`${near}\`?`;
  return {
    severity: looksMisspelt || needsDeclaration ? 'warning' : 'note',
    code: 'unverified',
    message: `no type ${name} is declared or used in the input; ${advice}`,
    location: locate(span),
  };
}

type UsedTypes = Readonly<Record<'annotations' | 'supertypes', readonly string[]>>;

const usedTypes = new WeakMap<ClassSource, Promise<UsedTypes>>();

async function typesUsedIn(source: ClassSource): Promise<UsedTypes> {
  const [annotations, supertypes] = [new Set<string>(), new Set<string>()];
  await source.scan({
    visit: ({ model }) => {
      for (const name of [...listOf(model.superName), ...model.interfaces]) supertypes.add(name);
      for (const { annotation } of [...model.annotations.values()].flat())
        for (const { type } of withNested(annotation)) annotations.add(type);
    },
  });
  return { annotations: [...annotations], supertypes: [...supertypes] };
}
