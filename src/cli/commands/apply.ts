// The commands that take a rules file.
import { InvalidArgumentError, type Command } from 'commander';
import { addExample, addSelectionOptions, addWritingOptions, repeatable } from '../options/shared-options.js';
import type { Flags, Session } from '../session.js';
import { runRewrite, type WritingFlags } from './run-rewrite.js';

type Definitions = readonly (readonly [string, string])[];

function definition(text: string, earlier: Definitions = []): Definitions {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as name=value.');
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

/** Adds the rules file and the options that give its variables their values. */
function addRules(command: Command): Command {
  return command
    .argument('<rules>', 'a YAML or JSON file')
    .option('-D, --define <name=value>', 'a value for {{name}}', definition)
    .option('--properties <path>', 'more values: a .properties, .yml, .json or .env file, or a folder', repeatable)
    .option('--profile <name>', 'merge the documents of those files for this Spring profile', repeatable);
}

export function defineApply(program: Command, session: Session): void {
  const command = program
    .command('apply')
    .description('run a rules file, with values for its variables')
    .argument('<input>', "a class file, folder, archive, list such as 'lib/*', or mvn:G:A:V");
  addWritingOptions(addSelectionOptions(addRules(command)));
  addExample(command, 'apply app.jar rules.yaml --properties prod.properties -D retries=5 -o patched.jar');

  command.action(
    async (input: string, rules: string, { define = [], ...flags }: WritingFlags & { define?: Definitions }) => {
      await runRewrite(command, session, input, rules, { ...flags, variables: Object.fromEntries(define) });
    },
  );
}

export function defineListInputs(program: Command, session: Session): void {
  const command = program.command('list-inputs').description('list the files and variables that a rules file reads');
  addRules(command).option('--json', 'print JSON Lines');
  addExample(command, 'list-inputs rules.yaml --properties prod.properties');

  command.action(
    async (rules: string, flags: Flags<{ define?: Definitions; properties?: string[]; profile?: string[] }>) => {
      const { printer, options } = session.prepare(flags);
      const { listInputs } = await import('../../operations/list-inputs.js');
      const variables = Object.fromEntries(flags.define ?? []);
      const { inputs, diagnostics } = await listInputs(rules, { ...options, variables });
      await printer.printInputs(inputs);
      await session.report(diagnostics);
    },
  );
}
