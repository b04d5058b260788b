// What vouches for the old bytes of an edited file, or has them cached: an SBOM, a checksum, the JDK's AOT cache.
import type { IndexUpdate } from '../../model/change.js';
import { listOf } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import { listSome } from '../../model/suggest.js';
import { headOf, headOfFile } from '../../storage/archive/file-heads.js';
import { sourceOf, type Edit } from '../frameworks/framework.js';
import { updateSboms } from './sbom.js';

/** Call this when the patch is complete. Returns the updates for the report. */
export function followHashes(edit: Edit, notices: Notices): IndexUpdate[] {
  // An overlay and an agent leave every file as it is.
  if (edit.destination.leavesIndexes !== undefined || edit.draft.patch.archives.length === 0) return [];
  const updates = updateSboms(edit, notices);
  warnOfAotCaches(edit, notices);
  noteChecksums(edit, notices);
  return updates;
}

/** The first bytes of an AOT cache. The file is in the byte order of its machine. */
const aotMagic = ['a2ab0bf0', 'f00baba2'];

function warnOfAotCaches({ draft, artifact, options }: Edit, notices: Notices): void {
  const isCache = (head: Buffer | undefined): boolean => aotMagic.includes(head?.toString('hex') ?? '');
  const inside = draft.patch.archives
    .flatMap((archive) => artifact.resourcesIn(archive, (name) => name.endsWith('.aot')))
    .filter((file) => isCache(headOf(file, 4)))
    .map(sourceOf);
  const beside = listOf(options.inPlace ? draft.input?.file?.path.replace(/(?:\.\w+)?$/, '.aot') : undefined);
  const message =
    'this AOT cache has the classes as they were, and JDK 25 before 25.0.4 uses it although they have changed; make the cache again';
  for (const source of [...inside, ...beside.filter((path) => isCache(headOfFile(path, 4)))])
    notices.warn('stale-index', message, { source });
}

const checksumEndings = ['.md5', '.sha1', '.sha256', '.sha512', '.asc'];

/** This is only a note: the edit works, and a pipeline may well write these files again. */
function noteChecksums({ draft: { input, patch }, artifact, options }: Edit, notices: Notices): void {
  const inside = patch.archives.flatMap(({ parent }) =>
    parent
      ? checksumEndings.flatMap((ending) => artifact.resource(parent.archive, parent.entry.name + ending) ?? [])
      : [],
  );
  const path = options.inPlace ? input?.file?.path : undefined;
  const beside =
    path === undefined ? [] : checksumEndings.map((ending) => path + ending).filter((each) => headOfFile(each, 0));
  const files = [...inside.map(sourceOf), ...beside];
  if (files.length)
    notices.note(
      'stale-checksum',
      `${listSome(files, 6)} will not fit the edited file; make ${files.length > 1 ? 'them' : 'it'} again`,
    );
}
