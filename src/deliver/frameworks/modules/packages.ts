// Adds the package of a new class to `module-info`, because the JVM loads only the packages that are listed there.
import { exportedPackages, withModulePackages } from '../../../classfile/module-info.js';
import { packageOf } from '../../../model/class-model.js';
import { cached } from '../../../model/collections.js';
import { fail, within, type Whereabouts } from '../../../model/diagnostic.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Entry } from '../../../storage/archive/entry.js';
import type { Draft } from '../../draft.js';
import { remark, sourceOf, type Framework, type Verdict } from '../framework.js';
import { descriptorFilesIn } from './module-graph.js';

export const moduleInfo: Framework = {
  follow: ({ draft }) =>
    [...newClassesByDescriptor(draft).values()].flatMap(({ file, classNames }) => {
      const where = (): Whereabouts => ({ source: sourceOf(file) });
      return within(where, () => admit(classNames, file, draft.patch.read(file)));
    }),
};

/** Spring Boot moves an application's descriptor out of `BOOT-INF/classes`, so none is found for a new class there. */
function newClassesByDescriptor({ plan, places }: Draft): Map<Entry, { file: Located; classNames: string[] }> {
  const found = new Map<Entry, { file: Located; classNames: string[] }>();
  for (const { model, place, replaces } of plan.generated) {
    if (!place || replaces) continue;
    for (const { file, prefix } of descriptorFilesIn(places.archiveAt(place.archive))) {
      if (prefix === place.prefix)
        cached(found, file.entry, () => ({ file, classNames: [] })).classNames.push(model.name);
    }
  }
  return found;
}

function admit(classNames: readonly string[], file: Located, descriptor: Buffer): Verdict[] {
  const unnamed = classNames.find((name) => !packageOf(name));
  if (unnamed) fail('not-applicable', `a module cannot hold ${unnamed}, which has no package`);
  const content = withModulePackages(descriptor, [...new Set(classNames.map(packageOf))]);
  const exported = exportedPackages(descriptor);
  const hidden = classNames.filter((name) => !name.endsWith('.package-info') && !exported.includes(packageOf(name)));
  const notes = hidden.map((name): Verdict => {
    const message = `the module does not export ${packageOf(name)}, so other modules cannot use its types without --add-exports`;
    return remark('note', 'not-exported', message, { source: sourceOf(file) });
  });
  return content ? [{ kind: 'bookkeeping', file, content }, ...notes] : notes;
}
