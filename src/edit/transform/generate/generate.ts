// The `generate` rule: new annotation types, from source or for enums.
import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { parseSource } from '../../../language/syntax/parse-source.js';
import type { ClassModel } from '../../../model/class-model.js';
import { cached, listOf } from '../../../model/collections.js';
import { fail } from '../../../model/diagnostic.js';
import { key, requiredKey, type KeysOf } from '../../../model/keys.js';
import { classRootOf, type ClassRoot } from '../../../model/place.js';
import type { GenerateRule, Generation } from '../../../model/rule.js';
import { Filter } from '../../select/filter.js';
import {
  outcomeKeys,
  type GenerationContext,
  type NewClass,
  type RuleDefinition,
  type Transform,
} from '../transform.js';
import { EnumGenerator } from './for-enum.js';
import { Compilation } from './from-source.js';
import { sameType } from './generated-class.js';

export const generationKeys: KeysOf<Generation> = {
  source: key('texts', 'Java source of annotation types.'),
  file: key('texts', 'A Java source file, relative to the rules file.'),
  forEnum: key('texts', 'Enums to make an annotation type for.'),
  annotatedWith: key('texts', 'Only enums that bear this annotation.'),
  name: key('text', "The new type's simple name, in which {enum} stands for the enum's."),
  meta: key('texts', 'Annotations to put on the new type.'),
  default: key('text', 'The name of the constant that is the default.'),
  defaultMarker: key('text', 'The annotation that the default constant bears.'),
};

export const generateRule: RuleDefinition<GenerateRule> = {
  keys: {
    generate: requiredKey(
      'generation',
      'Generates annotation types: Java source, or a map with `source`, `file` or `forEnum`.',
    ),
    overwrite: key('flag', 'Replace a different class of the same name.'),
    ...generationKeys,
    ...outcomeKeys,
  },
  // Its command needs no input and takes no selection, so `cli/commands/generate.ts` defines it.
  command: undefined,
  prepare,
};

const enumOptions = ['annotatedWith', 'name', 'meta', 'default', 'defaultMarker'] as const;

/** The options of a rule, which can stand inside `generate` or beside it. */
export function generationOf(rule: GenerateRule): Generation {
  return { ...rule, ...Object.fromEntries(Object.entries(innerOf(rule)).filter(([, value]) => value !== undefined)) };
}

function innerOf({ generate }: GenerateRule): Generation {
  return typeof generate === 'string' ? { source: generate } : generate;
}

function prepare(rule: GenerateRule, ruleReader: RuleReader, { outer }: Filter): Transform {
  const { overwrite } = rule;
  const [inner, generation] = [innerOf(rule), generationOf(rule)];
  // What a filter calls `on` is `forEnum` here.
  const reader: RuleReader = ruleReader.withPaths(([first, ...rest]) => {
    const name = first === 'on' ? 'forEnum' : (first ?? '');
    return name in inner ? ['generate', name, ...rest] : [name, ...rest];
  });
  const hasSource = generation.source !== undefined || generation.file !== undefined;
  if (hasSource === (generation.forEnum !== undefined)) {
    reader.refuse('generate', 'generate takes either source (--source, --file) or enums (--for-enum)');
  }
  const misplaced = hasSource && enumOptions.find((option) => generation[option] !== undefined);
  if (misplaced) reader.refuse(misplaced, `\`${misplaced}\` goes with --for-enum (\`forEnum\` in a rule)`);

  if (hasSource) {
    const made = fromSource(generation, reader).map((model) => ({ model, roots: [], overwrite }));
    return { filter: new Filter({}, reader), generate: () => Promise.resolve(made) };
  }
  const generator = new EnumGenerator(generation, reader, outer);
  return { filter: generator.filter, generate: (context) => fromEnums(generator, context, overwrite) };
}

function fromSource({ source, file }: Generation, reader: RuleReader): ClassModel[] {
  const { origin, readFile } = reader.setting;
  const units = [
    ...reader.each('source', source, (text) => reader.withVariables((variables) => parseSource(text, variables))),
    // A Java file must stay valid for javac, so variables in it are not filled in.
    ...reader.each('file', file, (path) =>
      parseSource(readFile?.(reader.filled(path).text, origin?.folder) ?? fail('internal', 'no file can be read here')),
    ),
  ];
  return reader.faults.length ? [] : new Compilation(units, reader).compile();
}

async function fromEnums(
  generator: EnumGenerator,
  context: GenerationContext,
  overwrite: boolean | undefined,
): Promise<NewClass[]> {
  const { source } = context;
  if (!source.hasInput) fail('usage', '--for-enum needs an input that holds the enums');
  const made = new Map<string, { model: ClassModel; enumName: string; roots: ClassRoot[] }>();
  await source.scan({
    failsOnDamage: true,
    wantsPath: (path, archive) => generator.filter.mayConcernPath(path, archive),
    wantsBytes: (bytes) => bytes.includes('java/lang/Enum'),
    visit: (scanned) => {
      const model = scanned.model.superName === 'java.lang.Enum' && generator.generate(context.stepOn(scanned));
      if (!model) return;
      const first = cached(made, model.name, () => ({ model, enumName: scanned.model.name, roots: [] }));
      if (!sameType(first.model, model)) {
        const advice = 'select them apart, with a name template for each';
        fail(
          'class-exists',
          `the enums ${first.enumName} and ${scanned.model.name} would both give ${model.name}; ${advice}`,
        );
      }
      if (first.roots.some((root) => source.layout.canSee(scanned.place, root))) return;
      first.roots.push(...listOf(classRootOf(scanned.place, scanned.model.name)));
    },
  });
  return [...made.values()].map((each) => ({ ...each, overwrite }));
}
