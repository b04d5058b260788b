// Micronaut reads annotations at compile time and generates classes. At run time it reads only those classes.
import { Meta } from '../../../language/resolve/types/builtins.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { canSee, loaderOf } from '../../../loading/loaders.js';
import { rootAround } from '../../../loading/roots.js';
import { lastNameOf } from '../../../model/class-model.js';
import { groupBy, once } from '../../../model/collections.js';
import { arriving, type EditedDeclaration } from '../../../model/plan.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { touchedTypes, type ChangedClass, type ChangedRoot } from '../changed-classes.js';
import { stale, type Framework, type StaleCopy } from '../framework.js';
import { isMetaAnnotated } from '../indexed-classes.js';
import { withMetaTypes } from '../scanners/scanned-types.js';
import { generatedClassesIn, holderOfAnnotation, indexGenerated, type GeneratedIndex } from './generated-classes.js';

const introspected = 'io.micronaut.core.annotation.Introspected';

const compileAgain =
  'Micronaut generated its classes from the old annotations; make the edit in the source, or in a library before the ' +
  'build, and run `mvn clean package` (where only reflection reads the annotation, pass --allow stale-index)';

export const micronaut: Framework = {
  generatesCode: true,
  follow({ artifact, roots }) {
    const all = artifact.places.archives.flatMap(generatedClassesIn);
    const byLoader = [...groupBy(all, (file) => loaderOf(rootAround(file))).values()].map((files) => ({
      files,
      index: once(() => indexGenerated(files, artifact)),
    }));
    return roots.flatMap((root) => {
      const visible = byLoader.filter(({ files: [first] }) => first && canSee(rootAround(first), root));
      return visible.length ? inMicronautBuild(root, visible, artifact) : inPlainLibrary(root, artifact);
    });
  },
};

/** What Micronaut generated for one class loader. */
interface Generated {
  readonly files: readonly Located[];
  readonly index: () => GeneratedIndex;
}

function inMicronautBuild({ classes }: ChangedRoot, generated: readonly Generated[], artifact: Artifact): StaleCopy[] {
  const outdated: { readonly name: string; readonly file: Located }[] = [];
  const unknown: StaleCopy[] = [];
  for (const changed of classes) {
    const declarations = artifact.declarationsAt(changed.place);
    const isAnnotationType = declarations.annotationType(changed.name) !== undefined;
    // A new annotation type needs no code until it is used.
    if (isAnnotationType && changed.isGenerated) continue;
    const [copy] = generated.flatMap(
      ({ files, index }) =>
        (isAnnotationType
          ? holderOfAnnotation(changed.name, files, artifact)
          : holderOfClass(changed, index(), declarations)) ?? [],
    );
    const isProcessed = (type: string): boolean => withMetaTypes(type, declarations).some(generatesCode);
    const added = !copy && canBeBean(changed, declarations) && changed.declarations.flatMap(newTypes).find(isProcessed);
    if (added) unknown.push(...withoutGeneratedCode(changed, added, artifact));
    else if (copy ?? [...touchedTypes(changed.declarations)].some(isProcessed))
      outdated.push({ name: changed.name, file: copy ?? artifact.places.locate(changed.place) });
  }
  return [...(outdated[0] ? stale(outdated[0].file, outdated, compileAgain) : []), ...unknown];
}

/** With no generated code in sight, `@Singleton` may be meant for any framework. Only Micronaut's own types count. */
function inPlainLibrary({ classes }: ChangedRoot, artifact: Artifact): StaleCopy[] {
  return classes.flatMap((changed) => {
    const itself = changed.declarations.find(({ member }) => !member);
    if (!itself?.annotations?.after.some(({ annotation }) => isOfMicronaut(annotation.type))) return [];
    const added = newTypes(itself).find((type) => isOfMicronaut(type) && generatesCode(type));
    return added && canBeBean(changed, artifact.declarationsAt(changed.place))
      ? withoutGeneratedCode(changed, added, artifact)
      : [];
  });
}

function canBeBean({ name }: ChangedClass, declarations: Declarations): boolean {
  return lastNameOf(name) !== 'package-info' && !declarations.annotationType(name);
}

function holderOfClass(changed: ChangedClass, index: GeneratedIndex, declarations: Declarations): Located | undefined {
  const mayBeInherited = (type: string): boolean => isMetaAnnotated(type, Meta.inherited, declarations) ?? true;
  const reachesSubtypes = (declaration: EditedDeclaration): boolean =>
    declaration.member
      ? declaration.member.kind !== 'constructor'
      : [...touchedTypes([declaration])].some(mayBeInherited);
  const ofSubtype = index.inherited.get(changed.name);
  return (
    index.own.get(changed.name) ?? (ofSubtype && changed.declarations.some(reachesSubtypes) ? ofSubtype : undefined)
  );
}

function withoutGeneratedCode(changed: ChangedClass, type: string, artifact: Artifact): StaleCopy[] {
  const isIntrospection = withMetaTypes(type, artifact.declarationsAt(changed.place)).includes(introspected);
  const request = isIntrospection ? introspected : 'io.micronaut.context.annotation.Import';
  const cure =
    `Micronaut acts on @${lastNameOf(type)} only when it compiles, and has generated nothing for this class; add it ` +
    `in the source, or put \`@${request}(classes = ${changed.name.replaceAll('$', '.')}.class)\` on a class of the ` +
    'application, compile that against the edited classes, and pass --allow stale-index here';
  return stale(artifact.places.locate(changed.place), [changed], cure);
}

/** The types that a declaration gains, as opposed to those whose values change. */
function newTypes(declaration: EditedDeclaration): string[] {
  const before = new Set(declaration.annotations?.before.map(({ annotation }) => annotation.type));
  return arriving(declaration)
    .map(({ annotation }) => annotation.type)
    .filter((type) => !before.has(type));
}

function isOfMicronaut(type: string): boolean {
  return type.startsWith('io.micronaut.');
}

/** Apart from `@Introspected`, `core.annotation` has only markers such as `@Nullable`, which make no bean. */
function generatesCode(type: string): boolean {
  if (type.startsWith('io.micronaut.core.annotation.')) return type === introspected;
  return isOfMicronaut(type) || /^(?:jakarta|javax)\.inject\./.test(type);
}
