// What a rules file reads besides the classes, so that a build tool can tell when to run it again.
import { statSync } from 'node:fs';
import { generationOf } from '../edit/transform/generate/generate.js';
import type { ListedRule } from '../language/resolve/rule-reader.js';
import { fillVariables, variableNamesIn, type Variables } from '../language/syntax/variables.js';
import { listOf } from '../model/collections.js';
import { failIfAny, type Diagnostic } from '../model/diagnostic.js';
import type { VariableOptions } from '../model/options.js';
import { readRulesFile } from '../rules/rule-set.js';
import { loadVariables } from '../rules/values/variables.js';
import { sourceDateVariable } from '../storage/archive/patch.js';
import { reading } from '../storage/files/byte-source.js';
import { expandPathList } from '../storage/files/path-list.js';
import { pathFrom } from '../storage/files/paths.js';
import { Job } from './job.js';
import type { CommonOptions } from './options.js';

export interface RulesInput {
  readonly kind: 'file' | 'classpath' | 'variable' | 'environment';
  /** An absolute path, or the name of a variable. No value is listed, since it may be a secret. */
  readonly name: string;
}

export function listInputs(
  path: string,
  options: VariableOptions & Pick<CommonOptions, 'signal'>,
): Promise<{ inputs: RulesInput[]; diagnostics: readonly Diagnostic[] }> {
  return Job.run(options, async ({ notices }) => {
    const { rules, imports, classpath, faults } = await readRulesFile(path, notices);
    failIfAny(faults);
    const valuesFiles = listOf(options.properties);
    for (const file of valuesFiles) reading(file, () => statSync(file));
    // A build tool does not pass on `--profile`, without which some files of values cannot be read.
    const needsValues = rules.flatMap(sourcePathsOf).some((text) => text.includes('{{'));
    const variables = needsValues ? await loadVariables(options, notices) : undefined;
    const texts = [...imports.map(({ text }) => text), ...rules.flatMap(({ rule }) => textsIn(rule))];
    const names = texts.flatMap(variableNamesIn);
    const absolute = (each: string): string => pathFrom('.', each);
    const byKind: [RulesInput['kind'], string[]][] = [
      ['file', [path, ...valuesFiles, ...rules.flatMap((rule) => sourceFilesOf(rule, variables))].map(absolute)],
      ['classpath', classpath.flatMap((list) => expandPathList(list, 'class path entry')).map(absolute)],
      ['variable', names.filter((name) => !name.startsWith('env.'))],
      ['environment', [...names.flatMap((name) => /^env\.(.+)/.exec(name)?.[1] ?? []), sourceDateVariable]],
    ];
    const inputs = byKind.flatMap(([kind, all]) => [...new Set(all)].map((name) => ({ kind, name })));
    return { inputs, diagnostics: notices.all };
  });
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.entries(value).flat().flatMap(textsIn) : [];
}

function sourcePathsOf(listed: ListedRule): readonly string[] {
  return listed.kind === 'generate' ? listOf(generationOf(listed.rule).file) : [];
}

function sourceFilesOf(listed: ListedRule, variables: Variables | undefined): string[] {
  const folder = listed.origin?.folder ?? '.';
  return sourcePathsOf(listed).map((text) => pathFrom(folder, fillVariables({ text }, variables)));
}
