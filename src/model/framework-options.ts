export interface FrameworkOptions {
  /** Leaves the copies that frameworks keep as they are, with a warning for each that the edit concerns. */
  readonly keepIndexes?: boolean | undefined;
  /** Makes an edited module require the modules of its new annotations. */
  readonly addRequires?: boolean | undefined;
}
