import type { SourceView } from '../../language/compilers/source-view.js';
import type { ClassModel } from '../../model/class-model.js';
import type { ClassRoot } from '../../model/place.js';

/** A class as one rule sees it: after the earlier rules, and before the later ones. */
export interface ClassState {
  readonly source: SourceView;
  /** The class with the edits of the rules so far. It has the same member objects as the unedited class of `source`. */
  readonly model: ClassModel;
  /** Where the class is. If this is absent, it is wherever a lookup of its name leads. */
  readonly root?: ClassRoot | undefined;
  /** Another class of the input, as the same rule sees it. */
  readonly stateOf: (other: ClassModel) => ClassState;
}

export function uneditedState(source: SourceView): ClassState {
  return { source, model: source.model, stateOf: (other) => uneditedState(source.viewOf(other)) };
}
