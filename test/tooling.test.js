// What running one test file promises: a fresh `dist`, and a JDK only for the tests that need one.
import { appendFileSync, cpSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from './support/cli.js';
import { folderWith, projectPath } from './support/files.js';

/** A copy of the project with one test file, and a function that runs it on a machine without a JDK. */
function projectWith(testFile) {
  const folder = folderWith({ 'test/one.test.js': `import { expect, test } from 'vitest';\n${testFile}` });
  for (const part of ['bin', 'scripts', 'src', 'test/support', 'package.json', 'tsconfig.json', 'vitest.config.js']) {
    cpSync(projectPath(part), join(folder, part), { recursive: true });
  }
  symlinkSync(projectPath('node_modules'), join(folder, 'node_modules'), 'junction');
  const report = join(folder, 'report.json');
  async function vitest() {
    const args = [projectPath('node_modules/vitest/vitest.mjs'), 'run', '--reporter=json', `--outputFile=${report}`];
    const env = { JAVA_HOME: '', PATH: '', REANNOTATE_JDKS: '', REANNOTATE_AGENT_JDKS: '' };
    const { code } = await run(process.execPath, args, { cwd: folder, env });
    return { code, tests: JSON.parse(readFileSync(report, 'utf8')).testResults[0].assertionResults };
  }
  return { folder, vitest };
}

test('without a JDK, the tests that need one say so plainly, and the others pass', async () => {
  const { vitest } = projectWith(`import { judge, judges } from './support/judge.js';
    import { twin } from './support/twin.js';
    test('needs none', () => expect(1).toBe(1));
    test('one judge', () => judge.compile('class C {}'));
    test('its home', () => judge.home);
    test.each(judges)('each judge', (each) => each.compile('class C {}'));
    twin('a twin', '«@Deprecated¦» class C {}', { remove: 'Deprecated' }, { since: 21 });`);
  const failed = {
    status: 'failed',
    failureMessages: [expect.stringMatching(/^Error: The tests need a JDK 17 or later/)],
  };
  expect(await vitest()).toMatchObject({ code: 1, tests: [{ status: 'passed' }, failed, failed, failed, failed] });
});

test('dist is built again when a source has changed, and only then', async () => {
  const { folder, vitest } = projectWith(`import * as library from '../dist/index.js';
    test('has the new export', () => expect(library.fresh).toBe(1));`);
  const builtAt = () => statSync(join(folder, 'dist/index.js')).mtimeMs;
  expect(await vitest()).toMatchObject({ code: 1, tests: [{ status: 'failed' }] });

  appendFileSync(join(folder, 'src/index.ts'), 'export const fresh = 1;\n');
  expect(await vitest()).toMatchObject({ code: 0, tests: [{ status: 'passed' }] });

  const before = builtAt();
  expect(await vitest()).toMatchObject({ code: 0 });
  expect(builtAt()).toBe(before);
});
