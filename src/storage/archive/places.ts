import { fail } from '../../model/diagnostic.js';
import { releaseOf, type Place } from '../../model/place.js';
import type { Container, Located } from './container.js';

/** Numbers the containers of some inputs, so that the plan can say where a class is without holding an open archive. */
export class Places {
  readonly containers: readonly Container[];
  private readonly numbers: ReadonlyMap<Container, number>;

  constructor(readonly roots: readonly Container[]) {
    this.containers = roots.flatMap((root) => root.withNested());
    this.numbers = new Map(this.containers.map((container, number) => [container, number]));
  }

  numberOf(container: Container): number {
    return this.numbers.get(container) ?? fail('internal', `${container.label} is not part of the input`);
  }

  containerAt(number: number): Container {
    return this.containers[number] ?? fail('internal', `the input has no container ${number}`);
  }

  placeOf({ container, entry }: Located): Place {
    const { name, index } = entry;
    return {
      container: this.numberOf(container),
      release: releaseOf(name),
      entry: name,
      index,
      source: container.labelOf(entry),
    };
  }

  /** The entry need not exist yet. */
  locate(place: Place): Located {
    const container = this.containerAt(place.container);
    const entry = place.index === undefined ? container.find(place.entry) : container.entries[place.index];
    return { container, entry: entry ?? { name: place.entry } };
  }
}
