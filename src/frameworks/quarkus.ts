import { stale, type Edit, type Framework, type StaleCopy } from './framework.js';
import { staleGeneratedCode } from './generated-code.js';

const generatedCode = /^(.*\/|)([^/$]+)_(?:Bean|ClientProxy)\.class$/;
const buildOutput =
  /(?:^|\/)(?:quarkus\/generated-bytecode\.jar|quarkus-application\.dat|io\/quarkus\/runner\/ApplicationImpl\.class)$/;
const cure = 'Quarkus generated this from the old annotations; edit the classes before the Quarkus build';

export const quarkus: Framework = {
  follow: (edit) => [...staleGeneratedCode(edit, '_', generatedCode, cure), ...inBuiltApplication(edit)],
};

/** The build has read every class of a built application. */
function inBuiltApplication({ draft, roots }: Edit): StaleCopy[] {
  const container = draft.input?.root;
  const entry = container?.entries.find(({ name }) => name.includes('quarkus') && buildOutput.test(name));
  if (!container || !entry) return [];
  return roots.flatMap(({ classes }) => stale({ container, entry }, classes, cure));
}
