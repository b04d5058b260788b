// Fills the manual's tables of commands and options from what `--help` prints, so that the two cannot disagree. A table
// stands between `<!-- from the help: WHAT -->` and `<!-- end -->`. WHAT is `commands`, or a heading of the help and the
// commands to take it from, as in `Options of set add`. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { projectPath } from './project-path.js';

const helpTexts = new Map();

function helpOf(...command) {
  const args = [projectPath('bin/reannotate.js'), ...command, '--help'];
  if (!helpTexts.has(command[0])) helpTexts.set(command[0], execFileSync(process.execPath, args, { encoding: 'utf8' }));
  return helpTexts.get(command[0]);
}

/** The parts of a help text that have two columns, each with its heading and its `[term, description]` rows. */
export function sectionsOf(...command) {
  const unwrapped = helpOf(...command).replace(/\n {3,}/g, ' ');
  return [...unwrapped.matchAll(/^(\S.*):\n((?: {2}\S.*? {2,}.*\n)+)/gm)].map(([, heading, rows]) => ({
    heading,
    rows: rows.match(/\S.*/g).map((row) => row.split(/ {2,}/)),
  }));
}

/** Makes code of what a user would type: quoted examples, options, variables and arguments. */
const markdown = (text) =>
  text.replace(/`[^`]+`|(?<!\w)'[^']+'|(?<!\w)--?[a-z][\w-]*|\{\{.*?\}\}|<\w+>|\$1|@\w+/g, (code) =>
    code.startsWith('`') ? code : `\`${code}\``,
  );

const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function commandTable() {
  const commands = sectionsOf()
    .flatMap(({ heading, rows }) => (heading === 'Options' ? [] : rows))
    .filter(([name]) => name !== 'help');
  const usageOf = (name) => /^Usage: reannotate (.*)/.exec(helpOf(name))[1].replace(' [options]', '');
  return table(
    ['command', 'effect'],
    commands.map(([name, description]) => [`\`${usageOf(name)}\``, markdown(description)]),
  );
}

/** An option that several commands share is one row. A column names the commands, unless all have every option. */
function optionTable(heading, commands) {
  const options = new Map();
  for (const command of commands) {
    const { rows } = sectionsOf(command).find((section) => section.heading.startsWith(heading));
    for (const [flags, description] of rows.filter(([term]) => term !== '-h, --help')) {
      const key = `${flags} ${description}`;
      if (!options.has(key)) options.set(key, { flags, description, takers: [] });
      options.get(key).takers.push(command);
    }
  }
  const isForAll = ({ takers }) => takers.length === commands.length;
  const hasCommands = ![...options.values()].every(isForAll);
  const rows = [...options.values()].map((option) => [
    `\`${option.flags}\``,
    ...(hasCommands ? [isForAll(option) ? 'all' : option.takers.map((name) => `\`${name}\``).join(', ')] : []),
    markdown(option.description),
  ]);
  return table(hasCommands ? ['option', 'of', 'effect'] : ['option', 'effect'], rows);
}

export const pagesWithTables = ['docs/reference/commands.md', 'docs/reference/selectors.md'];

/** The text of a page, with its tables made anew. */
export async function withTables(page) {
  const filepath = projectPath(page);
  const marked = /(<!-- from the help: (.*) -->\n)[^]*?(?=<!-- end -->)/g;
  const text = readFileSync(filepath, 'utf8').replace(marked, (_, marker, what) => {
    const [heading, , ...commands] = what.split(' ');
    return `${marker}\n${what === 'commands' ? commandTable() : optionTable(heading, commands)}\n\n`;
  });
  return format(text, { ...(await resolveConfig(filepath)), filepath });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const page of pagesWithTables) writeFileSync(projectPath(page), await withTables(page));
