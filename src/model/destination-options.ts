/** Where the result goes. Give one at most; with none, the result is given as bytes. */
export interface DestinationChoice {
  /** Writes the result here: a file for a file, a new or empty folder for a folder. */
  readonly output?: string | undefined;
  readonly inPlace?: boolean | undefined;
  /** Writes a JAR of only the changed and generated classes here. */
  readonly overlay?: string | undefined;
  /** Writes a Java agent here, which makes the edits in a running JVM. */
  readonly agent?: string | undefined;
}

export interface DestinationOptions extends DestinationChoice {
  /** Does everything but write. It can go with any destination. */
  readonly dryRun?: boolean | undefined;
  /** Removes the signatures of the archives that change, which are refused otherwise. */
  readonly stripSignatures?: boolean | undefined;
}
