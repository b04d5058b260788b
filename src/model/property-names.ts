// Spring Boot's relaxed binding takes several spellings of a property's name for one:
//
//     app.base-path    app.basePath    app.base_path    APP_BASE_PATH    APP_BASEPATH

/** Equal for the spellings that keep the dots. */
export function canonicalName(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

/** The first of `names` that is another spelling of `name`. */
export function otherSpellingOf(name: string, names: readonly string[]): string | undefined {
  // In the form of an environment variable, a `_` can stand for a dot, a dash or the brackets of an index.
  const isEnvironmentForm = (each: string): boolean => /^[A-Z\d_]+$/.test(each);
  const lettersOf = (each: string): string => canonicalName(each).replace(/[.[\]]/g, '');
  return names.find((other) => {
    const formOf = isEnvironmentForm(name) || isEnvironmentForm(other) ? lettersOf : canonicalName;
    return other !== name && formOf(other) === formOf(name);
  });
}
