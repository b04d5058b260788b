// Checks that an index lists the annotations that a class has. Only what every release of Jandex agrees on is compared.
import { keyOf } from './annotation-key.js';
import { isOfComponent, isOnType, memberKinds, ownAnnotations, Since, Target, type IndexedClass } from './model.js';
import type { Instance } from './types.js';

/** Says how the index differs from the class, if it does. */
export function differenceBetween(listed: IndexedClass, actual: IndexedClass, version: number): string | undefined {
  const [inIndex, inClass] = [factsOf(listed, version), factsOf(actual, version)];
  const [lacked, extra] = [firstMissing(inClass, inIndex), firstMissing(inIndex, inClass)];
  if (lacked && lacked === extra) return `has other values for ${lacked}`;
  return lacked ? `lacks ${lacked}` : extra && `has ${extra}, which the class does not`;
}

/** Annotations and defaults. Each key includes the values, and maps to a description such as `@A on B#run`. */
type Facts = Map<string, string>;

function firstMissing(facts: Facts, from: Facts): string | undefined {
  return [...facts].find(([key]) => !from.has(key))?.[1];
}

function factsOf(indexed: IndexedClass, version: number): Facts {
  const facts: Facts = new Map();
  const counts = new Map<string, number>();
  const add = (description: string, details: string): void => {
    const key = `${description} ${withoutLostCharacters(details)}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    facts.set(`${key} ${counts.get(key)}`, description);
  };
  const addAll = (instances: readonly Instance[], declaration: string): void => {
    for (const instance of instances) {
      const { annotation, visible, target, numbers } = instance;
      if (!visible && version < Since.invisibleAnnotations) continue;
      // Older releases keep a type annotation that javac wrongly puts on a compact constructor, and newer ones drop it.
      if (target === Target.plainType && declaration.endsWith('#<init>')) continue;
      const part = isOnType(instance) ? 'a type in ' : target === Target.parameter ? `parameter ${numbers[0]} of ` : '';
      // Jandex 2 counts the outer instance among a constructor's parameter types, and Jandex 3 does not.
      const number = target === Target.parameterType && declaration.endsWith('#<init>') ? 0 : numbers[0];
      add(`@${annotation.type} on ${part}${declaration}`, `${target} ${number} ${visible} ${keyOf(annotation)}`);
    }
  };
  const own = ownAnnotations(indexed).filter((instance) => !isOfComponent(instance));
  addAll(own, indexed.name);
  for (const kind of memberKinds) {
    if (kind === 'components' && version < Since.records) continue;
    for (const { name, annotations, defaultValue } of indexed[kind].sorted) {
      const declaration = `${indexed.name}#${name}`;
      addAll(annotations, declaration);
      if (defaultValue && version >= Since.defaults) add(`the default of ${declaration}`, keyOf(defaultValue));
    }
  }
  return facts;
}

/** Some releases read a class's strings as standard UTF-8, which garbles the zero character and surrogates. */
function withoutLostCharacters(key: string): string {
  return key.replace(/(?:\\u0000|\\ud[89a-f]..|[\ud800-\udfff\ufffd])+/g, '\ufffd');
}
