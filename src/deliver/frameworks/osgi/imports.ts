// A bundle loads only its own packages and those that it imports. Reflection drops an annotation that it cannot load.
import { namesInHeader } from '../../../loading/bundle-class-path.js';
import { holdsPackageOf, isSameRoot, type Root } from '../../../loading/roots.js';
import { entryNameOf, packageOf } from '../../../model/class-model.js';
import { cached, groupBy } from '../../../model/collections.js';
import type { Located } from '../../../storage/archive/archive.js';
import { mainAttributesOf, withListItems } from '../../../storage/archive/manifest.js';
import type { Artifact } from '../artifact.js';
import type { ChangedClass } from '../changed-classes.js';
import { stale, type Edit, type Framework, type Verdict } from '../framework.js';
import { typesNeededBy, type NeededType } from '../needed-types.js';
import { bundleOf, exportsPackage, importsDynamically, supplementalManifests, type Bundle } from './bundle.js';

/** There is no `check`: sound bundles, such as Guava, leave out the imports of annotations that only tools read. */
export const osgiImports: Framework = {
  follow(edit) {
    if (edit.destination.needsClassPath) return [];
    return changedBundles(edit).flatMap(({ bundle, classes }) => followIn(bundle, classes, edit.artifact));
  },
};

function changedBundles({ roots, artifact }: Edit): { bundle: Bundle; classes: ChangedClass[] }[] {
  const byManifest = new Map<object, { bundle: Bundle; classes: ChangedClass[] }>();
  for (const root of roots) {
    const bundle = bundleOf(root, artifact);
    if (!bundle?.roots.some((each) => isSameRoot(each, root))) continue;
    const changed = cached(byManifest, bundle.manifest.entry, () => ({ bundle, classes: [] }));
    changed.classes = changed.classes.concat(root.classes);
  }
  return [...byManifest.values()];
}

function followIn(bundle: Bundle, classes: readonly ChangedClass[], artifact: Artifact): Verdict[] {
  const generated = classes.filter(({ isGenerated }) => isGenerated);
  const needs = classes.flatMap((each) => typesNeededBy(each, artifact));
  const verdicts: Verdict[] = generated.flatMap((each) => hiddenByImport(each, bundle));
  const toImport: NeededType[][] = [];
  for (const [type, ofType] of groupBy(needs, (need) => need.type)) {
    if (type.startsWith('java.') || generated.some(({ name }) => name === type)) continue;
    const access = accessTo(type, bundle, classes[0] as Root, artifact);
    if (access.needsImport) toImport.push(ofType);
    if (access.obstacle)
      verdicts.push(
        ...stale(
          bundle.manifest,
          ofType.map(({ className }) => ({ name: className })),
          access.obstacle,
        ),
      );
  }
  if (toImport.length === 0) return verdicts;
  const manifests = [bundle.manifest, ...supplementalManifests(bundle, artifact)];
  return [...verdicts, ...manifests.flatMap((file) => addImports(toImport.flat(), file, bundle, artifact))];
}

function imports({ header }: Pick<Bundle, 'header'>, packageName: string): boolean {
  return namesInHeader(header('Import-Package')).includes(packageName);
}

/** How a bundle can come by a type: it has it already, an import helps, or something stands in the way. */
function accessTo(
  type: string,
  bundle: Bundle,
  near: Root,
  artifact: Artifact,
): { needsImport?: true; obstacle?: string } {
  const packageName = packageOf(type);
  if (bundle.roots.some(({ archive, prefix }) => archive.find(prefix + entryNameOf(type)))) return {};
  const home = artifact.homeOf(type, near);
  if (home && bundle.roots.some((root) => isSameRoot(root, home))) return {};
  const provider = home && bundleOf(home, artifact);
  const isNamedIn = (header: string): boolean =>
    !!provider && namesInHeader(bundle.header(header)).includes(provider.name);
  if (isNamedIn('Fragment-Host') || namesInHeader(provider?.header('Fragment-Host')).includes(bundle.name)) return {};
  const isExported = !provider || exportsPackage(provider, packageName);
  if (isNamedIn('Require-Bundle') && isExported) return {};
  if (!packageName) return { obstacle: `OSGi cannot import ${type}, which has no package; put it into this bundle` };
  if (!imports(bundle, packageName) && bundle.roots.some((root) => holdsPackageOf(type, root))) {
    const obstacle = `under OSGi, to import ${type} would hide this bundle's own ${packageName}; put the type into this bundle`;
    return { obstacle };
  }
  // The input is what will run. The class path may only stand in for the bundle that exports the package there.
  if (isExported || !artifact.places.archives.includes(provider.manifest.archive)) return { needsImport: true };
  const obstacle = `under OSGi, ${provider.name} keeps ${type} to itself; add ${packageName} to its Export-Package`;
  return { needsImport: true, obstacle };
}

/** An imported package is looked for only in the bundle that exports it (OSGi Core 3.9.4). */
function hiddenByImport(generated: ChangedClass, bundle: Bundle): Verdict[] {
  const packageName = packageOf(generated.name);
  if (!imports(bundle, packageName) || exportsPackage(bundle, packageName)) return [];
  const cure = `under OSGi, this bundle takes ${packageName} from another; generate the type there, or in another package`;
  return stale(bundle.manifest, [generated], cure);
}

function addImports(needs: readonly NeededType[], file: Located, bundle: Bundle, artifact: Artifact): Verdict[] {
  const manifest = artifact.read(file);
  const header = mainAttributesOf(manifest);
  const missing = [...groupBy(needs, ({ type }) => packageOf(type))].filter(
    ([name]) => !imports({ header }, name) && !importsDynamically(bundle, name),
  );
  if (missing.length === 0) return [];
  const packages = missing.map(([name]) => name).sort();
  // A manifest of OSGi Release 3 can have no directive, so there a dynamic import is the optional one.
  const [name, items] =
    Number(bundle.header('Bundle-ManifestVersion')) >= 2
      ? ['Import-Package', packages.map((each) => `${each};resolution:=optional`)]
      : ['DynamicImport-Package', packages];
  return [
    {
      kind: 'update',
      file,
      content: withListItems(manifest, name, items),
      description: `added ${items.join(', ')} to ${name}`,
      classNames: missing.flatMap(([, ofPackage]) => ofPackage.map(({ className }) => className)),
      advice: 'under OSGi, a bundle cannot load what its manifest does not import',
      repair: `add ${items.join(',')} to ${name}`,
    },
  ];
}
