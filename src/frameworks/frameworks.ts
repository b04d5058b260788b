// The table of frameworks, and what is done with their verdicts.
import type { Draft } from '../archive/draft.js';
import { groupBy } from '../model/collections.js';
import type { Notices } from '../model/diagnostic.js';
import { listSome } from '../model/suggest.js';
import type { Framework, StaleCopy } from './framework.js';
import { jandex } from './jandex.js';
import { micronaut } from './micronaut.js';
import { moduleInfo } from './module-info.js';
import { quarkus } from './quarkus.js';
import { springAot } from './spring-aot.js';
import { springAutoconfigure } from './spring-autoconfigure.js';
import { springComponents } from './spring-components.js';
import { springLayers } from './spring-layers.js';

const frameworks: readonly Framework[] = [
  jandex,
  springComponents,
  springAutoconfigure,
  springAot,
  micronaut,
  quarkus,
  springLayers,
  moduleInfo,
];

/** Adds the updates to the draft's patch. Each copy that stays stale gets one warning. */
export function followPlan(draft: Draft, notices: Notices): void {
  const stale: StaleCopy[] = [];
  for (const framework of frameworks) {
    for (const verdict of framework.follow(draft)) {
      if (verdict.kind === 'update') draft.patch.replace(verdict.file, verdict.content);
      else if (verdict.kind === 'remark') notices.add(verdict.diagnostic);
      else stale.push(verdict);
    }
  }
  for (const [source, ofFile] of groupBy(stale, ({ file }) => file.container.labelOf(file.entry))) {
    for (const [cure, copies] of groupBy(ofFile, (copy) => copy.cure)) {
      const classes = listSome([...new Set(copies.map(({ className }) => className))], 3);
      notices.warn('stale-index', `the edit to ${classes} may have no effect: ${cure}`, { source });
    }
  }
}
