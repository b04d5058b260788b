// The commands that run a single rule, such as `set`. Their arguments and options are the keys of that rule.
import type { Command } from 'commander';
import { ruleCommands, type RuleCommand } from '../../operations/catalogue.js';
import {
  addExample,
  addKeyOption,
  addSelectionOptions,
  addWritingOptions,
  splitFlags,
} from '../options/shared-options.js';
import type { Session } from '../session.js';
import { runRewrite } from './run-rewrite.js';

export const commonEdits = ruleCommands.filter(({ isRare }) => !isRare);
export const rareEdits = ruleCommands.filter(({ isRare }) => isRare);

export function defineEdits(program: Command, session: Session, edits: readonly RuleCommand[]): void {
  for (const { name, description, keys, examples } of edits) {
    const command = program
      .command(name)
      .description(description)
      .argument('<input>', "a class file, folder, archive, list such as 'lib/*', or mvn:G:A:V");
    const operands: string[] = [];
    for (const [keyName, key] of Object.entries(keys)) {
      if (key.operand === undefined) addKeyOption(command, keyName, key);
      else {
        command.argument(key.placeholder ?? '<value>', key.operand);
        operands.push(keyName);
      }
    }
    const ruleKeys = addSelectionOptions(command).options.map((option) => option.attributeName());
    addExample(addWritingOptions(command), ...examples);

    command.action(async () => {
      const [input, ...values] = command.processedArgs as [string, ...unknown[]];
      const [ofRule, ofRun] = splitFlags(command, ruleKeys);
      const rule = { ...Object.fromEntries(operands.map((operand, index) => [operand, values[index]])), ...ofRule };
      await runRewrite(command, session, input, rule, ofRun);
    });
  }
}
