// After the rules have run, updates the compiler's own description of each edited class, such as Kotlin's metadata.
import { mentions } from '../../classfile/quick-look.js';
import type { ClassEdit, Finished, UpdatedDescription } from '../../language/compilers/compiler.js';
import { metadataType } from '../../language/compilers/kotlin/metadata/header.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import type { ScannedClass } from '../../loading/class-source.js';
import { packageOf, type ClassModel } from '../../model/class-model.js';
import { addTo } from '../../model/collections.js';
import { descriptorOfClass } from '../../model/descriptor.js';
import type { Place } from '../../model/place.js';
import type { Run } from './run.js';
import { afterAllRules } from './timeline.js';

interface Edited {
  readonly scanned: ScannedClass;
  readonly after: ClassModel;
  readonly source: SourceView;
}

const classesBetweenPauses = 64;

/** Most classes are delivered at once. A class whose metadata is tied to other classes waits until all are edited. */
export class Finisher {
  /** A key has several classes where a ZIP stores one name twice. */
  private readonly waiting = new Map<string, Edited[]>();
  private readonly delivered = new Set<string>();
  private readonly relatives = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly deliver: (scanned: ScannedClass, finished: Finished) => void,
  ) {}

  take(scanned: ScannedClass, after: ClassModel, source: SourceView): void {
    const { model: before, place } = scanned;
    const description = updatedDescriptionOf(source);
    if (!description) {
      this.deliver(scanned, { model: after });
      return;
    }
    const relatives = description.relatives({ before, after });
    for (const name of relatives) this.relatives.add(keyOf(placeBeside(place, name)));
    if (relatives.length > 0) addTo(this.waiting, keyOf(place), { scanned, after, source });
    else this.finish({ scanned, after, source });
  }

  async finishWaiting(): Promise<void> {
    const isUnedited = (key: string): boolean => !this.waiting.has(key) && !this.delivered.has(key);
    const unedited = new Set([...this.relatives].filter(isUnedited));
    if (unedited.size > 0) {
      await this.run.source.scan({
        wantsPath: (_, archive, { name }) => unedited.has(keyOf({ archive, entry: name })),
        visit: (scanned) => {
          const { source } = this.run.timeline.subjectOf(scanned.model, scanned.place);
          this.finish({ scanned, after: scanned.model, source });
        },
      });
    }
    for (const [index, edited] of [...this.waiting.values()].flat().entries()) {
      this.finish(edited);
      if (index % classesBetweenPauses === 0) await this.run.source.pause();
    }
  }

  private finish({ scanned, after, source }: Edited): void {
    const { model: before, place } = scanned;
    const declarations = this.run.timeline.declarationsFor(afterAllRules, place);
    const editOf = (name: string): ClassEdit | undefined => {
      const edited = this.waiting.get(keyOf(placeBeside(place, name)))?.at(-1);
      if (edited) return { before: edited.scanned.model, after: edited.after };
      const model = declarations.inputClassNamed(name);
      return model && { before: model, after: model };
    };
    const finished = updatedDescriptionOf(source)?.update({ before, after }, editOf, declarations) ?? { model: after };
    this.delivered.add(keyOf(place));
    if (finished.model !== before) this.deliver(scanned, finished);
  }
}

/** Whether a class with these bytes may have to wait for its relatives. Only kotlinc's classes have any. */
export function mayWait(bytes: Buffer): boolean {
  return mentions(bytes, descriptorOfClass(metadataType));
}

/** The place of another class of the same package. */
export function placeBeside(place: Place, className: string): Place {
  const packageName = packageOf(className);
  const fileName = `${className.slice(packageName ? packageName.length + 1 : 0)}.class`;
  const beside = (path: string): string => path.replace(/[^/\\]*$/, () => fileName);
  return { ...place, entry: beside(place.entry), index: undefined, source: beside(place.source) };
}

function updatedDescriptionOf(source: SourceView): UpdatedDescription | undefined {
  const descriptions = source.compilers().flatMap(({ description }) => description ?? []);
  return descriptions.find((description) => 'update' in description);
}

function keyOf({ archive, entry }: Pick<Place, 'archive' | 'entry'>): string {
  return `${archive} ${entry}`;
}
