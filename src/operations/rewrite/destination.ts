// Where the result of a rewrite goes.
import { FolderContainer, type ClassContainer, type ZipContainer } from '../../archive/container.js';
import type { Input } from '../../archive/input.js';
import { createJar } from '../../archive/new-jar.js';
import { checkOutput, isSamePlace, writeNewFile, writePatched } from '../../archive/output.js';
import type { Patch } from '../../archive/patch.js';
import { entryNameOf } from '../../model/class-model.js';
import { fail } from '../../model/diagnostic.js';
import type { Job } from '../job.js';
import type { DestinationOptions } from '../options.js';
import type { ClassRewriter } from './class-rewriter.js';
import { buildOverlay, refuse } from './overlay.js';
import { settleSignatures } from './signatures.js';

export class Destination {
  private readonly path: string | undefined;

  constructor(
    private readonly input: Input | undefined,
    private readonly options: DestinationOptions,
    private readonly job: Job,
  ) {
    const { output, inPlace, overlay, dryRun } = options;
    const isFolder = input?.root instanceof FolderContainer;
    const inputPath = isFolder ? input.root.label : input?.file?.path;
    if ([output !== undefined, inPlace, overlay !== undefined].filter(Boolean).length > 1) {
      fail('usage', 'give only one of --output, --in-place and --overlay');
    }
    if (output === '' || overlay === '') fail('usage', 'the path to write to is empty');
    if (inPlace && inputPath === undefined) fail('usage', '--in-place needs an input that is a file or folder');
    this.path = inPlace ? inputPath : (output ?? overlay);
    if (this.path === undefined && isFolder && !dryRun)
      fail('usage', 'the result of a folder cannot be given as bytes; use `output` or `inPlace`');
    if (overlay !== undefined && inputPath !== undefined && isSamePlace(overlay, inputPath)) {
      fail('usage', 'the overlay would overwrite the input', { source: overlay });
    }
    if (this.path !== undefined) checkOutput(this.path, input, isFolder && overlay === undefined);
  }

  /** Makes the last checks, and then writes. */
  async deliver(patch: Patch, rewriter: ClassRewriter): Promise<{ bytes?: Buffer; written?: string }> {
    const { input, path, job } = this;
    const { overlay, dryRun, inPlace, stripSignatures = false } = this.options;
    let newJar: Buffer | undefined;
    if (!input)
      newJar = await createJar(new Map([...rewriter.looseClasses].map(([name, bytes]) => [entryNameOf(name), bytes])));
    else if (overlay === undefined) settleSignatures(patch, stripSignatures, job.notices);
    else {
      const onModule = rewriter.changes.find(({ kind }) => kind === 'module');
      if (onModule) refuse(onModule.source, "the JVM reads a module's descriptor only from the module itself");
      newJar = await buildOverlay(patch, job.notices);
    }
    job.refuseWarningsIfStrict();
    job.checkpoint();
    if (dryRun) return {};

    if (path === undefined) {
      const chunks = newJar
        ? [newJar]
        : Array.from(patch.chunks(input?.root as ZipContainer | ClassContainer), (chunk) => Buffer.from(chunk));
      input?.assertUnchanged();
      return { bytes: Buffer.concat(chunks) };
    }
    let done = 0;
    const checkpoint = (bytes: number): void => job.checkpoint({ phase: 'writing', done: (done += bytes) });
    if (newJar) await writeNewFile(input, path, newJar, checkpoint);
    else if (input) await writePatched(input, patch, path, checkpoint);
    return inPlace && patch.containers.length === 0 ? {} : { written: path };
  }
}
