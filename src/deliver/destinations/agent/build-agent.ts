// The agent's JAR: the compiled runtime, the plan as data, and a manifest.
import { DataWriter } from '../../../classfile/format/data-writer.js';
import type { Notices } from '../../../model/diagnostic.js';
import { arriving, leaving, type Plan } from '../../../model/plan.js';
import { listSome } from '../../../model/suggest.js';
import { withManifest } from '../../../storage/archive/new-jar.js';
import { fingerprintOf } from '../../../storage/files/fingerprint.js';
import type { Draft } from '../../draft.js';
import { refuseAgent } from './class-edit.js';
import { encodePlan } from './encode-plan.js';
import { newTypesOf } from './new-types.js';
import { plannedClassesOf } from './planned-classes.js';
import { runtimeClasses } from './runtime.js';

const startClass = 'io.github.reannotate.start_0000000000000000.Start_0000000000000000';
const placeholder = '0'.repeat(16);

export function buildAgent(draft: Draft, notices: Notices): Map<string, Buffer> {
  const constant = draft.plan.changes.find(({ subject }) => subject === 'constant');
  if (constant)
    refuseAgent(constant.source, '--constants changes a string in the code, and an agent changes only annotations');

  const { newTypes, inJar } = newTypesOf(draft);
  const plan = encodePlan(plannedClassesOf(draft, notices), newTypes, draft.plan.reaches(), notices);
  warnOfInvisibleEdits(draft.plan, notices);
  const fingerprint = fingerprintOf(plan);
  // The fingerprint is as long as the placeholder, so the class can be renamed by replacing bytes.
  const named = (text: string): string => text.replaceAll(`_${placeholder}`, `_${fingerprint}`);
  const files = new Map(inJar);
  for (const [name, bytes] of runtimeFiles())
    files.set(named(name), Buffer.from(named(bytes.toString('latin1')), 'latin1'));
  files.set(`META-INF/reannotate/Start_${fingerprint}.plan`, plan);
  const entryPoints = ['Premain-Class', 'Agent-Class', 'Main-Class'].map((name) => `${name}: ${named(startClass)}\r\n`);
  return withManifest(files, { main: [...entryPoints, 'Can-Retransform-Classes: true\r\n'], byFolder: new Map() });
}

/** The classes that the JVM or the application loads by name are entries. `RuntimeLoader.java` reads the rest from one. */
function runtimeFiles(): Map<string, Buffer> {
  const all = Object.entries(runtimeClasses).map(([path, base64]) => [path, Buffer.from(base64, 'base64')] as const);
  const isEntry = ([path]: (typeof all)[number]): boolean => !/\/plan2\/(?!RuntimeLoader)/.test(path);
  const packed = new DataWriter();
  packed.list(
    all.filter((each) => !isEntry(each)),
    ([path, bytes]) => packed.text(path.replace(/\.class$/, '').replaceAll('/', '.')).bytes(bytes),
  );
  return new Map([...all.filter(isEntry), ['META-INF/reannotate/plan2.classes', packed.finish()]]);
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
