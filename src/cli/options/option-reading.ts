// The two ways in which our option parsing differs from Commander's.
import { Command, type Option, type ParseOptionsResult } from 'commander';

export class ReannotateCommand extends Command {
  override createCommand(name?: string): Command {
    return new ReannotateCommand(name);
  }

  /** Refuses a second value for an option that takes only one. Commander would silently keep the last. */
  override addOption(option: Option): this {
    this.on(`option:${option.name()}`, () => {
      const earlier: unknown = this.getOptionValue(option.attributeName());
      if (option.required && earlier !== undefined && !Array.isArray(earlier))
        this.error(`error: option '${option.flags}' takes one value, but was given twice`);
    });
    return super.addOption(option);
  }

  /** Turns java's spellings of the class path option into ours. Commander would read `-cp` as `-c -p`. */
  override parseOptions(args: string[]): ParseOptionsResult {
    const translated = [...args];
    const hasClasspath = this.options.some(({ long }) => long === '--classpath');
    for (let index = 0; hasClasspath && index < args.length && args[index] !== '--'; index++) {
      const argument = (args[index] ?? '').replace(/^(?:-cp|-classpath|--class-path)(?=$|=)/, '--classpath');
      translated[index] = argument;
      // Skips the option's value, which must stay as it is even if it reads `-cp`.
      if (this.options.some(({ required, short, long }) => required && [short, long].includes(argument))) index++;
    }
    return super.parseOptions(translated);
  }
}
