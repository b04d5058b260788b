// The JVM loads no class of a module from a package that its `module-info` does not list.
import { exportedPackages, withModulePackages } from '../../../classfile/module-info.js';
import { packageOf } from '../../../model/class-model.js';
import { cached } from '../../../model/collections.js';
import { fail, within } from '../../../model/diagnostic.js';
import { withoutRelease } from '../../../model/place.js';
import type { Located } from '../../../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../../../storage/archive/entry.js';
import type { Draft } from '../../draft.js';
import type { Framework, Verdict } from '../framework.js';

export const moduleInfo: Framework = {
  follow: ({ draft }) =>
    [...newClassesByDescriptor(draft).values()].flatMap(({ file, classNames }) => {
      const source = file.archive.labelOf(file.entry);
      return within(
        () => ({ source }),
        () => admit(classNames, file, draft.patch.read(file), source),
      );
    }),
};

/** A multi-release JAR can have a descriptor for each version. Spring Boot moves its own out of `BOOT-INF/classes`. */
function newClassesByDescriptor({ plan, places }: Draft): Map<Entry, { file: Located; classNames: string[] }> {
  const found = new Map<Entry, { file: Located; classNames: string[] }>();
  for (const { model, place, replaces } of plan.generated) {
    if (!place || replaces) continue;
    const archive = places.archiveAt(place.archive);
    const descriptor = `${place.prefix}module-info.class`;
    for (const entry of archive.entries) {
      if (
        !entry.name.includes('module-info.class') ||
        !isClassEntry(entry) ||
        withoutRelease(entry.name) !== descriptor
      )
        continue;
      cached(found, entry, () => ({ file: { archive, entry }, classNames: [] })).classNames.push(model.name);
    }
  }
  return found;
}

function admit(classNames: readonly string[], file: Located, descriptor: Buffer, source: string): Verdict[] {
  const unnamed = classNames.find((name) => !packageOf(name));
  if (unnamed) fail('not-applicable', `a module cannot hold ${unnamed}, which has no package`);
  const content = withModulePackages(descriptor, [...new Set(classNames.map(packageOf))]);
  const exported = exportedPackages(descriptor);
  const hidden = classNames.filter((name) => !name.endsWith('.package-info') && !exported.includes(packageOf(name)));
  const notes = hidden.map((name): Verdict => {
    const message = `the module does not export ${packageOf(name)}, so other modules cannot use its types without --add-exports`;
    return { kind: 'remark', diagnostic: { severity: 'note', code: 'not-exported', message, source } };
  });
  return content ? [{ kind: 'bookkeeping', file, content }, ...notes] : notes;
}
