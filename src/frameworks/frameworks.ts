// The table of frameworks, and what is done with their verdicts.
import type { Located } from '../archive/container.js';
import type { Input } from '../archive/input.js';
import type { Patch } from '../archive/patch.js';
import type { IndexUpdate } from '../model/change.js';
import { groupBy } from '../model/collections.js';
import type { Notices } from '../model/diagnostic.js';
import type { Artifact } from './artifact.js';
import { classIndex } from './class-index.js';
import { classScanners } from './class-scanners.js';
import { staleMessage, type Disagreement, type Edit, type Framework, type StaleCopy } from './framework.js';
import { jandex } from './jandex.js';
import { log4jPlugins } from './log4j-plugins.js';
import { mavenPlugin } from './maven-plugin.js';
import { micronaut } from './micronaut.js';
import { moduleInfo } from './module-info.js';
import { moduleRequires } from './module-requires.js';
import { osgiComponents } from './osgi-components.js';
import { osgiImports } from './osgi-imports.js';
import { quarkus } from './quarkus.js';
import { sisu } from './sisu.js';
import { springAot } from './spring-aot.js';
import { springAutoconfigure } from './spring-autoconfigure.js';
import { springComponents } from './spring-components.js';
import { springLayers } from './spring-layers.js';
import { webXml } from './web-xml.js';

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
  // Last, because an index also repeats what the others write into `module-info`.
  jandex,
];

export function previewInput(input: Input, notices: Notices): void {
  for (const { diagnostic } of frameworks.flatMap((framework) => framework.preview?.(input) ?? []))
    notices.add(diagnostic);
}

/**
 * Adds the updates to the draft's patch, and gives them for the report. Each copy that stays stale gets one warning.
 *
 * @param obstacle why no update can be made, if none can
 */
export async function followPlan(edit: Edit, obstacle: string | undefined, notices: Notices): Promise<IndexUpdate[]> {
  const [updates, staleCopies]: [IndexUpdate[], StaleCopy[]] = [[], []];
  for (const framework of edit.roots.length ? frameworks : []) {
    for (const verdict of await framework.follow(edit)) {
      if (verdict.kind === 'remark') notices.add(verdict.diagnostic);
      else if (verdict.kind === 'stale') staleCopies.push(verdict);
      else if (verdict.kind === 'update' && obstacle)
        staleCopies.push({ ...verdict, kind: 'stale', cure: `${verdict.cure} (${obstacle})` });
      else {
        write(verdict.file, verdict.content, edit.draft.patch);
        if (verdict.kind === 'update') updates.push({ source: sourceOf(verdict), description: verdict.description });
      }
    }
  }
  for (const [source, ofFile] of groupBy(staleCopies, sourceOf)) {
    for (const [cure, copies] of groupBy(ofFile, (copy) => copy.cure)) {
      const classes = copies.flatMap(({ classNames }) => classNames);
      notices.warn('stale-index', staleMessage(classes, cure), { source });
    }
  }
  return updates;
}

export async function disagreementsIn(artifact: Artifact): Promise<Disagreement[]> {
  const found = [];
  for (const framework of frameworks) found.push((await framework.check?.(artifact)) ?? []);
  return found.flat();
}

export function sourceOf({ file }: { readonly file: Located }): string {
  return file.container.labelOf(file.entry);
}

function write(file: Located, content: Buffer, patch: Patch): void {
  if (file.container.entries.includes(file.entry)) patch.replace(file, content);
  else patch.add(file.container, file.entry.name, content);
}
