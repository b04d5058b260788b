import { InvalidArgumentError, type Command } from 'commander';
import { addExample, addSelectionOptions, addWritingOptions, repeatable } from '../options/shared-options.js';
import type { Session } from '../session.js';
import { runRewrite, type WritingFlags } from './run-rewrite.js';

type Definitions = readonly (readonly [string, string])[];

function definition(text: string, earlier: Definitions = []): Definitions {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as name=value.');
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

export function defineApply(program: Command, session: Session): void {
  const command = program
    .command('apply')
    .description('run a rules file')
    .argument('<input>', 'a class file, folder, archive or mvn:G:A:V')
    .argument('<rules>', 'a YAML or JSON file')
    .option('-D, --define <name=value>', 'a value for {{name}}', definition)
    .option('--properties <file>', 'more values: a .properties, .yml, .yaml, .json or .env file', repeatable);
  addWritingOptions(addSelectionOptions(command));
  addExample(command, 'apply app.jar rules.yaml --properties prod.properties -D retries=5 -o patched.jar');

  command.action(
    async (input: string, rules: string, { define = [], ...flags }: WritingFlags & { define?: Definitions }) => {
      await runRewrite(command, session, input, rules, { ...flags, variables: Object.fromEntries(define) });
    },
  );
}
