export interface FrameworkOptions {
  /** Leaves the copies that frameworks keep as they are, with a warning for each that the edit concerns. */
  readonly keepIndexes?: boolean | undefined;
  /** Makes an edited module require the modules of its new annotations. */
  readonly addRequires?: boolean | undefined;
}

/** What a destination cannot do for the frameworks. */
export interface DestinationLimits {
  /** Set if it carries classes alone, and leaves the input as it is: what to call it, such as `an agent`. */
  readonly leavesIndexes?: string;
  /** Set if it changes classes only as they load, so that whatever reads class files misses the edit. */
  readonly editsLoadedClasses?: boolean;
  /** Set if it goes before the input on a class path. Scanners still find the old classes there, and OSGi has no say. */
  readonly needsClassPath?: boolean;
}
