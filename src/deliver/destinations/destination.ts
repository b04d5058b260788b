import { generatedClassBytes } from '../../classfile/create-class.js';
import { entryNameOf } from '../../model/class-model.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import type { Key } from '../../model/keys.js';
import type { DestinationOptions } from '../../model/options.js';
import type { Plan, PlannedClass } from '../../model/plan.js';
import type { Input } from '../../storage/archive/input.js';
import { createJar, withManifest } from '../../storage/archive/new-jar.js';
import { checkOutput, writeNewFile, type WriteControl } from '../../storage/archive/output.js';
import { isSameFile } from '../../storage/files/paths.js';
import type { DestinationLimits, Draft } from '../draft.js';
import { checkOfNewJar } from '../verify/file-checks.js';

/**
 * A place that a plan can go. It works in three stages, so that a run is refused as early as it can be, and so that
 * `--dry-run` makes every check: `open` before any rule runs, `Delivery` once there is a draft, `Write` last of all.
 */
export interface Destination<Value> extends DestinationLimits {
  /** Set if its result is used in place of the input. Any other leaves the old values in use, and so cannot erase. */
  readonly replacesInput?: boolean;
  /** Its option, for the library and the command line. */
  readonly option: Key<Value extends boolean ? 'flag' : 'text'>;
  open(value: Value, input: Input | undefined, options: DestinationOptions): Delivery;
}

/** Refuses what this destination cannot carry, and makes what it will write. */
export type Delivery = (draft: Draft, notices: Notices) => Write | Promise<Write>;

export type Write = (control: WriteControl) => Delivered | Promise<Delivered>;

export interface Delivered {
  readonly written?: string;
  readonly bytes?: Uint8Array;
}

/** Refuses a path for a new file that is not the input's result, such as an overlay. `what` names that file. */
export function checkNewFile(path: string, input: Input | undefined, what: string): void {
  if (input?.path !== undefined && isSameFile(path, input.path)) {
    fail('usage', `the ${what} would overwrite the input`, { source: path });
  }
  checkOutput(path, input, false);
}

/** A JAR that starts from nothing. */
export interface NewJar {
  readonly files: ReadonlyMap<string, Buffer>;
  /** Which class of the plan each file is, if it is one. */
  readonly classes?: ReadonlyMap<string, PlannedClass | undefined>;
}

/** Writes one new JAR, whole or not at all. */
export async function newFile(path: string, { files, classes }: NewJar, { input }: Draft): Promise<Write> {
  const content = { chunks: [await createJar(files)], check: checkOfNewJar(path, files, classes) };
  return async (control) => {
    await writeNewFile(input, path, content, control);
    return { written: path };
  };
}

/** The result of a run that has no input. */
export function jarOfGenerated({ generated }: Plan): NewJar {
  const classes = new Map(generated.map((each) => [entryNameOf(each.model.name), each]));
  const files = new Map([...classes].map(([name, { model }]) => [name, generatedClassBytes(model)]));
  return { files: withManifest(files), classes };
}
