// The one pipeline: the engine makes a plan from the rules, frameworks add to it, and a destination delivers it.
import type { Delivered } from '../deliver/destinations/destination.js';
import { assertCanErase, limitsOf, openDestination } from '../deliver/destinations/destinations.js';
import type { Draft } from '../deliver/draft.js';
import { changedClassesOf, rootsOf } from '../deliver/frameworks/changed-classes.js';
import { followPlan, previewInput } from '../deliver/frameworks/frameworks.js';
import { followHashes } from '../deliver/traces/hashes.js';
import { followTraces } from '../deliver/traces/traces.js';
import { checkDraft } from '../deliver/verify/check-draft.js';
import { makePlan, type Request } from '../edit/engine/make-plan.js';
import { generationOf } from '../edit/transform/generate/generate.js';
import { selectionKeys } from '../edit/transform/transform.js';
import type { ListedRule } from '../language/resolve/rule-reader.js';
import type { SourceText } from '../language/syntax/source-text.js';
import type { IndexUpdate, RuleChange } from '../model/change.js';
import { listOf } from '../model/collections.js';
import { fail, failIfAny, type Diagnostic, type Notices } from '../model/diagnostic.js';
import { key, type Keys, type KeysOf } from '../model/keys.js';
import type {
  ClasspathOptions,
  DestinationChoice,
  DestinationOptions,
  FrameworkOptions,
  VariableOptions,
} from '../model/options.js';
import type { RuleReport } from '../model/plan.js';
import type { OneOrMore, Rule, RuleSet, Selection } from '../model/rule.js';
import { readRulesFile, validateRules, type ValidatedRules } from '../rules/rule-set.js';
import { readTextFile } from '../rules/text-file.js';
import { warnOfLostValues } from '../rules/values/lost-values.js';
import { loadVariables, type LoadedVariables } from '../rules/values/variables.js';
import type { Input } from '../storage/archive/input.js';
import type { WriteControl } from '../storage/archive/output.js';
import { pathFrom } from '../storage/files/paths.js';
import { destinationKeys } from './catalogue.js';
import { ClassPathClasses } from './class-path-classes.js';
import { draftPlan } from './draft-plan.js';
import { InputClasses } from './input-classes.js';
import { Job } from './job.js';
import { warnIfNoClasses } from './no-classes.js';
import { assertOptions, classpathKeys, commonKeys } from './option-keys.js';
import type { CommonOptions, InputSource } from './options.js';

/** The keys of `Selection` narrow every rule. */
export interface RewriteOptions
  extends Selection, DestinationOptions, FrameworkOptions, CommonOptions, ClasspathOptions, VariableOptions {
  /** Takes values as written where a declaration cannot be found. */
  readonly unchecked?: boolean | undefined;
  /** Blanks the constants that the edit leaves unused, and warns of the old values that stay. */
  readonly erase?: boolean | undefined;
  /** Makes every rule optional. */
  readonly allowNoMatch?: boolean | undefined;
  /** Fills in `{{.name}}`, `{{@Type.element}}` and variables, also in rules that come from no file. */
  readonly template?: boolean | undefined;
  /** With `agent`: the variables that stay open until the JVM starts. A value that is given now becomes the default. */
  readonly defer?: OneOrMore<string> | undefined;
}

