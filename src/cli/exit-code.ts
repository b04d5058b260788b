/** As with `grep` and `diff`, 1 reports a result, whose meaning depends on the command, and 2 reports an error. */
export const ExitCode = {
  done: 0,
  /** Nothing matched, or a rule matched more or fewer times than it expects. */
  expectedMatchMissing: 1,
  /** `diff` found a difference, or `--dry-run --exit-code` found something to change. */
  differencesFound: 1,
  /** `check` has a finding. */
  problemsFound: 1,
  refusedOrFailed: 2,
} as const;

export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];
