// A folder with one value in each file, as Kubernetes mounts a secret and Spring Boot reads a `configtree:`.
import { isUtf8 } from 'node:buffer';
import { once } from '../../model/collections.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import { FolderArchive } from '../../storage/archive/archive.js';
import type { Entry } from '../../storage/archive/entry.js';
import type { ValueSet } from './value-set.js';

/** The file `db/password` gives `db.password`. A file is read only if a rule uses it, so a key store can lie beside it. */
export function readFolderValues(path: string, notices: Notices): ValueSet {
  const folder = new FolderArchive(path);
  // Kubernetes keeps the real files under `..data`, and links to them from the top.
  const files = folder.entries.filter(({ name }) => !/(?:^|\/)\.\.|\/$/.test(name));
  for (const file of files.filter(({ name }) => /^application(?:-.*)?\.(?:ya?ml|properties)$/.test(name))) {
    const message = 'each file of a folder is one value; to read the values in this file, name it with --properties';
    notices.warn('unused-variable', message, { source: folder.labelOf(file) });
  }
  const read = (file: Entry): string => {
    const bytes = folder.read(file);
    if (!isUtf8(bytes)) fail('unreadable-input', 'this value is not text in UTF-8', { source: folder.labelOf(file) });
    return bytes.toString().replace(/^\ufeff|\r?\n$/g, '');
  };
  return {
    values: new Map(files.map((file) => [file.name.replaceAll('/', '.'), once(() => read(file))])),
    emptyLists: new Set(),
  };
}
