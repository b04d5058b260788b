// Spring Boot extracts an entry into the first layer of `layers.idx` that lists it or a folder above it, and fails on an
// entry that none lists.
import type { Framework } from '../framework.js';

export const springLayers: Framework = {
  follow: ({ draft: { patch } }) =>
    patch.archives.flatMap((archive) => {
      const added = [...patch.addedTo(archive).keys()];
      const entry = added.length > 0 && (archive.find('BOOT-INF/layers.idx') ?? archive.find('WEB-INF/layers.idx'));
      if (!entry) return [];
      const file = { archive, entry };
      const before = patch.read(file).toString();
      const after = added.reduce(withEntry, before);
      return after === before ? [] : { kind: 'bookkeeping', file, content: Buffer.from(after) };
    }),
};

/** Lists a new entry after the path with the longest common prefix, which puts it in the layer of its neighbours. */
function withEntry(index: string, name: string): string {
  const lines = index.split(/(?<=\n)/);
  const listed = lines.map((line) => /^ {2}- "(.*)"/.exec(line)?.[1]);
  if (listed.some((path) => path === name || (path?.endsWith('/') && name.startsWith(path)))) return index;
  const sharedLength = (path = ''): number => path.split('').findIndex((character, at) => character !== name[at]);
  const nearest = listed.reduce(
    (best, path, at) => (path && sharedLength(path) >= sharedLength(listed[best]) ? at : best),
    lines.length - 1,
  );
  const [before, after] = [lines.slice(0, nearest + 1).join(''), lines.slice(nearest + 1).join('')];
  return `${before.replace(/(?<!\n)$/, '\n')}  - "${name}"\n${after}`;
}
