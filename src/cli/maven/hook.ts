// Notices `mvn:` inputs, `--maven` and `--pom`. Only a run that has one of them loads the code that talks to Maven.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { Session } from '../session.js';

const inputNames = ['input', 'before', 'after'];

export function addMavenHook(program: Command, session: Session): void {
  program.hook('preAction', async (_, command) => {
    const { maven, pom } = command.opts();
    const inputs = inputsOf(command);
    const named = [...new Set(inputs)].filter((input) => input.startsWith('mvn:') && !existsSync(input));
    if (maven || pom || named.length > 0)
      await (await import('./arguments.js')).replaceMavenArguments(command, inputs, named, session);
  });
}

/** The inputs are the first arguments of a command. */
function inputsOf({ registeredArguments, processedArgs }: Command): string[] {
  const count = registeredArguments.filter((argument) => inputNames.includes(argument.name())).length;
  return (processedArgs.slice(0, count) as (string | string[] | undefined)[]).flatMap((value) => value ?? []);
}
