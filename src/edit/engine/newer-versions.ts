// A multi-release JAR can declare an annotation type or enum anew for a later Java. An edit is checked against the version
// for the edited class's own Java, but a later JVM loads that same class with the newer type.
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { Validator } from '../../language/resolve/values/validate.js';
import { cached } from '../../model/collections.js';
import { baseTypeOf, isPrimitive } from '../../model/descriptor.js';
import { withNested } from '../../model/nested-annotation.js';
import { keyOfViewpoint } from '../../model/place.js';
import { arriving, type EditedClass } from '../../model/plan.js';
import type { Run } from './run.js';
import { afterAllRules } from './timeline.js';

/** Warns of each new annotation that does not fit the newest versions of its types. */
export function warnOfNewerVersions(edited: readonly EditedClass[], { source, timeline, notices }: Run): void {
  const byViewpoint = new Map<string, { newest: Declarations; versioned: Map<string, boolean> }>();
  for (const { name, place, declarations } of edited) {
    const { newest, versioned } = cached(byViewpoint, keyOfViewpoint(place), () => ({
      newest: timeline.declarationsFor(afterAllRules, { ...place, release: Number.MAX_SAFE_INTEGER }),
      versioned: new Map<string, boolean>(),
    }));
    const hasNewerVersion = (type: string): boolean =>
      cached(versioned, type, () => {
        const elements = newest.annotationType(type)?.elements.values() ?? [];
        const types = [type, ...[...elements].map((element) => baseTypeOf(element.type))];
        const releaseOf = (each: string): number =>
          isPrimitive(each) || each.startsWith('java.') ? 0 : (newest.finder.find(each)?.release ?? 0);
        return types.some((each) => releaseOf(each) > place.release);
      });
    for (const { annotation } of declarations.flatMap(arriving)) {
      if (!withNested(annotation).some(({ type }) => hasNewerVersion(type))) continue;
      const [violation] = new Validator(newest).annotation(annotation);
      // A later JVM does not load this class at all if the class has a newer version of its own.
      if (!violation || source.layout.classesNamed(name).some((other) => other.place.release > place.release)) continue;
      const message = `a later JVM loads other versions of the types of @${annotation.type}, and there ${violation.message}`;
      notices.warn('unverified', message, { source: place.source });
    }
  }
}
