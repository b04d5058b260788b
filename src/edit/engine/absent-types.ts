// The JVM silently ignores an annotation whose type is missing at run time.
import { mentions } from '../../classfile/quick-look.js';
import { cached } from '../../model/collections.js';
import { descriptorOfClass } from '../../model/descriptor.js';
import { keyOfViewpoint } from '../../model/place.js';
import { arriving, type EditedClass } from '../../model/plan.js';
import { listSome } from '../../model/suggest.js';
import type { Run } from './run.js';
import { afterAllRules } from './timeline.js';

/** Gives one note for the added annotations whose types are only on the class path, and which the input never uses. */
export async function noteAbsentTypes(edited: readonly EditedClass[], run: Run): Promise<void> {
  const { source, timeline, notices } = run;
  const absent = new Map<string, Set<number>>();
  const asked = new Set<string>();
  for (const { place, declarations } of edited) {
    for (const declaration of declarations) {
      const had = (type: string): boolean =>
        declaration.annotations?.before.some(({ annotation }) => annotation.type === type) ?? false;
      for (const { annotation, visible } of arriving(declaration)) {
        const { type } = annotation;
        const question = `${type} from ${keyOfViewpoint(place)}`;
        if (!visible || had(type) || asked.has(question)) continue;
        asked.add(question);
        if (timeline.declarationsFor(afterAllRules, place).finder.find(type)?.isOutOfReach) {
          cached(absent, type, () => new Set<number>()).add(place.archive);
        }
      }
    }
  }
  if (absent.size === 0) return;

  // If an archive already uses a type, the type is there at run time or the application does without it.
  await source.scan({
    wantsPath: (_, archive) => [...absent.values()].some((archives) => archives.has(archive)),
    wantsBytes: (bytes) => [...absent.keys()].some((type) => mentions(bytes, descriptorOfClass(type))),
    visit: ({ model, place }) => {
      for (const [type, archives] of absent) {
        if (model.mentions?.(descriptorOfClass(type))) archives.delete(place.archive);
        if (archives.size === 0) absent.delete(type);
      }
    },
  });
  if (absent.size === 0) return;
  const types = listSome([...absent.keys()].map((type) => `@${type}`));
  const message = `${types} ${absent.size > 1 ? 'are' : 'is'} not in the application that is edited: the JVM ignores the annotation unless that type is there at run time`;
  notices.note('classpath-only', message);
}
