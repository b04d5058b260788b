import { generatedClassBytes } from '../../classfile/create-class.js';
import { entryNameOf } from '../../model/class-model.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import type { Key } from '../../model/keys.js';
import type { DestinationOptions } from '../../model/options.js';
import type { Plan, PlannedClass } from '../../model/plan.js';
import type { Input } from '../../storage/archive/input.js';
import type { Inputs } from '../../storage/archive/input-list.js';
import { createJar, withManifest } from '../../storage/archive/new-jar.js';
import { checkOutput, writeNewFile, type WriteControl } from '../../storage/archive/output.js';
import { isSameFile } from '../../storage/files/paths.js';
import type { DestinationLimits, Draft } from '../draft.js';
import { checkOfNewJar } from '../verify/file-checks.js';

/**
 * Where the result goes. A destination works in three stages, so that a run is refused as early as possible and
 * `--dry-run` makes every check: `open` before any rule runs, `Delivery` once there is a draft, and `Write` last.
 */
export interface Destination<Value> extends DestinationLimits {
  /** Set if the result is used instead of the input. Otherwise the old values stay in use, and cannot be erased. */
  readonly replacesInput?: boolean;
  /** The option that chooses this destination, in the library and the command line. */
  readonly option: Key<Value extends boolean ? 'flag' : 'text'>;
  open(value: Value, inputs: Inputs, options: DestinationOptions): Delivery;
}

/** Fails if the destination cannot express the draft. Otherwise prepares the output, without writing it yet. */
export type Delivery = (draft: Draft, notices: Notices) => Write | Promise<Write>;

export type Write = (control: WriteControl) => Delivered | Promise<Delivered>;

export interface Delivered {
  readonly written?: string;
  readonly bytes?: Uint8Array;
  /** Where each input went, if it was written. */
  readonly outputs?: ReadonlyMap<Input, string>;
}

/** Checks the path for an overlay or agent, which must not replace the input. `what` names the file in messages. */
export function checkNewFile(path: string, inputs: Inputs, what: string): void {
  if (inputs.all.some((input) => input.path !== undefined && isSameFile(path, input.path))) {
    fail('usage', `the ${what} would overwrite the input`, { source: path });
  }
  checkOutput(path, inputs, false);
}

/** A JAR that is built from scratch, and not by patching the input. */
export interface NewJar {
  readonly files: ReadonlyMap<string, Buffer>;
  /** For each file that is a class of the plan, that class. */
  readonly classes?: ReadonlyMap<string, PlannedClass | undefined>;
}

/** Builds a new JAR, and returns the step that writes it atomically. */
export async function newFile(path: string, { files, classes }: NewJar, { inputs }: Draft): Promise<Write> {
  const content = { chunks: [await createJar(files)], check: checkOfNewJar(path, files, classes) };
  return async (control) => {
    await writeNewFile(inputs, path, content, control);
    return { written: path };
  };
}

/** The result of a run that has no input. */
export function jarOfGenerated({ generated }: Plan): NewJar {
  const classes = new Map(generated.map((each) => [entryNameOf(each.model.name), each]));
  const files = new Map([...classes].map(([name, { model }]) => [name, generatedClassBytes(model)]));
  return { files: withManifest(files), classes };
}
