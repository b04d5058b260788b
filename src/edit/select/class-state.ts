import type { SourceView } from '../../language/compilers/source-view.js';
import type { ClassModel } from '../../model/class-model.js';

/** A class at one moment of a run. */
export interface ClassState {
  readonly source: SourceView;
  /** The class with the edits of the rules so far. It has the same member objects as the unedited class of `source`. */
  readonly model: ClassModel;
  /** Another class of the input at the same moment. */
  readonly stateOf: (other: ClassModel) => ClassState;
}

export function uneditedState(source: SourceView): ClassState {
  return { source, model: source.model, stateOf: (other) => uneditedState(source.viewOf(other)) };
}
