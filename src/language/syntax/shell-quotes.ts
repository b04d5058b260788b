/** Ends a message about text that has lost its quotes. The command line adds how to quote on the user's platform. */
export const removedByShell = 'which a shell strips unless they are protected';
