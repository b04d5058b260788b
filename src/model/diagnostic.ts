/** Later releases may add codes, and never change one's meaning. docs/reference/errors.md explains each. */
export type ErrorCode =
  | 'no-match'
  | 'unexpected-count'
  | 'uncertain-count'
  | 'usage'
  | 'syntax'
  | 'bad-rules'
  | 'undefined-variable'
  | 'ambiguous-name'
  | 'unknown-type'
  | 'unknown-element'
  | 'missing-element'
  | 'unknown-constant'
  | 'wrong-type'
  | 'out-of-range'
  | 'duplicate'
  | 'not-applicable'
  | 'source-retention'
  | 'bad-declaration'
  | 'unsupported'
  | 'class-exists'
  | 'unknown-parameters'
  | 'class-file-limit'
  | 'damaged-class'
  | 'damaged-archive'
  | 'unsupported-archive'
  | 'limit-exceeded'
  | 'signed-archive'
  | 'overlay-impossible'
  | 'agent-impossible'
  | 'constants-impossible'
  | 'unreadable-input'
  | 'no-maven'
  | 'maven-failed'
  | 'input-changed'
  | 'write-failed'
  | 'strict'
  | 'aborted'
  | 'internal';

const noticeCodes = [
  'not-a-class',
  'not-an-archive',
  'junk-attribute',
  'unverified',
  'classpath-only',
  'unused-selector',
  'unused-variable',
  'unresolved-placeholder',
  'uncertain-copy',
  'source-unknown',
  'split-copies',
  'unshared-declaration',
  'no-rule',
  'retention',
  'nested-skipped',
  'old-uses',
  'class-version-raised',
  'stale-index',
  'stale-code',
  'stale-checksum',
  'launcher-only',
  'not-erased',
  'signatures-stripped',
  'written-over',
  'overlay-module',
  'overlay-unseen',
  'agent-unseen',
  'agent-ambiguous',
  'not-exported',
  'missing-requires',
  'initialiser-wins',
  'no-classes',
  'unknown-group',
] as const;

export type NoticeCode = (typeof noticeCodes)[number];

/** What `--allow` takes. An operation that only reads warns of damage, with the code of its error. */
export const warningCodes: readonly Diagnostic['code'][] = [
  ...noticeCodes,
  'damaged-class',
  'damaged-archive',
  'unsupported-archive',
];

/** Where something stands in text that the user wrote. */
export interface TextLocation {
  /** Absent for text from an argument. */
  readonly file?: string | undefined;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly lineText: string;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly code: ErrorCode | NoticeCode;
  readonly message: string;
  /** The file or archive entry concerned, such as `app.jar!/com/acme/Foo.class`. */
  readonly source?: string | undefined;
  /** The declaration concerned, as a selector. */
  readonly target?: string | undefined;
  readonly location?: TextLocation | undefined;
}

export type Whereabouts = Pick<Diagnostic, 'source' | 'target' | 'location'>;
export type Fault = Diagnostic & { readonly severity: 'error'; readonly code: ErrorCode };

/** The only error that the library throws. */
export class ReannotateError extends Error {
  override readonly name = 'ReannotateError';
  /** The code of the first fault. */
  readonly code: ErrorCode;
  /** Every fault that was found, and the warnings that came before. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(code: ErrorCode, diagnostics: readonly Diagnostic[], options?: ErrorOptions) {
    const faults = diagnostics.filter(({ severity }) => severity === 'error');
    super(faults.map(describe).join('\n'), options);
    this.code = code;
    this.diagnostics = diagnostics;
  }
}

function describe({ location, source, target, message }: Diagnostic): string {
  const place = location?.file && `${location.file}:${location.line}:${location.column}`;
  return [place, source, target, message].filter(Boolean).join(': ');
}

export function fault(code: ErrorCode, message: string, where: Whereabouts = {}): Fault {
  return { severity: 'error', code, message, ...where };
}

export function fail(code: ErrorCode, message: string, where: Whereabouts = {}, options?: ErrorOptions): never {
  throw new ReannotateError(code, [fault(code, message, where)], options);
}

export function failIfAny(faults: readonly Fault[]): void {
  if (faults[0]) throw new ReannotateError(faults[0].code, faults);
}

/** The error diagnostics of a `ReannotateError`. Any other error is thrown again. */
export function faultsOf(error: unknown): Fault[] {
  if (!(error instanceof ReannotateError)) throw error;
  return error.diagnostics.filter((diagnostic): diagnostic is Fault => diagnostic.severity === 'error');
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is ReannotateError {
  return error instanceof ReannotateError && codes.includes(error.code);
}

/** For a file that is only consulted. The scan of the input reports its damage. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'damaged-class', 'damaged-archive', 'unsupported-archive', 'limit-exceeded')) return undefined;
    throw error;
  }
}

/** Runs `work`. If it throws a `ReannotateError`, fills in the source, target and location where the error has none. */
export function within<T>(where: () => Whereabouts, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ReannotateError)) throw error;
    const { source, target, location } = where();
    const diagnostics = error.diagnostics.map((diagnostic) => ({
      ...diagnostic,
      source: diagnostic.source ?? source,
      target: diagnostic.target ?? target,
      location: diagnostic.location ?? location,
    }));
    throw new ReannotateError(error.code, diagnostics, { cause: error.cause });
  }
}

/** Collects warnings and notes, each once. */
export class Notices {
  private readonly byText = new Map<string, Diagnostic>();

  warn(code: Diagnostic['code'], message: string, where: Whereabouts = {}): void {
    this.add({ severity: 'warning', code, message, ...where });
  }

  note(code: Diagnostic['code'], message: string, where: Whereabouts = {}): void {
    this.add({ severity: 'note', code, message, ...where });
  }

  get all(): Diagnostic[] {
    return this.byText.size ? [...this.byText.values()] : [];
  }

  /** Fails if there has been a warning, as `--strict` asks. */
  refuseWarnings(allowed: readonly string[]): void {
    const refused = this.all.filter(({ severity, code }) => severity === 'warning' && !allowed.includes(code));
    if (refused.length === 0) return;
    const warnings = refused.length === 1 ? 'this warning' : `these ${refused.length} warnings`;
    const codes = [...new Set(refused.map(({ code }) => code))].join(', ');
    fail('strict', `--strict makes ${warnings} a failure, unless you allow ${codes}`);
  }

  add(diagnostic: Diagnostic): void {
    const text = describe(diagnostic);
    if (!this.byText.has(text)) this.byText.set(text, diagnostic);
  }
}
