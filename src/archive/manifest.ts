// `META-INF/MANIFEST.MF` and signatures, as the JAR File Specification has them.
import type { Container, Entry } from './container.js';

/**
 * A section of a manifest. Each attribute is kept as written, with its continuation lines and line ends, so that the
 * attributes which an edit keeps are written back byte for byte.
 */
interface Section {
  readonly attributes: readonly string[];
  readonly blankLines: string;
}

export function manifestEntry(container: Container): Entry | undefined {
  return container.entries.find(({ name }) => /^META-INF\/MANIFEST\.MF$/i.test(name));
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

function valueIn(section: Section | undefined, name: string): string | undefined {
  const attribute = section?.attributes.find((text) => text.toLowerCase().startsWith(`${name.toLowerCase()}:`));
  return (
    attribute &&
    Buffer.from(attribute.slice(name.length + 1).replace(/(?:\r\n|\r|\n) /g, ''), 'latin1')
      .toString()
      .trim()
  );
}

export function isMultiRelease(container: Container): boolean {
  const entry = manifestEntry(container);
  return valueIn(entry && sectionsOf(container.read(entry))[0], 'Multi-Release')?.toLowerCase() === 'true';
}

/** Tells whether the package in a folder, such as `com/acme/`, is sealed. */
export function sealingOf(container: Container): (folder: string) => boolean {
  const entry = manifestEntry(container);
  const [main, ...others] = entry ? sectionsOf(container.read(entry)) : [];
  const byName = new Map(others.map((section) => [valueIn(section, 'Name'), section]));
  return (folder) => (valueIn(byName.get(folder), 'Sealed') ?? valueIn(main, 'Sealed'))?.toLowerCase() === 'true';
}

/** The files of an archive's signatures. A `.SF` with no signature block, such as Spring Boot's marker, signs nothing. */
export function signatureEntries(container: Container): Entry[] {
  const files = container.entries.filter(({ name }) =>
    /^META-INF\/(?:[^/]*\.(?:SF|RSA|DSA|EC)|SIG-[^/]*)$/i.test(name),
  );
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
