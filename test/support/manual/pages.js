// The pages of the manual, by their paths in the project.
import { readdirSync, readFileSync } from 'node:fs';
import { projectPath } from '../files.js';

const inDocs = readdirSync(projectPath('docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
export const pages = ['README.md', ...inDocs.sort().map((name) => `docs/${name.replaceAll('\\', '/')}`)];
export const guides = pages.filter((page) => page.startsWith('docs/guide/'));

export const textOf = (page) => readFileSync(projectPath(page), 'utf8');

export const codeBlock = /^```(\w*)\n([^]*?)^```$/gm;
export const blocksOf = (page) =>
  [...textOf(page).matchAll(codeBlock)].map(([, language, text]) => ({ language, text }));
