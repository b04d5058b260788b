// The public options that the rooms below `operations` read.
import type { OneOrMore } from './rule.js';

export interface ClasspathOptions {
  /** More JARs and folders to find declarations in. Each may be a list with the platform's separator, and may end in `/*`. */
  readonly classpath?: OneOrMore<string> | undefined;
  /** Modules to find declarations in, before `classpath`: JARs, JMODs, exploded modules, or folders of those. */
  readonly modulePath?: OneOrMore<string> | undefined;
}

export interface VariableOptions {
  /** Values for `{{name}}`. Rules that come from no file have variables only with this, `properties` or `template`. */
  readonly variables?: Readonly<Record<string, string | number | bigint | boolean>> | undefined;
  /**
   * Properties, YAML, JSON or `.env` files with more values, or folders with a file for each value. A later one wins over
   * an earlier one, and `variables` over all.
   */
  readonly properties?: OneOrMore<string> | undefined;
  /** The active Spring profiles, which choose among the documents of YAML and properties files. */
  readonly profile?: OneOrMore<string> | undefined;
}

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

export interface FrameworkOptions {
  /** Leaves the copies that frameworks keep as they are, with a warning for each that the edit concerns. */
  readonly keepIndexes?: boolean | undefined;
  /** Makes an edited module require the modules of its new annotations. */
  readonly addRequires?: boolean | undefined;
}
