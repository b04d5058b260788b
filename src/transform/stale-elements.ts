import { elementValue, type Annotation } from '../model/annotation.js';
import type { AnnotationType } from '../resolve/annotation-type.js';
import { unknownElementMessage } from '../resolve/validate.js';
import { failAt, wholeOf, type SourceText } from '../syntax/source-text.js';

/** An element that is not declared is a mistake, unless it is stored somewhere: that is how a stale one is got rid of. */
export class StaleElements {
  private readonly undeclared = new Map<SourceText, string>();
  private readonly stored = new Set<SourceText>();

  note(written: SourceText, name: string, use: Annotation, declared: AnnotationType | undefined): void {
    if (elementValue(use, name)) this.stored.add(written);
    if (declared?.elements.has(name) === false) this.undeclared.set(written, unknownElementMessage(name, declared));
  }

  refuseMistakes(): void {
    for (const [written, message] of this.undeclared) {
      if (!this.stored.has(written)) failAt(wholeOf(written), 'unknown-element', message);
    }
  }
}
