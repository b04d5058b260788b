import { printValue } from '../../../language/syntax/print-annotation.js';
import { containedIn, itemsOf, sameAnnotation, type Annotation } from '../../../model/annotation.js';
import { addTo, cached } from '../../../model/collections.js';

const known = new WeakMap<Annotation, Repetitions>();

/** What a container holds, indexed, so that a thousand rules that each add a repetition do not each compare all. */
export class Repetitions {
  private readonly byValues = new Map<string, Annotation[]>();
  private type: string | undefined;

  private constructor(private container: Annotation) {
    const contained = containedIn(container);
    this.type = contained[0]?.type;
    for (const each of contained) addTo(this.byValues, keyOf(each), each);
  }

  static in(container: Annotation): Repetitions {
    return cached(known, container, () => new Repetitions(container));
  }

  get isEmpty(): boolean {
    return this.byValues.size === 0;
  }

  has(annotation: Annotation): boolean {
    return this.byValues.get(keyOf(annotation))?.some((other) => sameAnnotation(other, annotation)) ?? false;
  }

  /** From now on this describes `extended`, which is the container with one more repetition. */
  moveTo(extended: Annotation, added: Annotation): void {
    // A container that held another type is no container any more.
    if (this.type !== undefined && this.type !== added.type) return;
    this.type = added.type;
    known.delete(this.container);
    this.container = extended;
    known.set(extended, this);
    addTo(this.byValues, keyOf(added), added);
  }
}

/** Equal annotations have equal keys. Nested annotations are left out, since their elements can be in any order. */
function keyOf({ elements }: Annotation): string {
  const plain = elements.flatMap(({ value }) => itemsOf(value)).filter(({ kind }) => kind !== 'annotation');
  return [...new Set(plain.map((value) => printValue(value)))].sort().join();
}
