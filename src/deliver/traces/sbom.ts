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
  const changed = new Set(patch.archives);
  // An inner archive comes first, because the update of its own SBOM changes its hash.
  return artifact.places.archives.toReversed().flatMap((archive) => {
    const inside = changed.has(archive) ? archive.withNested().slice(1) : [];
    const libraries = inside.filter((each) => each instanceof ZipArchive).filter((each) => changed.has(each));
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
  const hexadecimal = /\b[0-9a-f]{32,128}\b/gi;
  const listed = new Set(text.match(hexadecimal)?.map((each) => each.toLowerCase()));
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
  return { content: text.replace(hexadecimal, (old) => successors.get(old.toLowerCase()) ?? old), names, isAmbiguous };
}
