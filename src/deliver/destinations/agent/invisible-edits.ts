import type { Notices } from '../../../model/diagnostic.js';
import { arriving, leaving, type Plan } from '../../../model/plan.js';
import { listSome } from '../../../model/suggest.js';

/** An annotation with `CLASS` retention is for tools that read class files, and an agent changes no file. */
export function warnOfInvisibleEdits({ edited }: Plan, notices: Notices): void {
  const touched = edited
    .flatMap(({ declarations }) => declarations)
    .flatMap((each) => [...arriving(each), ...leaving(each)]);
  // A type whose retention changes is among both.
  const seen = new Set(touched.filter(({ visible }) => visible).map(({ annotation }) => annotation.type));
  const unseen = new Set(touched.map(({ annotation }) => annotation.type).filter((type) => !seen.has(type)));
  if (unseen.size === 0) return;
  const types = listSome([...unseen].map((type) => `@${type}`));
  notices.warn(
    'agent-unseen',
    `reflection does not see ${types}, for lack of RUNTIME retention, so only a later agent could see this edit`,
  );
}
