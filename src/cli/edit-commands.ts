// The commands that are one rule each.
import type { Command } from 'commander';
import type { Rule } from '../index.js';
import {
  addExample,
  addGeneralOptions,
  addSelectionOptions,
  addWritingOptions,
  repeatable,
  splitFlags,
} from './options.js';
import { runRewrite } from './run-rewrite.js';
import type { Session } from './session.js';

interface EditCommand {
  readonly name: string;
  readonly description: string;
  /** The arguments after the input, each with the rule's key that it fills. */
  readonly operands: readonly (readonly [key: string, syntax: string, description: string])[];
  readonly options?: (command: Command) => void;
  readonly examples: readonly string[];
}

const overwrite = (command: Command): Command =>
  command.option('--overwrite', 'replace a different annotation of the same type');
const element = (command: Command, description: string): Command => command.option('--element <name>', description);

const editCommands: readonly EditCommand[] = [
  {
    name: 'set',
    description: 'set elements where an annotation is present, and keep the others',
    operands: [['set', '<annotation>', 'Java text with the new values']],
    options: (command) =>
      command
        .option('--append', 'add missing items to arrays')
        .option('--default', 'change the defaults in the annotation type itself'),
    examples: [`set app.jar '@Something(someProperty = "another value")' --on com.acme.Foobar -o patched.jar`],
  },
  {
    name: 'unset',
    description: 'drop elements, so that their defaults apply',
    operands: [
      ['unset', '<type>', 'the annotation'],
      ['elements', '<element...>', 'the elements to drop'],
    ],
    examples: ["unset app.jar Column length --on 'User#name' -o patched.jar"],
  },
  {
    name: 'add',
    description: 'add an annotation to what --on or --annotated-with selects',
    operands: [['add', '<annotation>', 'Java text']],
    options: overwrite,
    examples: [`add app.jar '@Deprecated(since = "2.0")' --on 'UserService#*(..)' -o patched.jar`],
  },
  {
    name: 'remove',
    description: 'remove annotations',
    operands: [['remove', '<annotation>', 'a type or a pattern, with values to narrow the match']],
    examples: [`remove app.jar '@Tag("beta")' -o patched.jar`],
  },
  {
    name: 'replace',
    description: 'swap an annotation for one of another type, carrying its values over',
    operands: [
      ['replace', '<old>', 'the annotation to replace'],
      ['with', '<new>', 'the new annotation; its values go on top'],
    ],
    options: (command) =>
      overwrite(command.option('--rename <old=new>', 'carry an element over under another name', repeatable)),
    examples: ['replace app.jar Something Tag --rename someProperty=value --on Foobar -o patched.jar'],
  },
  {
    name: 'substitute',
    description: "replace a regular expression in an annotation's strings",
    operands: [['substitute', '<annotation>', 'the annotation']],
    options: (command) =>
      element(command, 'only in this element')
        .requiredOption('--find <regex>', 'a JavaScript regular expression')
        .requiredOption('--with <text>', 'the replacement, in which $1 is the first group'),
    examples: ["substitute app.jar Route --find '^/api/' --with /api/v2/ -o patched.jar"],
  },
  {
    name: 'expand',
    description: 'replace an annotation by the annotations in its strings',
    operands: [['expand', '<annotation>', 'the annotation that carries them']],
    options: (command) => overwrite(element(command, 'the element with the strings, if not `value`')),
    examples: ['expand app.jar SimpleAnnotation -o patched.jar'],
  },
  {
    name: 'init-fields',
    description: 'start each annotated field with the value of its annotation',
    operands: [['initFields', '<annotation>', 'the annotation that holds the value']],
    options: (command) => element(command, 'the element with the value, if not `value`'),
    examples: ['init-fields app.jar InitialValue -o patched.jar'],
  },
];

export function defineEditCommands(program: Command, session: Session): void {
  for (const { name, description, operands, options, examples } of editCommands) {
    const command = program
      .command(name)
      .description(description)
      .argument('<input>', 'a class file, folder or archive');
    for (const [, syntax, help] of operands) command.argument(syntax, help);
    options?.(command);
    const ruleKeys = addSelectionOptions(command).options.map((option) => option.attributeName());
    addExample(
      addGeneralOptions(addWritingOptions(command), { classpath: true, matching: true, values: true }),
      ...examples,
    );

    command.action(async () => {
      const [input, ...values] = command.processedArgs as [string, ...unknown[]];
      const [ofRule, ofRun] = splitFlags(command, ruleKeys);
      const rule = { ...Object.fromEntries(operands.map(([key], index) => [key, values[index]])), ...ofRule };
      await runRewrite(command, session, input, rule as unknown as Rule, ofRun);
    });
  }
}
