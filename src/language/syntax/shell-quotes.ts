/** Ends a message about text that has lost its quotes. The command line, which knows the platform, adds the cure. */
export const removedByShell = 'which a shell strips unless they are protected';
