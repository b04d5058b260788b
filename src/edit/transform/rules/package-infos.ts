// An annotation on a package is stored in its `package-info`, which most packages do not have.
import { Access, newClassModel, packageOf, qualify } from '../../../model/class-model.js';
import { listOf } from '../../../model/collections.js';
import { classRootOf, folderOf, type ClassRoot } from '../../../model/place.js';
import type { Filter } from '../../select/filter.js';
import type { GenerationContext, NewClass } from '../transform.js';

/** Makes a `package-info` for each package that the filter names, if the package has classes but no `package-info`. */
export async function missingPackageInfos(filter: Filter, context: GenerationContext): Promise<NewClass[]> {
  const patterns = [...filter.on, ...(filter.outer?.on ?? [])]
    .filter(({ classes, member }) => !member && classes.text.endsWith('.package-info'))
    .map(({ classes }) => classes);
  if (patterns.length === 0) return [];
  const { layout } = context.source;
  const folders = new Set<string>();
  const rootsByName = new Map<string, ClassRoot[]>();
  await context.source.scan({
    // One class of a folder is enough to tell its package.
    wantsPath: (path, archive) => {
      const folder = `${archive}:${folderOf(path)}`;
      if (folders.has(folder)) return false;
      folders.add(folder);
      return patterns.some((pattern) => pattern.matchesPath(`${folderOf(path)}package-info.class`));
    },
    visit: ({ model: neighbour, place }) => {
      const name = qualify(packageOf(neighbour.name), 'package-info');
      if (!name.includes('.') || !filter.admitsPlace(place) || !patterns.some((pattern) => pattern.matches(name)))
        return;
      const roots = rootsByName.get(name) ?? [];
      const existing = layout.classesNamed(name).map((each) => each.place);
      const holders = [...existing, ...context.rootsOfGenerated(name), ...roots];
      // A package belongs to one class loader, so each application needs its own.
      if (holders.some((holder) => layout.shareLoader(holder, place))) return;
      rootsByName.set(name, [...roots, ...listOf(classRootOf(place, neighbour.name))]);
    },
  });
  const access = Access.interface | Access.abstract | Access.synthetic;
  return [...rootsByName].map(([name, roots]) => ({ model: newClassModel({ name, access }), roots, isImplied: true }));
}
