// A CycloneDX SBOM has the hashes of the libraries in its archive. We replace them as text, so all else keeps its bytes.
import type { IndexUpdate } from '../../model/change.js';
import { cached } from '../../model/collections.js';
import { unlessDamaged, type Notices } from '../../model/diagnostic.js';
import { listSome } from '../../model/suggest.js';
import { ZipArchive } from '../../storage/archive/archive.js';
import { mainAttribute } from '../../storage/archive/manifest.js';
import type { Patch } from '../../storage/archive/patch.js';
import { chunksOf } from '../../storage/files/byte-source.js';
import { canDigest, digestsOf } from '../../storage/files/fingerprint.js';
import { sourceOf, type Edit } from '../frameworks/framework.js';

const sbomName = /(?:(?:^|\/)sbom\/[^/]*|(?:cdx|cyclonedx|bom)[^/]*)\.(?:json|xml)$/i;

/** An algorithm's name, in JSON or in XML. */
const algorithmName = /\balg"?\s*[:=]\s*["']([\w-]+)/g;

export function updateSboms({ draft: { patch }, artifact, options }: Edit, notices: Notices): IndexUpdate[] {
  // An inner archive comes first, because the update of its own SBOM changes its hash.
  return artifact.places.archives.toReversed().flatMap((archive) => {
    const inside = patch.touches(archive) ? archive.withNested().slice(1) : [];
    const libraries = inside.filter((each) => each instanceof ZipArchive).filter((each) => patch.touches(each));
    if (libraries.length === 0) return [];
    const location = archive instanceof ZipArchive ? mainAttribute(archive, 'Sbom-Location') : undefined;
    return artifact
      .resourcesIn(archive, (name) => name === location || sbomName.test(name))
      .flatMap((file) => {
        const text = unlessDamaged(() => artifact.read(file))?.toString('latin1') ?? '';
        if (!/cyclonedx/i.test(text)) return [];
        const source = sourceOf(file);
        const algorithms = [...new Set([...text.matchAll(algorithmName)].map(([, name = '']) => name))];
        const { content, names, isAmbiguous } = withNewHashes(text, libraries, algorithms.filter(canDigest), patch);
        const warn = (reason: string): [] => {
          notices.warn('stale-index', `this SBOM keeps old hashes of ${listSome(names, 3)}: ${reason}`, { source });
          return [];
        };

        if (names.length === 0) return [];
        if (options.keepIndexes) return warn('--keep-indexes leaves it as it is');
        if (/"signature"\s*:|<(?:\w+:)?Signature\b/.test(text)) return warn('it is signed; make it again');
        if (isAmbiguous) return warn('copies of one library were edited in different ways; make it again');
        if (!algorithms.every(canDigest))
          warn(`we cannot compute ${listSome(algorithms.filter((each) => !canDigest(each)))}`);
        patch.replace(file, Buffer.from(content, 'latin1'));
        return { source, description: `new hashes of ${listSome(names)}` };
      });
  });
}

/** A library is known by its old hashes, so the names of components do not matter. */
function withNewHashes(
  text: string,
  libraries: readonly ZipArchive[],
  algorithms: readonly string[],
  patch: Patch,
): { content: string; names: string[]; isAmbiguous: boolean } {
  const hashes = hashesIn(text);
  const listed = new Set(hashes.map(({ hash }) => hash));
  const successors = new Map<string, string>();
  const names = [];
  let isAmbiguous = false;
  for (const library of libraries) {
    const old = digestsOf(chunksOf(library.source), algorithms);
    if (!old.some((each) => listed.has(each))) continue;
    names.push(library.parent?.entry.name ?? library.label);
    for (const [index, next] of digestsOf(patch.chunks(library), algorithms).entries())
      isAmbiguous ||= cached(successors, old[index] ?? '', () => next) !== next;
  }
  const updated = new Map(hashes.map(({ hash, index }) => [index, successors.get(hash)]));
  return { content: text.replace(hashValue, (old, index: number) => updated.get(index) ?? old), names, isAmbiguous };
}

/** The `content` of a hash in JSON, or the text of an element in XML. The same digits in a URL must stay. */
const hashValue = /(?<="content"\s*:\s*"|>\s*)[0-9a-f]{32,128}(?="|\s*<)/gi;

/** The hashes of components. Those of a component's ancestors and references describe other files, and are left out. */
function hashesIn(text: string): { hash: string; index: number }[] {
  const others =
    /<((?:\w+:)?(?:pedigree|externalReferences))>.*?<\/\1>|"(?:pedigree|externalReferences)"\s*:\s*(?=[[{])/gs;
  const ranges = [...text.matchAll(others)].map(({ 0: found, 1: tag, index }) => ({
    start: index,
    end: tag ? index + found.length : endOfJsonValue(text, index + found.length),
  }));
  return [...text.matchAll(hashValue)]
    .filter(({ index }) => !ranges.some(({ start, end }) => start < index && index < end))
    .map(({ 0: hash, index }) => ({ hash: hash.toLowerCase(), index }));
}

/** `start` is at the bracket that opens a list or an object. */
function endOfJsonValue(text: string, start: number): number {
  const stringOrBracket = /"(?:[^"\\]|\\.)*"|[[\]{}]/g;
  stringOrBracket.lastIndex = start;
  for (let depth = 0, found; (found = stringOrBracket.exec(text)?.[0]);) {
    if (found.length === 1) depth += '[{'.includes(found) ? 1 : -1;
    if (depth === 0) return stringOrBracket.lastIndex;
  }
  return text.length;
}
