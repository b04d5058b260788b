import { metadataType } from '../language/compilers/kotlin/metadata/header.js';
import { printAnnotation } from '../language/syntax/print-annotation.js';
import { sameAnnotation } from '../model/annotation.js';
import type { StoredAnnotation } from '../model/class-model.js';
import { annotationsEdit, type AnnotationsEdit } from '../model/plan.js';

type List = readonly StoredAnnotation[];

/** An edit with a longer key is unlikely to come again. */
const longestKey = 4096;
/** After so many different edits, the table starts anew. */
const mostEdits = 8192;

/** Lets declarations that are edited alike share one object. Without that, their lists are most of a large plan. */
export class SharedEdits {
  private readonly byKey = new Map<string, AnnotationsEdit>();

  readonly of = (before: List, after: List): AnnotationsEdit => {
    const key = keyOf(before, after);
    const known = key === undefined ? undefined : this.byKey.get(key);
    // The text leaves out some details, such as the bits of a NaN.
    if (known && areSame(known.before, before) && areSame(known.after, after)) return known;
    const edit = annotationsEdit(before, after);
    if (this.byKey.size === mostEdits) this.byKey.clear();
    if (key !== undefined) this.byKey.set(key, edit);
    return edit;
  };
}

/** An annotation that the edit has left alone is the same object in both lists. The key has its index for it. */
function keyOf(before: List, after: List): string | undefined {
  // Kotlin's metadata is long, and differs in every class.
  if (before.some(({ annotation }) => annotation.type === metadataType)) return undefined;
  let key = '';
  for (const stored of before) if ((key += textOf(stored)).length > longestKey) return undefined;
  key += '\n';
  for (const stored of after) {
    const index = before.indexOf(stored);
    if ((key += index < 0 ? textOf(stored) : `${index}\n`).length > longestKey) return undefined;
  }
  return key;
}

function textOf({ annotation, visible, parameter, position }: StoredAnnotation): string {
  return `${printAnnotation(annotation)} ${visible} ${parameter ?? ''} ${position ? JSON.stringify(position) : ''}\n`;
}

function areSame(known: List, list: List): boolean {
  return list.every(({ annotation }, index) =>
    sameAnnotation(annotation, (known[index] as StoredAnnotation).annotation),
  );
}
