// The one pipeline: read the rules, find their classes, transform them, judge the result, write it.
import { Patch } from '../../archive/patch.js';
import type { RuleChange } from '../../model/change.js';
import { listOf } from '../../model/collections.js';
import { failIfAny, faultsOf, type Diagnostic, type Fault } from '../../model/diagnostic.js';
import type { GenerateRule, OneOrMore, Rule, RuleSet, Selection } from '../../model/rule.js';
import { ClassPath } from '../../resolve/class-path.js';
import { parseImport } from '../../syntax/parse-source.js';
import { RuleReader, type RuleSetting } from '../../transform/rule-reader.js';
import { SiteFilter } from '../../transform/site-filter.js';
import { Job } from '../job.js';
import type { ClasspathOptions, CommonOptions, DestinationOptions, InputSource } from '../options.js';
import { assertOptions, rewriteKeys, selectionKeys } from '../rules/definition.js';
import { readRulesFile, validateRules, type ListedRule } from '../rules/rule-set.js';
import { loadVariables, warnOfUnused } from '../rules/variables.js';
import { ActiveRule, transformFor } from './active-rule.js';
import { ClassRewriter } from './class-rewriter.js';
import { Destination } from './destination.js';
import { createPackageInfos, generate, type GenerationContext } from './generation.js';
import { afterAllRules, RuleChain } from './rule-chain.js';
import { judgeRules, judgeSelection } from './verdicts.js';

/** The keys of `Selection` narrow every rule. */
export interface RewriteOptions extends Selection, DestinationOptions, CommonOptions, ClasspathOptions {
  /** Takes values as written where a declaration cannot be found. */
  readonly unchecked?: boolean | undefined;
  /** Makes every rule optional. */
  readonly allowNoMatch?: boolean | undefined;
  /** Values for `{{name}}`. Rules that come from no file have variables only if this or `properties` is given. */
  readonly variables?: Readonly<Record<string, string | number | bigint | boolean>> | undefined;
  /** Java properties files with more values; a later one wins over an earlier one, and `variables` over all. */
  readonly properties?: OneOrMore<string> | undefined;
}

export interface RuleReport {
  /** From 1. */
  readonly rule: number;
  readonly description: string;
  /** Annotations as the source would have them: copies that javac made are not counted. */
  readonly matched: number;
  readonly changed: number;
  /** Those that already were as asked. */
  readonly unchanged: number;
}

export interface RewriteResult {
  readonly changes: readonly RuleChange[];
  readonly rules: readonly RuleReport[];
  /** How many class files were changed or made. */
  readonly changedClasses: number;
  /** The path that was written, if one was. */
  readonly written?: string;
  /** The result, if the options named no place for it. */
  readonly bytes?: Uint8Array;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Runs rules over an input, and writes the whole result or nothing.
 *
 * @param source with `undefined`, the result is a new JAR of the generated classes
 * @param rules rule objects, or the path of a rules file
 */
export function rewrite(
  source: InputSource | undefined,
  rules: Rule | readonly Rule[] | RuleSet | string,
  options: RewriteOptions = {},
): Promise<RewriteResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, rewriteKeys);
    const given = typeof rules === 'string' ? await readRulesFile(rules, job.notices) : validateRules(rules);
    if (given.rules.length === 0) failIfAny(given.faults);
    const hasVariables = given.isFromFile || options.variables !== undefined || options.properties !== undefined;
    const variables = hasVariables
      ? await loadVariables(options.variables ?? {}, listOf(options.properties), job.notices)
      : undefined;

    const input = source === undefined ? undefined : job.open(source);
    const root = input?.root;
    const unopened = input?.unopened.map((fault) => ({
      ...fault,
      message: `${fault.message}; --no-nested leaves nested archives as they are`,
    }));
    failIfAny(unopened ?? []);
    const destination = new Destination(input, options, job);
    const classPath = job.own(new ClassPath(root ? [root] : [], [...listOf(options.classpath), ...given.classpath]));
    const chain = new RuleChain(classPath);

    const basis = {
      declarations: chain.declarationsFor(0),
      variables,
      unchecked: options.unchecked ?? false,
      notices: job.notices,
    };
    const optionReader = new RuleReader({ ...basis, scope: { imports: [] } });
    const scope = { imports: given.imports.flatMap((text) => optionReader.attempt(() => parseImport(text)) ?? []) };
    const narrows = Object.keys(selectionKeys).some((key) => options[key as keyof Selection] !== undefined);
    const outer = narrows
      ? new SiteFilter(options, new RuleReader({ ...basis, scope }, optionReader.faults))
      : undefined;
    const active: ActiveRule[] = [];
    for (const listed of given.rules)
      active.push(await activate(listed, { ...basis, scope }, { root, classPath, chain, job, outer }));

    const patch = job.own(new Patch());
    const rewriter = new ClassRewriter(root, chain, classPath, patch, job);
    await rewriter.rewriteInput();
    rewriter.addGeneratedClasses();
    const earlier: Fault[] = [...given.faults, ...optionReader.faults];
    await judgeRules(active, earlier, root, options.allowNoMatch ?? false, job);
    if (outer && root) {
      const declarations = chain.declarationsFor(afterAllRules);
      await judgeSelection(
        { roots: [root], filter: outer, matcher: undefined, declarations, job },
        options.allowNoMatch ?? false,
      );
    }
    rewriter.reportSideEffects();
    if (variables) warnOfUnused(Object.keys(options.variables ?? {}), variables, job.notices);

    const delivered = await destination.deliver(patch, rewriter);
    return {
      changes: rewriter.changes.sort((a, b) => a.rule - b.rule),
      rules: active.map(({ number, description, tally }) => ({ rule: number, description, ...tally })),
      changedClasses: rewriter.changedClasses,
      ...delivered,
      diagnostics: job.notices.all,
    };
  });
}

/** Parses a rule, and makes the classes that it calls for, so that the rules after it can use them. */
async function activate(
  { number, rule, origin }: ListedRule,
  setting: RuleSetting,
  context: GenerationContext,
): Promise<ActiveRule> {
  const { chain, outer } = context;
  const reader = new RuleReader({
    ...setting,
    origin,
    declarations: chain.declarationsFor(number),
    unchecked: rule.unchecked ?? setting.unchecked,
  });
  const active = new ActiveRule(number, rule, reader);
  try {
    if (active.kind === 'generate') await generate(active, rule as GenerateRule, context);
    else {
      active.filter = new SiteFilter(rule, reader, outer);
      active.transform = transformFor(rule, active.filter, reader);
      if (active.kind === 'add') await createPackageInfos(active, active.filter, context);
      if (active.transform && !active.hasFailed) chain.index.add(active, active.transform);
    }
  } catch (error) {
    context.job.checkpoint();
    reader.faults.push(...faultsOf(error));
  }
  return active;
}
