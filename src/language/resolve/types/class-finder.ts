import { lastNameOf, type ClassModel } from '../../../model/class-model.js';
import type { Place } from '../../../model/place.js';

export interface FoundClass {
  readonly model: ClassModel;
  readonly origin: 'input' | 'classpath' | 'jdk';
  /** Known for the classes that the input has as files. */
  readonly place?: Place | undefined;
  /** The Java version that the file is for, if it is in a multi-release JAR. */
  readonly release?: number;
  /** Whether the edited class's loader may not see this class, because it is on the class path or in another WAR. */
  readonly isOutOfReach?: boolean | undefined;
}

/** Where declarations come from. This is all that the rules see of the outside. */
export interface ClassFinder {
  /** The first class of this binary name. */
  find(name: string): FoundClass | undefined;
  /** The binary names of the classes whose last name this is, apart from the JDK's. */
  namesEndingIn(lastName: string): string[];
  /** All last names, to suggest from. */
  lastNames(): Iterable<string>;
}

/** A finder that sees `models` first, as part of the input. */
export function withClasses(finder: ClassFinder, models: ReadonlyMap<string, ClassModel>): ClassFinder {
  const ownNamed = (lastName: string): string[] => [...models.keys()].filter((name) => lastNameOf(name) === lastName);
  return {
    find: (name) => {
      const model = models.get(name);
      return model ? { model, origin: 'input' } : finder.find(name);
    },
    namesEndingIn: (lastName) => [...new Set([...ownNamed(lastName), ...finder.namesEndingIn(lastName)])],
    lastNames: () => [...[...models.keys()].map(lastNameOf), ...finder.lastNames()],
  };
}
