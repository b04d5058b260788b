// The shape of the tree that docs/contributing/architecture.md describes.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { projectPath } from './support/files.js';

test('no folder of source or tests holds over 20 files', () => {
  const sizes = new Map();
  for (const top of ['src', 'test']) {
    for (const entry of readdirSync(projectPath(top), { recursive: true, withFileTypes: true }))
      if (entry.isFile()) sizes.set(entry.parentPath, (sizes.get(entry.parentPath) ?? 0) + 1);
  }
  expect(sizes.size).toBeGreaterThan(50);
  expect([...sizes].filter(([, size]) => size > 20)).toEqual([]);
});

test('the architecture names the rooms that there are, and only files that exist', () => {
  const text = readFileSync(projectPath('docs/contributing/architecture.md'), 'utf8');
  const [table] = /^\| room .*?\n\n/ms.exec(text);
  expect(['index.ts', ...table.match(/(?<=^\| `)\w+/gm)].sort()).toEqual(readdirSync(projectPath('src')).sort());
  const files = text.match(/(?<=`)[\w/-]+\.ts(?=`)/g);
  expect(files.filter((file) => !existsSync(projectPath(`src/${file.replace(/^src\//, '')}`)))).toEqual([]);
});

const eslint = new ESLint({ cwd: projectPath(''), overrideConfig: typescript.configs.disableTypeChecked });

test.each([
  ['model/site.ts', "import '../cli/main.js';", /model may not import cli/],
  ['loading/roots.ts', "export type { Step } from '../edit/transform/step.js';", /loading may not import edit/],
  ['edit/select/filter.ts', "await import('../engine/run.js');", /edit\/select may not import edit\/engine/],
  ['classfile/read-class.ts', "import '../storage/files/paths.js';", /classfile does no I\/O/],
  ['language/syntax/json.ts', "import 'node:fs';", /language does no I\/O/],
  [
    'model/class-model.ts',
    "export type { Plan } from './plan.js';",
    /circle: .*class-model.ts → .*plan.ts → .*class-model.ts/,
  ],
  ['attic/old.ts', "import '../model/site.js';", /attic\/old.ts is in none of the folders/],
])('the linter refuses in %s: %s', async (file, text, message) => {
  const [{ messages }] = await eslint.lintText(text, { filePath: projectPath(`src/${file}`) });
  expect(messages.map((each) => each.message).join('\n')).toMatch(message);
});
