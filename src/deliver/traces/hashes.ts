// What vouches for the old bytes of an edited file, or has them cached: an SBOM, a checksum, the JDK's AOT cache.
import type { IndexUpdate } from '../../model/change.js';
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

/** The input files that the run replaces. Files that describe one may lie beside it. */
function replacedFiles({ draft: { inputs, patch }, options }: Edit): string[] {
  return options.inPlace ? inputs.flatMap(({ root, file }) => (file && patch.touches(root) ? file.path : [])) : [];
}

function warnOfAotCaches(edit: Edit, notices: Notices): void {
  const { draft, artifact } = edit;
  const isCache = (head: Buffer | undefined): boolean => aotMagic.includes(head?.toString('hex') ?? '');
  const inside = draft.patch.archives
    .flatMap((archive) => artifact.resourcesIn(archive, (name) => name.endsWith('.aot')))
    .filter((file) => isCache(headOf(file, 4)))
    .map(sourceOf);
  const beside = replacedFiles(edit).map((path) => path.replace(/(?:\.\w+)?$/, '.aot'));
  const message =
    'this AOT cache has the classes as they were, and JDK 25 before 25.0.4 uses it although they have changed; make the cache again';
  for (const source of [...inside, ...beside.filter((path) => isCache(headOfFile(path, 4)))])
    notices.warn('stale-index', message, { source });
}

const checksumEndings = ['.md5', '.sha1', '.sha256', '.sha512', '.asc'];

/** This is only a note: the edit works, and a pipeline may well write these files again. */
function noteChecksums(edit: Edit, notices: Notices): void {
  const { draft, artifact } = edit;
  const inside = draft.patch.archives.flatMap(({ parent }) =>
    parent
      ? checksumEndings.flatMap((ending) => artifact.resource(parent.archive, parent.entry.name + ending) ?? [])
      : [],
  );
  const beside = replacedFiles(edit)
    .flatMap((path) => checksumEndings.map((ending) => path + ending))
    .filter((each) => headOfFile(each, 0));
  const files = [...inside.map(sourceOf), ...beside];
  if (files.length)
    notices.note(
      'stale-checksum',
      `${listSome(files, 6)} will not fit the edited file; make ${files.length > 1 ? 'them' : 'it'} again`,
    );
}
