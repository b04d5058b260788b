import { failIfAny, fault, type Notices } from '../../model/diagnostic.js';
import { ZipArchive } from '../../storage/archive/archive.js';
import { manifestEntry, signatureEntries, withoutDigests } from '../../storage/archive/manifest.js';
import type { Patch } from '../../storage/archive/patch.js';

/** Fails if a signed JAR changes, or with `strip` removes its signatures. The JVM does not verify those of a folder. */
export function settleSignatures(patch: Patch, strip: boolean, notices: Notices): void {
  const signed = patch.archives
    .filter((archive) => archive instanceof ZipArchive)
    .map((archive) => ({ archive, files: signatureEntries(archive) }))
    .filter(({ files }) => files.length > 0);
  const advice = 'pass --strip-signatures, and sign the result again if it needs to be';
  const faults = signed.map(({ archive, files: [file] }) => {
    const message = `the archive is signed (${file?.name ?? ''}), so a changed class would throw SecurityException; ${advice}`;
    return fault('signed-archive', message, { source: archive.label });
  });
  if (!strip) failIfAny(faults);
  for (const { archive, files } of signed) {
    for (const entry of files) patch.remove({ archive, entry });
    const entry = manifestEntry(archive);
    if (entry) patch.replace({ archive, entry }, withoutDigests(patch.read({ archive, entry })));
    const names = files.map(({ name }) => name).join(', ');
    notices.note('signatures-stripped', `removed the signatures: ${names}`, { source: archive.label });
  }
}
