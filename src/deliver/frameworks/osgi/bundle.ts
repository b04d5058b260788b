// What a bundle's manifest says about the classes that it can load (OSGi Core, chapter 3).
import { bundleRoots, namesInHeader } from '../../../loading/bundle-class-path.js';
import { isOnApplicationClassPath } from '../../../loading/loaders.js';
import type { Root } from '../../../loading/roots.js';
import { unlessDamaged } from '../../../model/diagnostic.js';
import type { Located } from '../../../storage/archive/archive.js';
import { mainAttributesOf } from '../../../storage/archive/manifest.js';
import type { Artifact } from '../artifact.js';

export interface Bundle {
  readonly name: string;
  readonly manifest: Located;
  /** The folder that holds the bundle's `META-INF`. */
  readonly top: string;
  /** The folders and JARs of its `Bundle-ClassPath`. */
  readonly roots: readonly Root[];
  readonly header: (name: string) => string | undefined;
}

/** The bundle whose class loader loads the classes of a root. For an embedded JAR, that is the bundle around it. */
export function bundleOf(root: Root, artifact: Artifact): Bundle | undefined {
  const { parent } = root.archive;
  const outer = parent && bundleAt({ archive: parent.archive, prefix: '' }, artifact);
  if (outer?.roots.some(({ archive }) => archive === root.archive)) return outer;
  return parent && isOnApplicationClassPath(root) ? undefined : bundleAt(root, artifact);
}

function bundleAt(root: Root, artifact: Artifact): Bundle | undefined {
  const manifest = artifact.metaInf(root, 'MANIFEST.MF');
  if (!manifest) return undefined;
  const bytes = unlessDamaged(() => artifact.read(manifest));
  if (!bytes || !/Bundle-SymbolicName/i.test(bytes.toString('latin1'))) return undefined;
  const header = mainAttributesOf(bytes);
  const [name] = namesInHeader(header('Bundle-SymbolicName'));
  const top = manifest.entry.name.slice(0, -'META-INF/MANIFEST.MF'.length);
  const roots = bundleRoots({ archive: root.archive, prefix: top }, header('Bundle-ClassPath'));
  return name ? { name, manifest, top, roots, header } : undefined;
}

export function importsDynamically({ header }: Bundle, packageName: string): boolean {
  return namesInHeader(header('DynamicImport-Package')).some((pattern) =>
    pattern.endsWith('*') ? packageName.startsWith(pattern.slice(0, -1)) : pattern === packageName,
  );
}

/** Whether a header such as `Export-Package` lists this package or bundle. */
export function lists({ header }: Pick<Bundle, 'header'>, headerName: string, name: string): boolean {
  return namesInHeader(header(headerName)).includes(name);
}

/** The manifests for newer Java versions whose `Import-Package` replaces that of the main manifest (3.9.4). */
export function supplementalManifests({ manifest: { archive }, header }: Bundle, artifact: Artifact): Located[] {
  if (header('Multi-Release')?.toLowerCase() !== 'true') return [];
  return artifact
    .resourcesIn(archive, (name) => /^META-INF\/versions\/\d+\/OSGI-INF\/MANIFEST\.MF$/.test(name))
    .filter((file) => mainAttributesOf(artifact.read(file))('Import-Package') !== undefined);
}
