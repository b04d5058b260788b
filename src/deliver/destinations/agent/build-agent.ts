// The agent's JAR: the compiled runtime, the plan as data, and a manifest.
import type { Notices } from '../../../model/diagnostic.js';
import { withManifest } from '../../../storage/archive/new-jar.js';
import { fingerprintOf } from '../../../storage/files/fingerprint.js';
import type { Draft } from '../../draft.js';
import { classEditOf } from './class-edit.js';
import { encodePlan } from './encode-plan.js';
import { warnOfInvisibleEdits } from './invisible-edits.js';
import { newTypesOf } from './new-types.js';
import { runtimeClasses } from './runtime.js';

const startClass = 'io.github.reannotate.plan1.Start_0000000000000000';
const placeholder = '0'.repeat(16);

export function buildAgent(draft: Draft, notices: Notices): Map<string, Buffer> {
  const { newTypes, inJar } = newTypesOf(draft);
  const plan = encodePlan(
    draft.plan.edited.map((edited) => classEditOf(edited, draft, notices)),
    newTypes,
  );
  warnOfInvisibleEdits(draft.plan, notices);
  const fingerprint = fingerprintOf(plan);
  // The name keeps its length, so it can be replaced in the bytes of the class.
  const named = (text: string): string => text.replaceAll(`Start_${placeholder}`, `Start_${fingerprint}`);
  const files = new Map(inJar);
  for (const [name, base64] of Object.entries(runtimeClasses)) {
    files.set(named(name), Buffer.from(named(Buffer.from(base64, 'base64').toString('latin1')), 'latin1'));
  }
  files.set(`META-INF/reannotate/Start_${fingerprint}.plan`, plan);
  const entryPoints = ['Premain-Class', 'Agent-Class', 'Main-Class'].map((name) => `${name}: ${named(startClass)}\r\n`);
  return withManifest(files, { main: [...entryPoints, 'Can-Retransform-Classes: true\r\n'], byFolder: new Map() });
}
