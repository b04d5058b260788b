// Makes the classes that `generate` rules and annotations on packages call for.
import { resolve } from 'node:path';
import { isClassEntry, type Container } from '../../archive/container.js';
import { applicationOf, canSee, folderOf, rootOf, vantageOf } from '../../archive/layout.js';
import { readClass } from '../../classfile/read-class.js';
import { Access, entryNameOf, newClassModel, packageOf, qualify, type ClassModel } from '../../model/class-model.js';
import { cached, listOf } from '../../model/collections.js';
import { fail } from '../../model/diagnostic.js';
import type { GenerateRule, Generation } from '../../model/rule.js';
import { storedAnnotations } from '../../model/site.js';
import type { ClassPath } from '../../resolve/class-path.js';
import { printAnnotation, printValue } from '../../syntax/print-annotation.js';
import { parseSource } from '../../syntax/parse-source.js';
import { printSelector } from '../../syntax/print-selector.js';
import { EnumGenerator } from '../../transform/generate-for-enum.js';
import { compileUnits } from '../../transform/generate-source.js';
import { RuleReader, type KeyPath } from '../../transform/rule-reader.js';
import type { SiteFilter } from '../../transform/site-filter.js';
import type { Job } from '../job.js';
import { readTextFile } from '../rules/text-file.js';
import { collectClasses, mentions } from '../scan-classes.js';
import type { ActiveRule } from './active-rule.js';
import type { GeneratedClass, RuleChain } from './rule-chain.js';

export interface GenerationContext {
  readonly root: Container | undefined;
  readonly classPath: ClassPath;
  readonly chain: RuleChain;
  readonly job: Job;
  readonly outer: SiteFilter | undefined;
}

const enumOptions = ['annotatedWith', 'name', 'meta', 'default', 'defaultMarker'] as const;

export async function generate(active: ActiveRule, rule: GenerateRule, context: GenerationContext): Promise<void> {
  const inner: Generation = typeof rule.generate === 'string' ? { source: rule.generate } : rule.generate;
  const generation: Generation = {
    ...rule,
    ...Object.fromEntries(Object.entries(inner).filter(([, value]) => value !== undefined)),
  };
  const reader = readerOfGeneration(active.reader, inner);
  const hasSource = generation.source !== undefined || generation.file !== undefined;
  if (hasSource === (generation.forEnum !== undefined)) {
    reader.refuse('generate', 'generate takes either source (--source, --file) or enums (--for-enum)');
  }
  const misplaced = hasSource && enumOptions.find((option) => generation[option] !== undefined);
  if (misplaced) reader.refuse(misplaced, `\`${misplaced}\` goes with --for-enum (\`forEnum\` in a rule)`);

  const made = hasSource ? fromSource(generation, reader) : await fromEnums(active, generation, reader, context);
  // With several applications in the input, that the type is in one does not mean that it is wherever it is needed.
  const hasApplications = context.root?.withNested().some(applicationOf) ?? false;
  for (const { model, roots } of made) {
    const existing = active.reader.declarations.finder.find(model.name);
    const isGenerated = context.chain.generated.has(model.name);
    if (existing?.origin === 'input' && sameType(existing.model, model) && (isGenerated || !hasApplications))
      active.count(false);
    else if (isGenerated && !rule.overwrite) refuseExisting(model.name);
    else context.chain.addGenerated({ model, rule: active, roots });
  }
}

export function refuseExisting(name: string, source?: string): never {
  return fail('class-exists', `a different class ${name} is already there; pass --overwrite to replace it`, { source });
}

/** The options of a generation can stand inside `generate` or beside it, and its selector is not called `on`. */
function readerOfGeneration(reader: RuleReader, inner: Generation): RuleReader {
  const { origin } = reader.setting;
  const pathOf = ([first, ...rest]: KeyPath): KeyPath => {
    const key = first === 'on' ? 'forEnum' : (first ?? '');
    return key in inner ? ['generate', key, ...rest] : [key, ...rest];
  };
  const moved = origin && {
    ...origin,
    textAt: (path: KeyPath, text: string) => origin.textAt(pathOf(path), text),
    locationOf: (path: KeyPath) => origin.locationOf(pathOf(path)),
  };
  return new RuleReader({ ...reader.setting, origin: moved }, reader.faults);
}

