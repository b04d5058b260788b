// Takes classes through the rules, and gathers the new bytes and the report.
import type { Container, Entry, Located } from '../../archive/container.js';
import { canSee, vantageOf, type Vantage } from '../../archive/layout.js';
import type { Patch } from '../../archive/patch.js';
import { mayHaveBridge } from '../../classfile/read-class.js';
import { writeClass } from '../../classfile/write-class.js';
import type { RuleChange } from '../../model/change.js';
import { Access, hasAccess, type ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { fail, within } from '../../model/diagnostic.js';
import { kindOf } from '../../model/site.js';
import { listSome } from '../../model/suggest.js';
import { annotationTypeOf } from '../../resolve/annotation-type.js';
import type { ClassPath } from '../../resolve/class-path.js';
import { printSelector } from '../../syntax/print-selector.js';
import { mayBeBridgedElsewhere } from '../../transform/copies.js';
import { containerFault } from '../../transform/declaration-checks.js';
import { States } from '../describe.js';
import type { Job } from '../job.js';
import { collectClasses, type ScannedClass } from '../scan-classes.js';
import { refuseExisting, sameType } from './generation.js';
import { classBytes, Injector } from './injection.js';
import { afterAllRules, type GeneratedClass, type RuleChain, type RunResult } from './rule-chain.js';
import { StaleIndexes } from './stale-indexes.js';

export class ClassRewriter {
  readonly changes: RuleChange[] = [];
  /** The generated classes of a run that has no input. */
  readonly looseClasses = new Map<string, Buffer>();
  changedClasses = 0;
  private readonly states = new States();
  private readonly seen = new Set<Entry>();
  /** The names of matched methods that a subclass may have a bridge to. */
  private readonly bridgeable = new Set<string>();
  private readonly raised = new Map<Container, string[]>();
  private staleIndexes: StaleIndexes | undefined;

  constructor(
    private readonly root: Container | undefined,
    private readonly chain: RuleChain,
    private readonly classPath: ClassPath,
    private readonly patch: Patch,
    private readonly job: Job,
  ) {}

  async rewriteInput(): Promise<void> {
    const { root, job, chain } = this;
    if (!root) return;
    const visit = (scanned: ScannedClass): void => this.rewrite(scanned);
    await collectClasses(root, job, {
      failsOnDamage: true,
      wantsPath: (path) => chain.index.mayConcernPath(path),
      wantsBytes: (bytes, path) => chain.index.mayConcernBytes(bytes, path),
      visit,
    });
    // Only the classes themselves tell who inherits a method, so the rest of the input is searched for bridges to it.
    if (this.bridgeable.size === 0) return;
    await collectClasses(root, job, {
      wantsPath: (_, entry) => !this.seen.has(entry),
      wantsBytes: (bytes) => mayHaveBridge(bytes, this.bridgeable),
      visit,
    });
  }

  addGeneratedClasses(): void {
    const injector = this.root && new Injector(this.root, this.classPath, this.patch, this.job.notices);
    for (const versions of this.chain.generated.values()) {
      // An earlier one was overwritten by a later rule.
      for (const { rule } of versions.slice(0, -1)) rule.count(true);
      const generated = versions.at(-1);
      generated?.rule.reader.attempt(() => this.addGenerated(generated, injector));
    }
  }

  reportSideEffects(): void {
    this.staleIndexes?.report(this.job.notices);
    for (const [{ label }, names] of this.raised) {
      const message = `raised ${listSome(names, 3)} to class file version 49 (Java 5), below which the JVM ignores annotations`;
      this.job.notices.warn('class-version-raised', message, { source: label });
    }
  }

  private rewrite({ container, entry, file, source }: ScannedClass): void {
    this.seen.add(entry);
    if (this.chain.generated.get(file.model.name)?.some(({ isImplied }) => !isImplied)) return;
    const near = vantageOf({ container, entry });
    const result = this.chain.run(file.model, near, source);
    this.tally(result, source);
    if (result.model === file.model) return;
    this.assertStillRepeatable(file.model, result.model, near);
    const bytes = within(
      () => ({ target: printSelector({ owner: file.model }) }),
      () => writeClass(file, result.model),
    );
    this.patch.replace({ container, entry }, bytes);
    this.noteChanged({ container, entry }, file.model, result);
    if (result.model.majorVersion !== file.model.majorVersion)
      cached(this.raised, container, () => []).push(file.model.name);
  }

  /** Judged after all rules, since one may mend what another broke. */
  private assertStillRepeatable(before: ClassModel, after: ClassModel, near: Vantage): void {
    if (!hasAccess(before, Access.annotation)) return;
    const fault = containerFault(annotationTypeOf(after), this.chain.declarationsFor(afterAllRules, near));
    if (!fault || containerFault(annotationTypeOf(before), this.chain.declarationsFor(0, near))) return;
    fail('bad-declaration', fault, { target: printSelector({ owner: after }) });
  }

  private addGenerated(generated: GeneratedClass, injector: Injector | undefined): void {
    const { model: pristine, rule, roots, isImplied } = generated;
    const result = this.chain.run(
      pristine,
      roots[0] && vantageOf(roots[0]),
      pristine.name,
      rule.number - (isImplied ? 1 : 0),
    );
    const { model } = result;
    if (isImplied && [...model.annotations.values()].every((stored) => stored.length === 0)) {
      this.tally(result, model.name);
      return;
    }
    if (!injector) this.looseClasses.set(model.name, classBytes(model));
    const places = injector ? this.place(generated, model, injector) : [undefined];
    if (places.length === 0) {
      // An earlier run of the same rules made it, and put the same annotations on it.
      for (const each of [{ rule }, ...result.outcomes.filter(({ outcome }) => outcome.isMatch)])
        each.rule.count(false);
    }
    for (const located of places) {
      const source = located ? located.container.labelOf(located.entry) : model.name;
      if (!isImplied) {
        rule.count(true);
        const sides = this.states.sides(undefined, { type: model.name, elements: [] });
        const target = printSelector({ owner: model });
        this.changes.push({ rule: rule.number, source, target, kind: 'class', subject: 'class', ...sides });
      }
      this.tally(result, source);
      this.noteChanged(located, pristine, result);
    }
  }

  /** Writes a generated class wherever it is missing or different, and gives those places. */
  private place(
    { model: pristine, rule, roots, isImplied }: GeneratedClass,
    model: ClassModel,
    injector: Injector,
  ): Located[] {
    const existing = isImplied ? [] : this.classPath.allInInput(model.name);
    const replaced = existing.filter((located) => {
      const [old, source] = [this.classPath.modelOf(located) ?? model, located.container.labelOf(located.entry)];
      if (sameType(old, model)) return false;
      if (!sameType(old, pristine) && !('overwrite' in rule.rule && rule.rule.overwrite))
        refuseExisting(model.name, source);
      if (
        !old.members.every((was) =>
          model.members.some((is) => is.name === was.name && is.descriptor === was.descriptor),
        )
      ) {
        const message = `the new ${model.name} drops or changes elements that existing uses may hold; \`check\` lists them`;
        this.job.notices.warn('old-uses', message, { source });
      }
      this.patch.replace(located, classBytes(model, old.majorVersion));
      return true;
    });
    const missing = (roots.length ? roots : injector.rootsFor(model.name, existing)).filter(
      (root) => !existing.some(({ container }) => canSee(root.container, container)),
    );
    return [...replaced, ...missing.map((root) => injector.inject(model, root))];
  }

  private tally({ outcomes }: RunResult, source: string): void {
    for (const { rule, outcome } of outcomes) {
      const { site, subject, changed } = outcome;
      if (outcome.isMatch) rule.count(changed);
      if (rule.filter?.dependsOnClass && site.member && mayBeBridgedElsewhere(site))
        this.bridgeable.add(site.member.name);
      if (!changed) continue;
      this.changes.push({
        rule: rule.number,
        source,
        target: printSelector(site),
        kind: kindOf(site),
        subject,
        ...this.states.sides(outcome.old, outcome.new),
      });
    }
  }

  private noteChanged(located: Located | undefined, before: ClassModel, { outcomes }: RunResult): void {
    this.changedClasses++;
    if (!located || !this.root) return;
    const changes = outcomes.map(({ outcome }) => outcome).filter(({ changed }) => changed);
    (this.staleIndexes ??= new StaleIndexes(this.root)).consider(located, before, changes);
  }
}
