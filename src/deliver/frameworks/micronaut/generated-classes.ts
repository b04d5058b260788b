// The classes that Micronaut's annotation processor writes, and which source class each of them was generated for.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { rootAround } from '../../../loading/roots.js';
import { lastNameOf, packageOf, qualify, type ClassModel } from '../../../model/class-model.js';
import type { Archive, Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';

/**
 * | entry                                | is for                                                 |
 * | ------------------------------------ | ------------------------------------------------------ |
 * | `p/$Car$Definition`                  | the bean `p.Car`; `...$Exec` holds its methods         |
 * | `p/$Car$Intercepted$Definition`      | a proxy of `p.Car`                                     |
 * | `p/$Maker$Car0$Definition`           | a bean that `p.Maker` produces or imports              |
 * | `p/$Car$Introspection`               | `p.Car`                                                |
 * | `p/$com_acme_Car$Introspection`      | `com.acme.Car`, by `@Introspected(classes)` within `p` |
 */
const generatedEntry =
  /(?:^|\/)\$([^/]+?)(?:\$(?:Definition|Intercepted))*\$(?:Definition(?:\$Exec)?|Introspection)\.class$/;

/** The type argument in `AbstractInitializableBeanDefinitionAndReference<Car>`. */
const beanType = /^Lio\/micronaut\/[^<;]*<L([^<;]+)/;

export function generatedClassesIn(archive: Archive): Located[] {
  const candidates = new Set(['$Definition', '$Introspection'].flatMap((text) => archive.entriesNamedWith(text)));
  return [...candidates].filter(({ name }) => generatedEntry.test(name)).map((entry) => ({ archive, entry }));
}

/** Finds a generated class by the name of the class that it is for (`own`), or of a supertype of that (`inherited`). */
export interface GeneratedIndex {
  readonly own: ReadonlyMap<string, Located>;
  readonly inherited: ReadonlyMap<string, Located>;
}

export function indexGenerated(files: readonly Located[], artifact: Artifact): GeneratedIndex {
  const [own, inherited] = [new Map<string, Located>(), new Map<string, Located>()];
  for (const file of files.filter(({ entry }) => !entry.name.endsWith('$Exec.class'))) {
    const place = artifact.places.placeOf(file, rootAround(file).prefix);
    const declarations = artifact.declarationsBeforeEdit(place);
    for (const subject of subjectsOf(file.entry.name, artifact.classAt(place), declarations)) {
      own.set(subject, file);
      for (const supertype of declarations.hierarchyOf(subject).names) inherited.set(supertype, file);
    }
  }
  return { own, inherited };
}

function subjectsOf(entryName: string, model: ClassModel, declarations: Declarations): string[] {
  const [, stem = ''] = generatedEntry.exec(entryName) ?? [];
  const bean = beanType.exec(model.signature ?? '')?.[1]?.replaceAll('/', '.');
  const others = entryName.endsWith('$Introspection.class') ? classesSpelt(stem, declarations) : (bean ?? []);
  return [qualify(packageOf(model.name), stem), others].flat();
}

/** Any underscore in `com_acme_Car` may stand for a dot or for itself. */
function classesSpelt(flatName: string, { finder }: Declarations): string[] {
  const lastNames = new Set([...flatName.matchAll(/_/g)].map(({ index }) => lastNameOf(flatName.slice(index + 1))));
  return [...lastNames]
    .flatMap((lastName) => finder.namesEndingIn(lastName))
    .filter((name) => name.replaceAll('.', '_') === flatName);
}

/** A generated class that uses this annotation or meta-annotation, and so has its name as a constant (JVMS 4.4.7). */
export function holderOfAnnotation(type: string, files: readonly Located[], artifact: Artifact): Located | undefined {
  const name = Buffer.from(type);
  const constant = Buffer.concat([Buffer.of(1, name.length >> 8, name.length & 0xff), name]);
  return files.find((file) => artifact.read(file).includes(constant));
}
