// kotlinc, which describes each class a second time in `@kotlin.Metadata`.
import { elementValue, itemsOf, type Annotation } from '../model/annotation.js';
import type { Outcome } from '../model/change.js';
import type { ClassModel } from '../model/class-model.js';
import { descriptorOfType } from '../model/descriptor.js';
import type { Compiler } from './compiler.js';
import { propertyDoubts } from './kotlin-copies-doubts.js';
import { kotlinCopiesElsewhere, kotlinCopiesIn } from './kotlin-copies.js';
import { relatedClassesOf } from './kotlin-names-class.js';
import { isAddedParameter, kotlinSpellings } from './kotlin-names.js';

export const kotlinc: Compiler = {
  appliesTo: (model) => metadataOf(model) !== undefined,
  replacesJavac: true,
  copiedMembers: kotlinCopiesIn,
  copiesElsewhere: kotlinCopiesElsewhere,
  foreignCopies: { traceSuffix: '.kotlin_module', of: kotlinCopiesElsewhere },
  doubts: propertyDoubts,
  companionsOf: relatedClassesOf,
  sourceSpellings: kotlinSpellings,
  addedParameter: isAddedParameter,
  staleCopy: (before, edits) =>
    concernsMetadata(before, edits)
      ? {
          severity: 'warning',
          message:
            'kotlin-reflect and kotlinc go by @kotlin.Metadata and may miss this edit, though Java reflection sees it; to be sure, change the source',
        }
      : undefined,
};

function metadataOf(model: ClassModel): Annotation | undefined {
  return model.annotations.get(undefined)?.find(({ annotation }) => annotation.type === 'kotlin.Metadata')?.annotation;
}

/**
 * The metadata holds type annotations, from 2.4 on all others too, and a flag for whether a declaration has any. The
 * types that it holds are among the strings of `d2`.
 */
function concernsMetadata(before: ClassModel, edits: readonly Outcome[]): boolean {
  const metadata = metadataOf(before);
  const strings = itemsOf(metadata && elementValue(metadata, 'd2')).flatMap((item) =>
    item.kind === 'string' ? item.value : [],
  );
  return edits.some(
    ({ old, site }) => !old || site.position !== undefined || strings.includes(descriptorOfType(old.type)),
  );
}
