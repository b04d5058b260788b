// What every operation shares: its options, its notices, what it opens, and how it ends.
import { setImmediate } from 'node:timers/promises';
import { listOf } from '../model/collections.js';
import { fail, failIfAny, fault, Notices, ReannotateError, type Diagnostic } from '../model/diagnostic.js';
import type { OneOrMore } from '../model/rule.js';
import type { Archive } from '../storage/archive/archive.js';
import { Input } from '../storage/archive/input.js';
import { assertApart, inputPathsIn, withoutRepeats, type Inputs } from '../storage/archive/input-list.js';
import { isPathList } from '../storage/files/path-list.js';
import { warnIfNoClasses } from './no-classes.js';
import type { CommonOptions, InputSource, Progress } from './options.js';
import { withoutValues } from './quiet.js';

const incompleteAnswer: readonly Diagnostic['code'][] = [
  'unverified',
  'nested-skipped',
  'no-classes',
  'damaged-class',
  'damaged-archive',
  'unsupported-archive',
];

export class Job {
  readonly notices = new Notices();
  private readonly opened: { close(): void }[] = [];

  private constructor(private readonly options: CommonOptions) {}

  /** Runs `work`, closes what it opened, and turns whatever it throws into the one error class. */
  static async run<T>(options: CommonOptions, work: (job: Job) => Promise<T>): Promise<T> {
    const job = new Job(options);
    try {
      job.checkpoint();
      return await work(job);
    } catch (error) {
      throw job.failure(error);
    } finally {
      job.close();
    }
  }

  private open(source: InputSource): Input {
    if (typeof source !== 'string' && !(source instanceof Uint8Array))
      fail('usage', 'an input is a path or a Uint8Array');
    return this.own(new Input(source, this.options.nested !== false, this.notices));
  }

  /** For an edit, which must not pass over a nested archive that it cannot open. */
  openWhole(given: OneOrMore<InputSource> | undefined): Inputs {
    const isList = Array.isArray(given) || (typeof given === 'string' && isPathList(given));
    const sources = listOf<InputSource>(given);
    const paths = sources.filter((source) => typeof source === 'string');
    if (isList && (paths.length === 0 || paths.length < sources.length))
      fail('usage', 'a list of inputs has one or more paths, and nothing else');
    const all = (isList ? withoutRepeats(paths.flatMap(inputPathsIn)) : sources).map((source) => this.open(source));
    assertApart(all);
    const advice = '--no-nested leaves nested archives as they are';
    failIfAny(
      all.flatMap(({ unopened }) => unopened.map((each) => ({ ...each, message: `${each.message}; ${advice}` }))),
    );
    return { all, isList };
  }

  /** For the operations that only read, and can say what they passed over. */
  openLeniently(source: InputSource): Archive {
    if (typeof source === 'string' && isPathList(source))
      fail('usage', 'a list cannot stand here; give one file or folder', { source });
    const root = this.openPassingOver(source);
    warnIfNoClasses([root], this.notices);
    return root;
  }

  /** Like `openLeniently`, but a path may be a list such as `lib/*`. */
  openListLeniently(source: InputSource): Archive[] {
    const roots = (typeof source === 'string' ? inputPathsIn(source) : [source]).map((each) =>
      this.openPassingOver(each),
    );
    warnIfNoClasses(roots, this.notices);
    return roots;
  }

  private openPassingOver(source: InputSource): Archive {
    const input = this.open(source);
    for (const { code, message, source: label } of input.unopened)
      this.notices.warn(code, `passed over: ${message}`, { source: label });
    return input.root;
  }

  own<T extends { close(): void }>(resource: T): T {
    this.opened.push(resource);
    return resource;
  }

  /** Throws if the work is to stop. */
  checkpoint(progress?: Progress): void {
    const { signal, onProgress } = this.options;
    if (progress) onProgress?.(progress);
    if (signal?.aborted) fail('aborted', 'stopped before anything was written', {}, { cause: signal.reason });
  }

  /** Lets signal handlers and timers run between two long stretches of work. */
  async pause(): Promise<void> {
    await setImmediate();
    this.checkpoint();
  }

  refuseWarningsIfStrict(alsoAllowed: readonly string[] = []): void {
    if (this.options.strict) this.notices.refuseWarnings([...listOf(this.options.allow), ...alsoAllowed]);
  }

  /** A count or an empty answer proves nothing if a part of the input or a type could not be read. */
  refuseIncompleteAnswer(): void {
    const allowed = listOf(this.options.allow);
    const doubt = this.notices.all.find(
      ({ severity, code }) => severity === 'warning' && incompleteAnswer.includes(code) && !allowed.includes(code),
    );
    if (doubt)
      fail('uncertain-count', `the warnings leave the result in doubt; --allow ${doubt.code} accepts it as it is`);
  }

  /** The warnings and notes, as the caller gets them. */
  get diagnostics(): Diagnostic[] {
    return this.forCaller(this.notices.all);
  }

  private forCaller(diagnostics: Diagnostic[]): Diagnostic[] {
    return this.options.quiet ? diagnostics.map(withoutValues) : diagnostics;
  }

  private failure(error: unknown): ReannotateError {
    if (error instanceof ReannotateError) {
      const diagnostics = this.forCaller([...this.notices.all, ...error.diagnostics]);
      return new ReannotateError(error.code, diagnostics, { cause: error.cause });
    }
    const message = `unexpected ${error instanceof Error ? `${error.name}: ${error.message}` : String(error)}`;
    return new ReannotateError('internal', [fault('internal', message)], { cause: error });
  }

  close(): void {
    for (const resource of this.opened.splice(0)) resource.close();
  }
}
