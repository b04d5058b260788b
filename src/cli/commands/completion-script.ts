/*!
 * This file is bundled with @bomb.sh/tab, by the Bombshell Authors, under the MIT licence:
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy of this software and associated
 * documentation files (the "Software"), to deal in the Software without restriction, including without limitation the
 * rights to use, copy, modify, merge, publish, distribute, sublicense, and/or sell copies of the Software, and to permit
 * persons to whom the Software is furnished to do so, subject to the following conditions:
 *
 * The above copyright notice and this permission notice shall be included in all copies or substantial portions of the
 * Software.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING BUT NOT LIMITED TO THE
 * WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR
 * COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR
 * OTHERWISE, ARISING FROM, OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.
 */
// Shell completion. The scripts hold no list of options: they ask the command on the PATH, so they never go stale.
import { RootCommand, ShellCompDirective, type Command as TabCommand, type Complete } from '@bomb.sh/tab';
import type { Command } from 'commander';
import { warningCodes } from '../../model/diagnostic.js';
import { modifiers } from '../../model/modifiers.js';
import { targetKinds } from '../../model/site.js';

const valuesByOption: Readonly<Record<string, readonly string[]>> = {
  kind: targetKinds,
  modifier: modifiers,
  allow: warningCodes,
};

/**
 * The bash script of @bomb.sh/tab passes the line to `eval`, so that Tab after `> file` would empty the file. It also
 * completes no file names, and needs the bash-completion package.
 * This script skips the word `=`, because bash splits `--kind=field` into three words.
 */
const bashScript = `_reannotate() {
  local word words=()
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word == = ]] || words+=("$word")
  done
  COMPREPLY=()
  while IFS=$'\\t' read -r word _; do
    [[ $word == :* ]] || COMPREPLY+=("$word")
  done < <(reannotate complete -- \${words[@]+"\${words[@]}"} "$2" 2>/dev/null)
}
complete -o bashdefault -o default -F _reannotate reannotate
`;

export function scriptFor(shell: string, program: Command): string {
  if (shell === 'bash') return bashScript;
  return `${printedBy(() => new RootCommand().setup(program.name(), program.name(), shell)).join('\n')}\n`;
}

/** What a completion script reads: a line for each suggestion for the last word, and then a line with a directive. */
export function suggestionsFor(words: readonly string[], program: Command): string {
  const root = new RootCommand();
  root.optionLookupMode = 'local';
  describe(program, root);
  for (const command of program.createHelp().visibleCommands(program))
    describe(command, root.command(command.name(), command.description()));
  // The directive of @bomb.sh/tab always forbids file names. Ours lets the shell offer them if nothing else fits.
  const suggestions = printedBy(() => root.parse([...words])).slice(0, -1);
  return [...suggestions, `:${ShellCompDirective.ShellCompDirectiveDefault}\n`].join('\n');
}

function describe(command: Command, description: TabCommand): void {
  const offer =
    (values: readonly string[] = []) =>
    (complete: Complete): void => {
      for (const value of values) complete(value, '');
    };
  for (const option of command.createHelp().visibleOptions(command)) {
    const [name, alias] = [option.name(), option.short?.slice(1)];
    if (option.required) description.option(name, option.description, offer(valuesByOption[name]), alias);
    else description.option(name, option.description, alias);
  }
  for (const argument of command.registeredArguments)
    description.argument(argument.name(), offer(argument.argChoices), argument.variadic);
}

/** Captures what @bomb.sh/tab prints with `console.log`, because all output must go to the session's stream. */
function printedBy(work: () => void): string[] {
  const lines: string[] = [];
  const { log } = console;
  Object.assign(console, { log: (line: string) => lines.push(line) });
  try {
    work();
  } finally {
    Object.assign(console, { log });
  }
  return lines;
}
