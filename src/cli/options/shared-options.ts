// The options that several commands share. The library and rules files use the same names in camel case:
// `--annotated-with` is `annotatedWith`.
import { Option, type Command, type OptionValues } from 'commander';
import { flagOf, type Key } from '../../model/keys.js';
import { destinationKeys } from '../../operations/catalogue.js';

export const repeatable = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** Adds the command-line option for a key of a rule or of the library's options. */
export function addKeyOption(command: Command, name: string, key: Key): void {
  const { shape, description, required = false, placeholder = '<value>', shortFlag } = key;
  const flags = `${shortFlag ? `${shortFlag}, ` : ''}${flagOf(name)}${shape === 'flag' ? '' : ` ${placeholder}`}`;
  const help = description.charAt(0).toLowerCase() + description.slice(1).replace(/\.$/, '');
  const option = new Option(flags, help).makeOptionMandatory(required);
  if (shape === 'count') option.argParser(Number);
  else if (shape !== 'flag' && shape !== 'text') option.argParser(repeatable);
  command.addOption(option);
}

export function addAnnotationOption(command: Command): Command {
  const help =
    "only this type, pattern or value: Column, 'com.acme.*', '@Size(max = 5)'; Component+ also by meta-annotation";
  return command.option('-a, --annotation <annotation>', help, repeatable);
}

export function addSelectionOptions(command: Command): Command {
  return command
    .optionsGroup('Selection (each can be repeated):')
    .option('--on <selector>', "exactly these declarations: Foo, 'com.acme.*', 'Foo#run(..)[0]'", repeatable)
    .option('--in <pattern>', 'these classes and everything in them', repeatable)
    .option('--exclude <selector>', 'not these, nor anything in them', repeatable)
    .option(
      '--kind <kind>',
      'class, field, method, constructor, parameter, record-component, package, module or type-use',
      repeatable,
    )
    .option('--modifier <modifier>', "only declarations with all the given modifiers: public, '!static'", repeatable)
    .option(
      '--annotated-with <annotation>',
      "only declarations that bear this annotation, or with '!' that do not",
      repeatable,
    )
    .option('--within <annotation>', "only in classes that bear this annotation, or with '!' that do not", repeatable)
    .option('--extends <type>', "only in subtypes of this type, or with '!' in no such subtype", repeatable)
    .option('--where <annotation>', 'only where the annotation now has these values', repeatable)
    .option('--own', "only the application's own classes, and not those of its libraries")
    .option(
      '--archive <pattern>',
      "only the classes of the nested archives with this file name: 'spring-*.jar'",
      repeatable,
    );
}

/** All the options that the writing commands share, including the general ones. */
export function addWritingOptions(command: Command): Command {
  command.optionsGroup('Output (a destination or --dry-run is needed):');
  for (const [name, key] of Object.entries(destinationKeys)) addKeyOption(command, name, key);
  command
    .option('--defer <name>', 'with --agent, leave {{name}} open until the JVM starts', repeatable)
    .option('--dry-run', 'write nothing')
    .option('--exit-code', 'with --dry-run, exit with 1 if anything would change')
    .option('--erase', 'blank the old values in the changed classes, and warn of those that stay')
    .option('--strip-signatures', 'remove the signatures of the JARs that change')
    .option('--keep-indexes', "leave frameworks' indexes as they are, with a warning")
    .option('--add-requires', 'make an edited module require the modules of its new annotations');
  return addGeneralOptions(command, { matching: true, values: true });
}

export function addGeneralOptions(command: Command, has: { matching?: boolean; values?: boolean } = {}): Command {
  command
    .optionsGroup('General:')
    .option('--classpath <paths>', "where else to find declarations; also -cp; 'lib/*' as in java", repeatable)
    .option('-p, --module-path <paths>', 'the same for modules, or folders of modules, as in java', repeatable)
    .option('--maven <G:A:V>', 'add this artifact and its dependencies to the class path', repeatable)
    .option('--pom <file>', "add this project's dependencies to the class path", repeatable);
  if (has.values) {
    command
      .option('--template', 'fill in {{.name}}, {{@Type.element}} and {{env.NAME}}, as a rules file does')
      .option('--unchecked', 'take values as written where a declaration is not found');
  }
  if (has.matching) command.option('--allow-no-match', 'exit with 0 when nothing matches');
  return command
    .option('--no-nested', 'leave archives inside the input closed')
    .option('--strict', 'make a warning a failure')
    .option('--allow <code>', 'let this warning pass --strict', repeatable)
    .option('--quiet', 'print only the summary and the diagnostics, and no value')
    .option('--json', 'print JSON Lines')
    .helpOption('-h, --help', 'show this help');
}

export function addExample(command: Command, ...examples: string[]): Command {
  const lines = examples.map((line) => `\n  reannotate ${line}`);
  return command.addHelpText('after', `\nExample${lines.length > 1 ? 's' : ''}:${lines.join('')}`);
}

/** Splits the given flags in two: those listed in `names`, and the rest. The library validates both parts. */
export function splitFlags(command: Command, names: readonly string[]): [OptionValues, OptionValues] {
  const flags = Object.entries(command.opts());
  const part = (isNamed: boolean): OptionValues =>
    Object.fromEntries(flags.filter(([name]) => names.includes(name) === isNamed));
  return [part(true), part(false)];
}
