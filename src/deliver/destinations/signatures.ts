import { failIfAny, fault, type Notices } from '../../model/diagnostic.js';
import { ZipContainer } from '../../storage/archive/container.js';
import { manifestEntry, signatureEntries, withoutDigests } from '../../storage/archive/manifest.js';
import type { Patch } from '../../storage/archive/patch.js';

/** Refuses to change a signed archive, or strips the signatures of those that change. The JVM verifies no folder. */
export function settleSignatures(patch: Patch, strip: boolean, notices: Notices): void {
  const signed = patch.containers
    .filter((container) => container instanceof ZipContainer)
    .map((container) => ({ container, files: signatureEntries(container) }))
    .filter(({ files }) => files.length > 0);
  const advice = 'pass --strip-signatures, and sign the result again if it needs to be';
  failIfAny(
    (strip ? [] : signed).map(({ container, files: [file] }) =>
      fault(
        'signed-archive',
        `the archive is signed (${file?.name ?? ''}), so a changed class would throw SecurityException; ${advice}`,
        { source: container.label },
      ),
    ),
  );
  for (const { container, files } of signed) {
    for (const entry of files) patch.remove({ container, entry });
    const entry = manifestEntry(container);
    if (entry) patch.replace({ container, entry }, withoutDigests(patch.read({ container, entry })));
    notices.note('signatures-stripped', `removed the signatures: ${files.map(({ name }) => name).join(', ')}`, {
      source: container.label,
    });
  }
}
