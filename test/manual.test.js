// The form of the manual. `cli/examples.test.js` and `real/guides.test.js` run its commands.
import { existsSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { picture } from '../scripts/draw-terminal.js';
import { pagesWithTables, sectionsOf, withTables } from '../scripts/write-option-tables.js';
import { commandNames } from './support/cli.js';
import { isBuildOutput, projectPath } from './support/files.js';
import { blocksOf, codeBlock, guides, pages, textOf } from './support/manual/pages.js';
import { stepsOf } from './support/manual/session.js';

const proseOf = (page) => textOf(page).replace(codeBlock, '');

/** The anchors that GitHub makes of a page's headings. */
const anchorsOf = (page) =>
  proseOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

/** `link` is a path from the top of the project, perhaps with an anchor. */
function resolves(link) {
  const [path, anchor] = link.split('#');
  return existsSync(projectPath(path)) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((.*?)\)/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : posix.join(posix.dirname(page), link),
  );

test('every link in the manual resolves, and the README leads to every page', () => {
  const broken = pages.flatMap((page) => linksOf(page).flatMap((link) => (resolves(link) ? [] : `${page}: ${link}`)));
  expect(broken).toEqual([]);
  const linked = linksOf('README.md').map((link) => link.split('#')[0]);
  expect(pages.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([]);
});

test('every page that a message, the schema or a comment names is there', () => {
  const sourcesIn = (folder) =>
    readdirSync(projectPath(folder), { withFileTypes: true })
      .filter(({ name }) => !isBuildOutput(name))
      .flatMap((entry) => (entry.isDirectory() ? sourcesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`));
  const folders = ['src', 'jvm', 'scripts', 'bench', 'samples', 'test', '.ci', '.github'];
  const mentions = ['rules.schema.json', ...folders.flatMap(sourcesIn)].flatMap((file) =>
    (textOf(file).match(/\bdocs\/[\w/-]+\.\w+(?:#[\w-]+)?/g) ?? []).map((link) => ({ file, link })),
  );
  expect(mentions.map(({ file }) => file)).toEqual(
    expect.arrayContaining(['rules.schema.json', 'src/cli/command-line.ts']),
  );
  expect(mentions.filter(({ link }) => !resolves(link))).toEqual([]);
});

/** The rules of a table, and other punctuation that stands alone, are no words. */
const wordCount = (text) => text.split(/\s+/).filter((word) => /[a-z\d]/i.test(word)).length;

test('the manual has at most 21,000 words, and no table cell holds a paragraph', () => {
  expect(wordCount(pages.map(textOf).join('\n'))).toBeLessThanOrEqual(21_000);
  const cells = pages.flatMap((page) => proseOf(page).match(/^\|.*/gm) ?? []).flatMap((row) => row.split(/(?<!\\)\|/));
  expect(cells.filter((cell) => wordCount(cell) > 20)).toEqual([]);
});

test.each(guides)('%s has commands, and no block but Java escapes the tests', (page) => {
  const blocks = blocksOf(page);
  expect(blocks.map(({ language }) => language)).toContain('console');
  expect(blocks.filter((block) => block.language !== 'java' && stepsOf(block).length === 0)).toEqual([]);
});

test('the tables of commands and options are those of the help, and leave no option out', async () => {
  for (const page of pagesWithTables)
    expect(textOf(page), 'run scripts/write-option-tables.js').toBe(await withTables(page));
  const tables = pagesWithTables.map(textOf).join('');
  const sections = (await commandNames())
    .flatMap((name) => sectionsOf(name))
    .filter(({ heading }) => heading !== 'Arguments');
  const flags = new Set(sections.flatMap(({ rows }) => rows.map(([term]) => term)));
  expect([...flags].filter((term) => !tables.includes(`| \`${term}\``))).toEqual(['-h, --help']);
});

test("the README's picture shows what the commands print", () => {
  expect(textOf('docs/terminal.svg'), 'run scripts/draw-terminal.js').toBe(picture());
});

test('every code is documented', () => {
  const codes = [...textOf('src/model/diagnostic.ts').matchAll(/^ {2}(?:\| )?'([a-z-]+)'/gm)].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(40);
  expect(codes.filter((code) => !textOf('docs/reference/errors.md').includes(`\`${code}\``))).toEqual([]);
});