export interface RewriteResult {
  readonly changes: readonly RuleChange[];
  readonly rules: readonly RuleReport[];
  /** The copies that frameworks keep, such as a Jandex index, that were brought in step. */
  readonly updates: readonly IndexUpdate[];
  /** How many class files were changed or made. */
  readonly changedClasses: number;
  /** The path that was written, if one was. For a list that is edited in place, the list of those that changed. */
  readonly written?: string;
  /** The result, if the options named no destination. */
  readonly bytes?: Uint8Array;
  /** For a list of inputs, what became of each. */
  readonly inputs?: readonly InputResult[];
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface InputResult {
  readonly input: string;
  /** Where this input was written, if it was. */
  readonly output?: string;
  /** Whether the rules change something in it, also in a dry run. */
  readonly changed: boolean;
}

const ownKeys: KeysOf<Omit<RewriteOptions, keyof DestinationChoice>> = {
  ...commonKeys,
  ...classpathKeys,
  ...selectionKeys,
  dryRun: key('flag'),
  unchecked: key('flag'),
  erase: key('flag'),
  allowNoMatch: key('flag'),
  stripSignatures: key('flag'),
  keepIndexes: key('flag'),
  addRequires: key('flag'),
  properties: key('paths'),
  profile: key('paths'),
  template: key('flag'),
  defer: key('paths'),
  variables: key('other'),
};
const rewriteKeys: Keys = { ...ownKeys, ...destinationKeys };

/**
 * Runs rules over an input, and writes the whole result or nothing.
 *
 * @param source one input, or a list of paths as in `classpath`; with `undefined`, the result is a new JAR of the generated classes
 * @param rules rule objects, or the path of a rules file
 */
export function rewrite(
  source: OneOrMore<InputSource> | undefined,
  rules: Rule | readonly Rule[] | RuleSet | string,
  options: RewriteOptions = {},
): Promise<RewriteResult> {
  return rewriteUntyped(source, rules, options);
}

/**
 * `rewrite` for the command line, which has no types for what the user typed. Rules are validated either way.
 *
 * @param announce gets the changes just before files are replaced, while the run can still be stopped
 */
export function rewriteUntyped(
  source: OneOrMore<InputSource> | undefined,
  rules: unknown,
  options: RewriteOptions,
  announce?: (changes: readonly RuleChange[]) => Promise<void>,
): Promise<RewriteResult> {
  return Job.run(options, async (job) => {
    const { notices } = job;
    assertOptions(options, rewriteKeys);
    const given = typeof rules === 'string' ? await readRulesFile(rules, notices) : validateRules(rules);
    if (given.rules.length === 0) failIfAny(given.faults);
    const variables = await variablesFor(given, options, notices);
    const request = requestFor(given, options, variables, notices);

    const inputs = job.openWhole(source);
    const archives = inputs.all.map(({ root }) => root);
    for (const input of inputs.all) previewInput(input, notices);
    // An empty folder or JAR is a sensible input for generated classes.
    if (!given.rules.some(generatesFromSource)) warnIfNoClasses(archives, notices);
    const deliver = openDestination(inputs, options);
    const erases = options.erase ?? given.erase;
    if (erases) assertCanErase(options);
    const classes = new InputClasses(
      archives,
      { classpath: [...listOf(options.classpath), ...given.classpath], modulePath: options.modulePath },
      job,
    );

    const classPath = classes.lookup.classPath.isEmpty ? undefined : new ClassPathClasses(classes.lookup, job);
    const ofRules = draftPlan(await makePlan({ ...request, classPath }, classes), inputs.all, classes);
    await checkDraft(ofRules, () => job.pause());

    await job.pause();
    const roots = rootsOf(changedClassesOf(ofRules.plan, classes.places));
    const artifact = classes.artifact(ofRules.plan.generated);
    const edit = { draft: ofRules, artifact, roots, options, destination: limitsOf(options) };
    const { updates, settled } = await followPlan(edit, notices);
    await job.pause();
    const plan = followTraces(edit, settled, rulesWithConstants(given), notices);
    const draft = { ...ofRules, plan };

    if (variables) warnOfLostValues(Object.keys(options.variables ?? {}), variables, notices);

    if (erases) (await import('../deliver/erase/erase.js')).erase(draft, updates, job);
    await job.pause();
    const write = await deliver(draft, notices);
    // The bytes of the libraries are final only now, since the destination may have removed their signatures.
    updates.push(...followHashes(edit, notices));
    job.refuseWarningsIfStrict(given.allow);
    job.checkpoint();
    const { outputs, ...delivered }: Delivered = options.dryRun
      ? {}
      : await write(controlFor(job, () => announce?.(plan.changes)));
    const changedClasses = plan.edited.length + plan.generated.length;
    return {
      changes: plan.changes,
      rules: plan.rules,
      updates,
      changedClasses,
      ...delivered,
      ...(inputs.isList && { inputs: inputs.all.map((input) => resultOf(input, draft, outputs)) }),
      diagnostics: job.diagnostics,
    };
  });
}

function resultOf(input: Input, { patch }: Draft, outputs: Delivered['outputs']): InputResult {
  const output = outputs?.get(input);
  return { input: input.root.label, ...(output !== undefined && { output }), changed: patch.touches(input.root) };
}

function rulesWithConstants({ rules }: ValidatedRules): Set<number> {
  return new Set(rules.filter(({ rule }) => 'constants' in rule && rule.constants).map(({ number }) => number));
}

function generatesFromSource(listed: ListedRule): boolean {
  return listed.kind === 'generate' && generationOf(listed.rule).forEnum === undefined;
}

function controlFor(job: Job, announce: () => Promise<void> | undefined): WriteControl {
  let done = 0;
  return {
    checkpoint: (bytes) => job.checkpoint({ phase: 'writing', done: (done += bytes) }),
    onStaged: async () => {
      await announce();
      job.checkpoint();
    },
    closeFiles: () => job.close(),
    onOverwritten: (source) => {
      const message =
        'this file is mounted, so it was written over and not replaced in one step; it is complete and flushed to disk';
      job.notices.note('written-over', message, { source });
    },
  };
}

/** Undefined where `{{` is plain text. */
async function variablesFor(
  given: ValidatedRules,
  options: RewriteOptions,
  notices: Notices,
): Promise<LoadedVariables | undefined> {
  const deferred = listOf(options.defer);
  if (deferred.length && options.agent === undefined)
    fail('usage', '--defer goes with --agent, which fills the variable in when the JVM starts');
  const hasValues = (options.variables ?? options.properties ?? options.profile) !== undefined;
  const fillsIn = given.isFromFile || options.template === true || hasValues || deferred.length > 0;
  return fillsIn ? loadVariables(options, notices, deferred) : undefined;
}

function requestFor(
  given: ValidatedRules,
  options: RewriteOptions,
  variables: LoadedVariables | undefined,
  notices: Notices,
): Request {
  const narrows = Object.entries(options).some(([name, value]) => value !== undefined && name in selectionKeys);
  const readFile = (path: string, folder: string | undefined): SourceText =>
    readTextFile(folder === undefined ? path : pathFrom(folder, path), notices);
  return {
    ...given,
    selection: narrows ? options : undefined,
    allowNoMatch: options.allowNoMatch ?? false,
    setting: { variables, unchecked: options.unchecked ?? false, notices, readFile },
  };
}
