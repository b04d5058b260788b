// Reads and writes `META-INF/MANIFEST.MF` and finds signature files, following the JAR File Specification.
import { groupBy } from '../../model/collections.js';
import type { Archive } from './archive.js';
import type { Entry } from './entry.js';

/**
 * A section of a manifest. Each attribute is kept as written, with its continuation lines and line ends, so that the
 * attributes which an edit keeps are written back byte for byte.
 */
interface Section {
  readonly attributes: readonly string[];
  readonly blankLines: string;
}

export function manifestEntry(archive: Archive): Entry | undefined {
  return archive.resourcesWhere((name) => /^META-INF\/MANIFEST\.MF$/i.test(name))[0];
}

function sectionsOf(manifest: Buffer): Section[] {
  const sections = [{ attributes: [] as string[], blankLines: '' }];
  for (const line of manifest.toString('latin1').match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? []) {
    const section = sections.at(-1) as (typeof sections)[number];
    if (/^[\r\n]/.test(line)) section.blankLines += line;
    else if (section.blankLines) sections.push({ attributes: [line], blankLines: '' });
    else section.attributes.push((line.startsWith(' ') ? (section.attributes.pop() ?? '') : '') + line);
  }
  return sections;
}

/** If two attributes have the same name, the JVM takes the last. It also ignores a last line without a line end. */
function attributeIn(attributes: readonly string[] | undefined, name: string): string | undefined {
  const start = `${name.toLowerCase()}:`;
  return attributes?.findLast((text) => text.toLowerCase().startsWith(start) && /[\r\n]$/.test(text));
}

function valueIn(attributes: readonly string[] | undefined, name: string): string | undefined {
  const text = attributeIn(attributes, name)
    ?.slice(name.length + 1)
    .replace(/(?:\r\n|\r|\n) /g, '');
  return text && Buffer.from(text, 'latin1').toString().trim();
}

function sectionsIn(archive: Archive): Section[] {
  const entry = manifestEntry(archive);
  return entry ? sectionsOf(archive.read(entry)) : [];
}

export function mainAttribute(archive: Archive, name: string): string | undefined {
  return valueIn(sectionsIn(archive)[0]?.attributes, name);
}

/** Gives a function that looks up an attribute in a manifest's main section. */
export function mainAttributesOf(manifest: Buffer): (name: string) => string | undefined {
  const [main] = sectionsOf(manifest);
  return (name) => valueIn(main?.attributes, name);
}

/** Adds items to a comma-separated main attribute, or adds the attribute. Every existing line stays as it is. */
export function withListItems(manifest: Buffer, name: string, items: readonly string[]): Buffer {
  const text = manifest.toString('latin1');
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\r\n';
  const attributes = sectionsOf(manifest)[0]?.attributes ?? [];
  const [old, value] = [attributeIn(attributes, name), valueIn(attributes, name)];
  // The JVM ignores a last line without a line end. A new attribute goes before that line, so that it stays ignored.
  const before = attributes
    .slice(0, old ? attributes.lastIndexOf(old) + 1 : undefined)
    .filter((each) => /[\r\n]$/.test(each));
  const at = before.join('').length;
  const start = old ? (value && !value.endsWith(',') ? ' ,' : ' ') : `${name}: `;
  const added = Buffer.from(wrapped(start + items.join(','), lineEnd));
  return Buffer.concat([manifest.subarray(0, at), added, manifest.subarray(at)]);
}

/** A line of a manifest holds at most 72 bytes with its line end, and goes on after a space in the next line. */
function wrapped(text: string, lineEnd: string): string {
  let [done, line] = ['', ''];
  for (const character of text) {
    if (Buffer.byteLength(line + character) > 70) {
      done += line + lineEnd;
      line = ' ';
    }
    line += character;
  }
  return done + line + lineEnd;
}

/** The relative URLs of a manifest's `Class-Path`. */
export function classPathUrlsOf(jar: Archive): string[] {
  return mainAttribute(jar, 'Class-Path')?.match(/\S+/g) ?? [];
}

export function isMultiRelease(archive: Archive): boolean {
  return mainAttribute(archive, 'Multi-Release')?.toLowerCase() === 'true';
}

/** Looks up the attributes for a package's folder, such as `com/acme/`. Its own follow the main ones, and so win. */
function packageAttributesOf(archive: Archive): (folder: string) => string[] {
  const [main, ...others] = sectionsIn(archive);
  const byName = groupBy(others, ({ attributes }) => valueIn(attributes, 'Name'));
  return (folder) => [main, ...(byName.get(folder) ?? [])].flatMap((section) => section?.attributes ?? []);
}

/** Gives a function that tells whether the package in a folder is sealed. */
export function sealingOf(archive: Archive): (folder: string) => boolean {
  const attributesOf = packageAttributesOf(archive);
  return (folder) => valueIn(attributesOf(folder), 'Sealed')?.toLowerCase() === 'true';
}

const versionAttributes = ['Specification', 'Implementation'].flatMap((subject) =>
  ['Title', 'Version', 'Vendor'].map((property) => `${subject}-${property}`),
);

/**
 * Looks up the attributes, as written, that `java.lang.Package` reports for the package in a folder. For the folder
 * `''`, they come from the main section alone.
 */
export function versioningOf(archive: Archive): (folder: string) => string[] {
  const attributesOf = packageAttributesOf(archive);
  return (folder) => {
    const attributes = attributesOf(folder);
    return versionAttributes.flatMap((name) => attributeIn(attributes, name)?.replace(/\r\n|\r|\n/g, '\r\n') ?? []);
  };
}

/** The attributes of a new manifest, each as written, with its line end. */
export interface ManifestContent {
  readonly main: readonly string[];
  readonly byFolder: ReadonlyMap<string, readonly string[]>;
}

export function writeManifest({ main, byFolder }: ManifestContent): Buffer {
  const sections = [...byFolder].map(([folder, attributes]) => {
    const name = Buffer.from(wrapped(`Name: ${folder}`, '\r\n'));
    return [name.toString('latin1'), ...attributes];
  });
  const all = [['Manifest-Version: 1.0\r\n', ...main], ...sections];
  return Buffer.from(all.map((attributes) => `${attributes.join('')}\r\n`).join(''), 'latin1');
}

/** The files of a JAR's signatures. A `.SF` with no signature block, such as Spring Boot's marker, signs nothing. */
export function signatureEntries(archive: Archive): Entry[] {
  const files = archive.entriesWhere((name) => /^META-INF\/(?:[^/]*\.(?:SF|RSA|DSA|EC)|SIG-[^/]*)$/i.test(name));
  const baseOf = ({ name }: Entry): string => name.toUpperCase().replace(/\.[^.]*$/, '');
  const isSignatureFile = ({ name }: Entry): boolean => /\.SF$/i.test(name);
  return files.filter((file) =>
    files.some((other) => baseOf(other) === baseOf(file) && isSignatureFile(other) !== isSignatureFile(file)),
  );
}

/** The manifest without its digests, and without the sections that held nothing else. */
export function withoutDigests(manifest: Buffer): Buffer {
  const kept = sectionsOf(manifest).map(({ attributes, blankLines }, index) => {
    const others =
      index === 0 ? attributes : attributes.filter((text) => !/^(?:[\w-]+-Digest|Digest-Algorithms):/i.test(text));
    return others.length < attributes.length && others.length <= 1 ? '' : others.join('') + blankLines;
  });
  return Buffer.from(kept.join(''), 'latin1');
}
