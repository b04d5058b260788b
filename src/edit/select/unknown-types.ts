// Says where the answer to a search may be wrong because an annotation type was not found.
import { mayHaveAnnotations } from '../../classfile/quick-look.js';
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { suggestType } from '../../language/resolve/types/type-names.js';
import { locate } from '../../language/syntax/source-text.js';
import type { ClassSource } from '../../loading/class-source.js';
import { lastNameOf } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { withNested } from '../../model/nested-annotation.js';
import { listSome, nearest } from '../../model/suggest.js';

/** The standard APIs and the libraries of the languages. They carry no annotation from any other library. */
const platform = /^(?:java|javax|jakarta|jdk|kotlin|scala|groovy)\./;

/** The missing types that could have given these matchers a further match. */
export function typesInTheWay(matchers: readonly AnnotationMatcher[], declarations: Declarations): string[] {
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

/**
 * For a name that is neither declared nor used anywhere. That is a warning if the name looks misspelt, or if its
 * declaration is needed for `+`. Otherwise it is a note, since a search for what must not be there is meant to end so.
 */
export async function doubtAboutName(
  matcher: AnnotationMatcher,
  source: ClassSource,
  declarations: Declarations,
): Promise<Diagnostic[]> {
  const { type, orMeta } = matcher.syntax;
  const where = { code: 'unverified', location: locate(type.span) } as const;
  if (matcher.hasMetType) return [];
  const declared = matcher.declaredTypes(declarations);
  if (declared.some(({ retention }) => retention !== 'SOURCE')) return [];
  if (declared[0]) {
    const message = `@${declared[0].name} has SOURCE retention, so no class file shows where it is used`;
    return [{ severity: 'warning', message, ...where }];
  }
  const used = await cached(usedTypes, source, () => typesUsedIn(source));
  if (used.some((each) => matcher.matchesType(each))) return [];
  const usedNear = nearest(lastNameOf(type.name), used, lastNameOf);
  const isAnnotation = (name: string): boolean => declarations.annotationType(name) !== undefined;
  const near = usedNear ? `; did you mean \`${usedNear}\`?` : suggestType(type.name, declarations, isAnnotation);
  const message = `no annotation type ${type.name} is declared or used in the input${near || '; --classpath would confirm its name'}`;
  return [{ severity: near || orMeta ? 'warning' : 'note', message, ...where }];
}

const usedTypes = new WeakMap<ClassSource, Promise<string[]>>();

async function typesUsedIn(source: ClassSource): Promise<string[]> {
  const types = new Set<string>();
  await source.scan({
    wantsBytes: mayHaveAnnotations,
    visit: ({ model }) => {
      for (const { annotation } of [...model.annotations.values()].flat())
        for (const { type } of withNested(annotation)) types.add(type);
    },
  });
  return [...types];
}
