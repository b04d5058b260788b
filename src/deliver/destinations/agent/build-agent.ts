// The agent's JAR: the compiled runtime, the plan as data, and a manifest.
import { isResource } from '../../../loading/resources.js';
import type { Notices } from '../../../model/diagnostic.js';
import { arriving, leaving, type EditedClass, type Plan } from '../../../model/plan.js';
import { listSome } from '../../../model/suggest.js';
import { withManifest } from '../../../storage/archive/new-jar.js';
import { fingerprintOf } from '../../../storage/files/fingerprint.js';
import type { Draft } from '../../draft.js';
import { classEditOf, refuseAgent } from './class-edit.js';
import { encodePlan } from './encode-plan.js';
import { newTypesOf } from './new-types.js';
import { runtimeClasses } from './runtime.js';

const startClass = 'io.github.reannotate.plan1.Start_0000000000000000';
const placeholder = '0'.repeat(16);

export function buildAgent(draft: Draft, notices: Notices): Map<string, Buffer> {
  const constant = draft.plan.changes.find(({ subject }) => subject === 'constant');
  if (constant)
    refuseAgent(constant.source, '--constants changes a string in the code, and an agent changes only annotations');

  const { newTypes, inJar } = newTypesOf(draft);
  const edits = withoutHiddenResources(draft, notices).map((edited) => classEditOf(edited, draft, notices));
  const plan = encodePlan(edits, newTypes);
  warnOfInvisibleEdits(draft.plan, notices);
  const fingerprint = fingerprintOf(plan);
  // The fingerprint is as long as the placeholder, so the class can be renamed by replacing bytes.
  const named = (text: string): string => text.replaceAll(`Start_${placeholder}`, `Start_${fingerprint}`);
  const files = new Map(inJar);
  for (const [name, base64] of Object.entries(runtimeClasses)) {
    files.set(named(name), Buffer.from(named(Buffer.from(base64, 'base64').toString('latin1')), 'latin1'));
  }
  files.set(`META-INF/reannotate/Start_${fingerprint}.plan`, plan);
  const entryPoints = ['Premain-Class', 'Agent-Class', 'Main-Class'].map((name) => `${name}: ${named(startClass)}\r\n`);
  return withManifest(files, { main: [...entryPoints, 'Can-Retransform-Classes: true\r\n'], byFolder: new Map() });
}

/**
 * The runtime knows a class by its name. If only a resource was edited, it would make that edit in the real class of
 * that name, which the rules passed over.
 */
function withoutHiddenResources({ plan, places, lookup, patch }: Draft, notices: Notices): EditedClass[] {
  return plan.edited.filter(({ name, place }) => {
    if (!isResource(places.locate(place), name)) return true;
    const isHidden = lookup.filesFor(name).some((file) => !isResource(file, name) && !patch.replaces(file));
    const message = `the agent leaves out this edit: the file is only a resource, and the JVM loads another ${name}`;
    if (isHidden) notices.warn('agent-unseen', message, { source: place.source });
    return !isHidden;
  });
}

/** An annotation with `CLASS` retention is for tools that read class files, and an agent changes no file. */
function warnOfInvisibleEdits({ edited }: Plan, notices: Notices): void {
  const touched = edited
    .flatMap(({ declarations }) => declarations)
    .flatMap((each) => [...arriving(each), ...leaving(each)]);
  // A type whose retention changes is both visible and invisible here, and needs no warning.
  const seen = new Set(touched.filter(({ visible }) => visible).map(({ annotation }) => annotation.type));
  const unseen = new Set(touched.map(({ annotation }) => annotation.type).filter((type) => !seen.has(type)));
  if (unseen.size === 0) return;
  const types = listSome([...unseen].map((type) => `@${type}`));
  const message = `reflection does not see ${types}, for lack of RUNTIME retention, so only a later agent could see this edit`;
  notices.warn('agent-unseen', message);
}
