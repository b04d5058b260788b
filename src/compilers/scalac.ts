// scalac, which keeps annotations in its signatures and TASTy files too.
import type { Compiler } from './compiler.js';

export const scalac: Compiler = {
  appliesTo: (model) =>
    model.attributeNames?.some((name) => name === 'Scala' || name === 'ScalaSig' || name === 'TASTY') ?? false,
  staleCopy: () => ({
    severity: 'warning',
    message:
      "scalac and Scala's reflection read their own copy of annotations, though Java reflection sees this edit; for them, change the source",
  }),
};