function fromSource({ source, file }: Generation, reader: RuleReader): Omit<GeneratedClass, 'rule'>[] {
  const { origin, variables } = reader.setting;
  const units = [
    ...reader.each('source', source, (text) => parseSource(text, variables)),
    // A Java file is also javac's, and so has no variables.
    ...reader.each('file', file, (path) => {
      const { text } = reader.filled(path);
      return parseSource(readTextFile(origin ? resolve(origin.folder, text) : text, reader.notices));
    }),
  ];
  return reader.faults.length ? [] : compileUnits(units, reader).map((model) => ({ model, roots: [] }));
}

async function fromEnums(
  active: ActiveRule,
  generation: Generation,
  reader: RuleReader,
  { root, chain, job, outer }: GenerationContext,
): Promise<Omit<GeneratedClass, 'rule'>[]> {
  const generator = new EnumGenerator(generation, reader, outer);
  active.filter = generator.filter;
  if (!root) fail('usage', '--for-enum needs an input that holds the enums');
  if (reader.faults.length) return [];
  const made = new Map<string, Omit<GeneratedClass, 'rule'>>();
  await collectClasses(root, job, {
    failsOnDamage: true,
    wantsPath: (path) => generator.filter.mayConcernPath(path),
    wantsBytes: (bytes) => mentions(bytes, 'java/lang/Enum'),
    visit: ({ container, entry, file }) => {
      if (file.model.superName !== 'java.lang.Enum') return;
      const near = vantageOf({ container, entry });
      // The chain keeps the model, and a scanned one would keep its whole batch in memory.
      const current = chain.modelBefore(active.number, readClass(container.read(entry)).model, entry, near);
      const model = generator.generate(current, chain.declarationsFor(active.number, near));
      if (!model) return;
      const first = cached(made, model.name, () => ({ model, roots: [] }));
      if (!sameType(first.model, model)) {
        fail(
          'class-exists',
          `two enums would both give ${model.name}; select them apart, with a name template for each`,
        );
      }
      if (first.roots.some((other) => canSee(container, other.container))) return;
      first.roots.push(...listOf(rootOf({ container, entry }, entryNameOf(current.name))));
    },
  });
  return [...made.values()];
}

/** Gives a `package-info` to each package that an `add` names and that has classes but no `package-info`. */
export async function createPackageInfos(
  active: ActiveRule,
  filter: SiteFilter,
  { root, classPath, chain, job }: GenerationContext,
): Promise<void> {
  const selectors = [...filter.on, ...(filter.outer?.on ?? [])].filter(
    ({ classes, member }) => !member && classes.text.endsWith('.package-info'),
  );
  if (!root || selectors.length === 0) return;
  const firstOfFolders = new Set(
    root.withNested().flatMap((container) => [
      ...new Map(
        container.entries
          .filter(isClassEntry)
          .reverse()
          .map((entry) => [folderOf(entry.name), entry]),
      ).values(),
    ]),
  );
  await collectClasses(root, job, {
    wantsPath: (path, entry) =>
      firstOfFolders.has(entry) &&
      selectors.some(({ classes }) => classes.matchesPath(`${folderOf(path)}package-info.class`)),
    visit: ({ container, entry, file: { model: neighbour } }) => {
      const name = qualify(packageOf(neighbour.name), 'package-info');
      if (!name.includes('.') || !selectors.some(({ classes }) => classes.matches(name))) return;
      const [made] = chain.generated.get(name) ?? [];
      // A package belongs to one class loader, so each application needs its own.
      const holders = [...classPath.allInInput(name), ...(made?.roots ?? [])];
      if (holders.some((holder) => applicationOf(holder.container) === applicationOf(container))) return;
      const roots = [...listOf(rootOf({ container, entry }, entryNameOf(neighbour.name)))];
      const model = newClassModel({ name, access: Access.interface | Access.abstract | Access.synthetic });
      if (made) made.roots.push(...roots);
      else chain.addGenerated({ model, rule: active, roots, isImplied: true });
    },
  });
}

/** Whether reflection could tell two annotation types apart. */
export function sameType(a: ClassModel, b: ClassModel): boolean {
  const describe = (owner: ClassModel): string =>
    JSON.stringify([
      owner.access,
      owner.interfaces,
      owner.members
        .map((member) => {
          const value = owner.defaults.get(member) ?? member.initialValue;
          return [member.name, member.descriptor, member.signature, value && printValue(value)].join();
        })
        .sort(),
      storedAnnotations(owner)
        .map(({ site, stored }) => [printSelector(site), stored.visible, printAnnotation(stored.annotation)].join())
        .sort(),
    ]);
  return describe(a) === describe(b);
}
