import type { Command } from 'commander';
import { addExample, addWritingOptions, repeatable, splitFlags } from '../options/shared-options.js';
import type { Session } from '../session.js';
import { runRewrite } from './run-rewrite.js';

export function defineGenerate(program: Command, session: Session): void {
  const command = program
    .command('generate')
    .description('create annotation types and inject them')
    .argument('[input]', "a folder, archive, list such as 'lib/*', or mvn:G:A:V; without one, the result is a new JAR")
    .option('--source <text>', 'Java source of @interface types', repeatable)
    .option('--file <path>', 'a file with such source', repeatable)
    .option('--for-enum <pattern>', 'one type for each of these enums', repeatable)
    .option('--annotated-with <annotation>', 'only enums that bear this marker', repeatable)
    .option('--name <template>', 'the name of the type for an enum (default: {enum}Annotation)')
    .option('--meta <annotation>', 'an annotation to put on that type', repeatable)
    .option('--default <constant>', 'the name of its default')
    .option('--default-marker <annotation>', 'the annotation that its default constant bears; wins over --default');
  const generationKeys = command.options.map((option) => option.attributeName());
  command.option('--overwrite', 'replace a different class of the same name');
  addWritingOptions(command);
  addExample(
    command,
    "generate app.jar --source 'package com.acme; @Retention(RUNTIME) public @interface Audited { String by(); }' -o patched.jar",
    "generate app.jar --for-enum 'com.acme.**' --annotated-with GenerateAnnotation --default-marker Default -o patched.jar",
  );

  command.action(async (input: string | undefined) => {
    const [generate, { overwrite, ...flags }] = splitFlags(command, generationKeys);
    await runRewrite(command, session, input, { generate, overwrite: overwrite === true }, flags);
  });
}
