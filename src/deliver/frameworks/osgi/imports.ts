// A bundle loads only its own packages and those that it imports. Reflection drops an annotation that it cannot load.
import { holdsPackageOf, isSameRoot, type Root } from '../../../loading/roots.js';
import { entryNameOf, packageOf } from '../../../model/class-model.js';
import { cached, groupBy } from '../../../model/collections.js';
import type { Located } from '../../../storage/archive/archive.js';
import { mainAttributesOf, withListItems } from '../../../storage/archive/manifest.js';
import type { Artifact } from '../artifact.js';
import type { ChangedClass } from '../changed-classes.js';
import { stale, type Edit, type Framework, type Update, type Verdict } from '../framework.js';
import { typesNeededBy, type NeededType } from '../needed-types.js';
import { bundleOf, importsDynamically, lists, supplementalManifests, type Bundle } from './bundle.js';

/** Has no `check`, because working bundles, such as Guava, do not import the annotations that only tools read. */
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
    const users = ofType.map(({ className }) => ({ name: className }));
    if (access.obstacle) verdicts.push(...stale(bundle.manifest, users, access.obstacle));
  }
  if (toImport.length === 0) return verdicts;
  const manifests = [bundle.manifest, ...supplementalManifests(bundle, artifact)];
  return [...verdicts, ...manifests.flatMap((file) => addImports(toImport.flat(), file, bundle, artifact))];
}

/** What a bundle needs in order to load a type. Neither property is set if the bundle can load the type already. */
interface TypeAccess {
  readonly needsImport?: true;
  readonly obstacle?: string;
}

function accessTo(type: string, bundle: Bundle, near: Root, artifact: Artifact): TypeAccess {
  const packageName = packageOf(type);
  if (bundle.roots.some(({ archive, prefix }) => archive.find(prefix + entryNameOf(type)))) return {};
  const home = artifact.homeOf(type, near);
  if (home && bundle.roots.some((root) => isSameRoot(root, home))) return {};
  const provider = home && bundleOf(home, artifact);
  const isHostOf = (host: Bundle, fragment: Bundle): boolean => lists(fragment, 'Fragment-Host', host.name);
  if (provider && (isHostOf(provider, bundle) || isHostOf(bundle, provider))) return {};
  const isExported = !provider || lists(provider, 'Export-Package', packageName);
  if (provider && isExported && lists(bundle, 'Require-Bundle', provider.name)) return {};
  if (!packageName) return { obstacle: `OSGi cannot import ${type}, which has no package; put it into this bundle` };
  if (!lists(bundle, 'Import-Package', packageName) && bundle.roots.some((root) => holdsPackageOf(type, root))) {
    const obstacle = `under OSGi, to import ${type} would hide this bundle's own ${packageName}; put the type into this bundle`;
    return { obstacle };
  }
  // We warn of a missing export only if the provider is in the input. One on the class path may not be what is deployed.
  if (isExported || !artifact.places.archives.includes(provider.manifest.archive)) return { needsImport: true };
  const obstacle = `under OSGi, ${provider.name} keeps ${type} to itself; add ${packageName} to its Export-Package`;
  return { needsImport: true, obstacle };
}

/** OSGi looks for an imported package only in the exporting bundle (Core 3.9.4), and would miss a new class here. */
function hiddenByImport(generated: ChangedClass, bundle: Bundle): Verdict[] {
  const packageName = packageOf(generated.name);
  if (!lists(bundle, 'Import-Package', packageName) || lists(bundle, 'Export-Package', packageName)) return [];
  const cure = `under OSGi, this bundle takes ${packageName} from another; generate the type there, or in another package`;
  return stale(bundle.manifest, [generated], cure);
}

function addImports(needs: readonly NeededType[], file: Located, bundle: Bundle, artifact: Artifact): Update | [] {
  const manifest = artifact.read(file);
  const header = mainAttributesOf(manifest);
  const missing = [...groupBy(needs, ({ type }) => packageOf(type))].filter(
    ([name]) => !lists({ header }, 'Import-Package', name) && !importsDynamically(bundle, name),
  );
  if (missing.length === 0) return [];
  const packages = missing.map(([name]) => name).sort();
  // OSGi Release 3 does not know `resolution:=optional`, so an old manifest gets a dynamic import instead.
  const [name, items] =
    Number(bundle.header('Bundle-ManifestVersion')) >= 2
      ? ['Import-Package', packages.map((each) => `${each};resolution:=optional`)]
      : ['DynamicImport-Package', packages];
  return {
    kind: 'update',
    file,
    content: withListItems(manifest, name, items),
    description: `added ${items.join(', ')} to ${name}`,
    classNames: missing.flatMap(([, ofPackage]) => ofPackage.map(({ className }) => className)),
    advice: 'under OSGi, a bundle cannot load what its manifest does not import',
    repair: `add ${items.join(',')} to ${name}`,
  };
}
