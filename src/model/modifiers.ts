// The modifiers of declarations, as reflection reports them: those that the language implies count.

export const modifiers = [
  'public',
  'protected',
  'private',
  'static',
  'final',
  'abstract',
  'sealed',
  'default',
  'synchronized',
  'native',
  'transient',
  'volatile',
] as const;

export type Modifier = (typeof modifiers)[number];

/** A modifier that a declaration must have, or with `!` must not. */
export type ModifierTest = Modifier | `!${Modifier}`;

export const modifierTests: readonly ModifierTest[] = modifiers.flatMap((each) => [each, `!${each}` as const]);
