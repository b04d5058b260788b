import type { Draft } from '../archive/draft.js';
import { annotatedClasses, staleGeneratedCode, type Framework, type StaleCopy } from './framework.js';

const generatedCode = /^(.*\/|)([^/$]+)_(?:Bean|ClientProxy)\.class$/;
const buildOutput =
  /(?:^|\/)(?:quarkus\/generated-bytecode\.jar|quarkus-application\.dat|io\/quarkus\/runner\/ApplicationImpl\.class)$/;
const cure = 'Quarkus generated this from the old annotations; edit the classes before the Quarkus build';

export const quarkus: Framework = {
  follow: (draft) => [...staleGeneratedCode(draft, '_', generatedCode, cure), ...inBuiltApplication(draft)],
};

/** The build has read every class of a built application. */
function inBuiltApplication(draft: Draft): StaleCopy[] {
  const container = draft.input?.root;
  const entry = container?.entries.find(({ name }) => name.includes('quarkus') && buildOutput.test(name));
  if (!container || !entry) return [];
  return annotatedClasses(draft).map(({ name }) => ({
    kind: 'stale',
    file: { container, entry },
    className: name,
    cure,
  }));
}
