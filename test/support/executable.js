import { buildExecutables, executableOf, hostPlatform, isUpToDate } from '../../scripts/executable.js';

/** The executable for this platform, built again if a source has changed. */
export async function builtExecutable() {
  if (!isUpToDate(hostPlatform)) await buildExecutables([hostPlatform]);
  return executableOf(hostPlatform);
}
