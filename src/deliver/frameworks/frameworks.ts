// The table of frameworks, and what is done with their verdicts.
import type { IndexUpdate } from '../../model/change.js';
import { groupBy } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Entry } from '../../storage/archive/entry.js';
import type { Input } from '../../storage/archive/input.js';
import type { Patch } from '../../storage/archive/patch.js';
import type { DestinationLimits } from '../draft.js';
import type { Artifact } from './artifact.js';
import { log4jPlugins } from './descriptors/log4j-plugins.js';
import { mavenPlugin } from './descriptors/maven-plugin.js';
import { webXml } from './descriptors/web-xml.js';
import {
  sourceOf,
  staleMessage,
  type Disagreement,
  type Edit,
  type Framework,
  type StaleCopy,
  type Update,
} from './framework.js';
import { jandex } from './jandex/jandex.js';
import { micronaut } from './micronaut/micronaut.js';
import { moduleInfo } from './modules/packages.js';
import { moduleRequires } from './modules/requires.js';
import { classIndex } from './name-indexes/class-index.js';
import { sisu } from './name-indexes/sisu.js';
import { osgiComponents } from './osgi/components.js';
import { osgiImports } from './osgi/imports.js';
import { quarkus } from './quarkus/quarkus.js';
import { classScanners } from './scanners/class-scanners.js';
import { overlayScanners } from './scanners/overlay-scanners.js';
import { unknownReaders } from './scanners/unknown-readers.js';
import { springAot } from './spring/aot.js';
import { springAutoconfigure } from './spring/autoconfigure.js';
import { springComponents } from './spring/components.js';
import { springLayers } from './spring/layers.js';

const frameworks: readonly Framework[] = [
  springComponents,
  springAutoconfigure,
  springAot,
  sisu,
  classIndex,
  micronaut,
  quarkus,
  springLayers,
  moduleInfo,
  moduleRequires,
  osgiImports,
  osgiComponents,
  log4jPlugins,
  mavenPlugin,
  webXml,
  classScanners,
  overlayScanners,
  unknownReaders,
  // Last, because a Jandex index also records the `requires` that `moduleRequires` adds to `module-info`.
  jandex,
];

export function previewInput(input: Input, notices: Notices): void {
  for (const { diagnostic } of frameworks.flatMap((framework) => framework.preview?.(input) ?? []))
    notices.add(diagnostic);
}

/** What the frameworks have dealt with, so that the search for traces passes over it. */
export interface Settled {
  readonly entries: Set<Entry>;
  /** The classes whose generated code has drawn a warning. */
  readonly classNames: Set<string>;
}

/** Adds the updates to the draft's patch, and returns them for the report. Warns of each file that stays stale. */
export async function followPlan(edit: Edit, notices: Notices): Promise<{ updates: IndexUpdate[]; settled: Settled }> {
  const settled: Settled = { entries: new Set(), classNames: new Set() };
  const canUpdate = !edit.options.keepIndexes && edit.destination.leavesIndexes === undefined;
  const [updates, left, covered]: [IndexUpdate[], (StaleCopy | Update)[], Set<string>] = [[], [], new Set()];
  for (const framework of edit.roots.length ? frameworks : []) {
    for (const verdict of await framework.follow(edit)) {
      if (verdict.kind !== 'remark') settled.entries.add(verdict.file.entry);
      const classNames =
        verdict.kind === 'remark' ? verdict.covers : verdict.kind === 'stale' ? verdict.classNames : [];
      if (framework.generatesCode) for (const name of classNames ?? []) settled.classNames.add(name);

      if (verdict.kind === 'remark') {
        notices.add(verdict.diagnostic);
        for (const name of verdict.covers ?? []) covered.add(name);
      } else if (verdict.kind === 'stale' || (verdict.kind === 'update' && !canUpdate)) left.push(verdict);
      else {
        write(verdict.file, verdict.content, edit.draft.patch);
        if (verdict.kind === 'update')
          updates.push({ source: sourceOf(verdict.file), description: verdict.description });
      }
    }
  }
  const unsaid = left.filter(
    ({ kind, classNames }) => kind === 'stale' || classNames.some((name) => !covered.has(name)),
  );
  warnOfStale(unsaid, edit.destination, notices);
  return { updates, settled };
}

export function warnOfStale(
  all: readonly (StaleCopy | Update)[],
  destination: DestinationLimits,
  notices: Notices,
): void {
  for (const [source, ofFile] of groupBy(all, ({ file }) => sourceOf(file))) {
    for (const [advice, copies] of groupBy(ofFile, (copy) => adviceOn(copy, destination))) {
      const classes = copies.flatMap(({ classNames }) => classNames);
      notices.warn('stale-index', staleMessage(classes, advice), { source });
    }
  }
}

/** An overlay or an agent leaves no edited archive in which a file could be repaired. */
function adviceOn({ kind, advice, repair }: StaleCopy | Update, { leavesIndexes }: DestinationLimits): string {
  const rewrite = leavesIndexes && `${leavesIndexes} cannot change that file, so use --output or --in-place`;
  const joined = (...steps: (string | undefined)[]): string => [advice, ...steps].filter(Boolean).join('; ');
  if (kind === 'stale') return repair ? joined(rewrite, repair) : advice;
  return rewrite ? joined(`${rewrite}, which updates it`) : joined('--keep-indexes leaves it as it is', repair);
}

export async function disagreementsIn(artifact: Artifact): Promise<Disagreement[]> {
  const found = [];
  for (const framework of frameworks) found.push((await framework.check?.(artifact)) ?? []);
  return found.flat();
}

function write(file: Located, content: Buffer, patch: Patch): void {
  if (file.entry.index !== undefined || file.archive.find(file.entry.name) === file.entry) patch.replace(file, content);
  else patch.add(file.archive, file.entry.name, content);
}
