import { failIfAny, fault, type Notices } from '../../model/diagnostic.js';
import { ZipArchive } from '../../storage/archive/archive.js';
import { manifestEntry, signatureEntries, withoutDigests } from '../../storage/archive/manifest.js';
import type { Patch } from '../../storage/archive/patch.js';

/** Refuses to change a signed archive, or strips the signatures of those that change. The JVM verifies no folder. */
export function settleSignatures(patch: Patch, strip: boolean, notices: Notices): void {
  const signed = patch.archives
    .filter((archive) => archive instanceof ZipArchive)
    .map((archive) => ({ archive, files: signatureEntries(archive) }))
    .filter(({ files }) => files.length > 0);
  const advice = 'pass --strip-signatures, and sign the result again if it needs to be';
  failIfAny(
    (strip ? [] : signed).map(({ archive, files: [file] }) =>
      fault(
        'signed-archive',
        `the archive is signed (${file?.name ?? ''}), so a changed class would throw SecurityException; ${advice}`,
        { source: archive.label },
      ),
    ),
  );
  for (const { archive, files } of signed) {
    for (const entry of files) patch.remove({ archive, entry });
    const entry = manifestEntry(archive);
    if (entry) patch.replace({ archive, entry }, withoutDigests(patch.read({ archive, entry })));
    notices.note('signatures-stripped', `removed the signatures: ${files.map(({ name }) => name).join(', ')}`, {
      source: archive.label,
    });
  }
}
