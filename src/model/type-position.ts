/**
 * The kinds of `target_type` (JVMS 4.7.20), by the name that selectors give them, with the byte width of each number
 * in their `target_info`. A local variable has any number of (start, length, slot) triples.
 */
export const typeTargets = {
  'type-parameter': [1],
  extends: [],
  implements: [2],
  bound: [1, 1],
  type: [],
  return: [],
  receiver: [],
  throws: [2],
  local: 'ranges',
  resource: 'ranges',
  catch: [2],
  instanceof: [2],
  new: [2],
  'new-ref': [2],
  'method-ref': [2],
  cast: [2, 1],
  'new-argument': [2, 1],
  'call-argument': [2, 1],
  'new-ref-argument': [2, 1],
  'method-ref-argument': [2, 1],
} as const;

export type TypeTarget = keyof typeof typeTargets;

/** `type_path_kind` (JVMS 4.7.20.2). */
export const StepKind = { element: 0, inner: 1, wildcardBound: 2, argument: 3 } as const;

export interface PathStep {
  readonly kind: number;
  readonly index: number;
}

/** Where in a declaration or in code a type annotation stands. */
export interface TypePosition {
  readonly target: TypeTarget;
  readonly numbers: readonly number[];
  readonly path: readonly PathStep[];
  /** Where a stored annotation was found, kept because compilers sometimes put one in the wrong attribute. */
  readonly storage?: { readonly targetType: number; readonly inCode: boolean };
}

export function samePosition(a: TypePosition | undefined, b: TypePosition | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.target === b.target &&
    a.numbers.length === b.numbers.length &&
    a.numbers.every((number, index) => number === b.numbers[index]) &&
    a.path.length === b.path.length &&
    a.path.every((step, index) => step.kind === b.path[index]?.kind && step.index === b.path[index].index)
  );
}
