import { foldersAbove } from '../../model/place.js';
import { writeManifest, type ManifestContent } from './manifest.js';
import { sourceDate } from './patch.js';

/** The time that Gradle gives to reproducible entries: the earliest that is valid in every time zone. */
const fixedDate = new Date(Date.UTC(1980, 1, 1));

const manifestName = 'META-INF/MANIFEST.MF';

/** The files of a new JAR: a manifest, and then the given files, sorted by name. */
export function withManifest(
  files: ReadonlyMap<string, Buffer>,
  { main, byFolder }: ManifestContent = { main: [], byFolder: new Map() },
): Map<string, Buffer> {
  const isMultiRelease = [...files.keys()].some((name) => name.startsWith('META-INF/versions/'));
  const manifest = writeManifest({ main: isMultiRelease ? ['Multi-Release: true\r\n', ...main] : main, byFolder });
  return new Map([[manifestName, manifest], ...[...files].sort(([a], [b]) => (a < b ? -1 : 1))]);
}

/** The result is reproducible: the same files always give the same bytes. */
export async function createJar(files: ReadonlyMap<string, Buffer>): Promise<Buffer> {
  const { default: JSZip } = await import('jszip');
  const zip = new JSZip();
  // We add the folder entries ourselves, because jszip would give its own the current time.
  const options = { date: sourceDate() ?? fixedDate, createFolders: false };
  for (const [name, content] of files) {
    for (const folder of foldersAbove(name)) zip.file(folder, null, { ...options, dir: true });
    zip.file(name, content, options);
  }
  return zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' });
}

/** Whether `createJar` can hold the files. jszip writes no ZIP64, so there must be fewer than 65,535 entries. */
export function fitsNewJar(files: ReadonlyMap<string, Buffer>): boolean {
  const folders = new Set([...files.keys()].flatMap(foldersAbove));
  const manifestEntries = 2;
  return files.size + folders.size + manifestEntries < 0xffff;
}
