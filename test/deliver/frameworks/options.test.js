// How updates are reported and turned off, and how a warning is accepted.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadRules, rewrite } from '../../../src/index.ts';
import { classes, codes, edit, folder, rule } from '../../support/small-app.js';
import { soundIndexes } from '../../fuzz/jandex.js';
import { jarWith } from '../../support/bundles.js';
import { cli, expectRefusal, jsonLines, launcher, run } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { textOf } from '../../support/manual/pages.js';
import { changedEntries } from '../../support/zip.js';

const index = 'META-INF/jandex.idx';
const plain = jarWith({}, folder);
const indexed = jarWith({ [index]: soundIndexes([classes['t/C.class']]).at(-1) }, folder);
const withAot = jarWith({ 't/C__BeanDefinitions.class': classes['t/Main.class'] }, folder);
const rulesWith = (line) => `version: 1\n${line}\nrules:\n  - set: '${rule.set}'\n`;

async function set(jar, ...flags) {
  const cwd = folderWith({ 'app.jar': jar });
  const result = await cli(['set', 'app.jar', rule.set, '-o', 'out.jar', ...flags], { cwd });
  return { ...result, output: join(cwd, 'out.jar') };
}

describe('an update', () => {
  test('adds its own lines to the text, and leaves the others and the counts', async () => {
    const lines = (await set(plain)).stdout.split('\n');
    lines.splice(-2, 0, `app.jar!/${index}  // index`, '  ~ indexed t.C');
    expect(await set(indexed, '--strict')).toMatchObject({ code: 0, stdout: lines.join('\n'), stderr: '' });
  });

  test('adds a key to the JSON summary, and no line', async () => {
    const [change, summary] = jsonLines((await set(plain, '--json')).stdout);
    expect(summary).not.toHaveProperty('updates');
    const updates = [{ source: `app.jar!/${index}`, description: 'indexed t.C' }];
    expect(jsonLines((await set(indexed, '--json')).stdout)).toEqual([change, { ...summary, updates }]);
  });

  test('is reported by a dry run too', async () => {
    expect((await rewrite(indexed, rule, { dryRun: true })).updates).toMatchObject([{ description: 'indexed t.C' }]);
  });

  test('gives way to a warning with --keep-indexes, and `check` finds the result stale', async () => {
    const { code, stdout, stderr, output } = await set(indexed, '--keep-indexes');
    expect({ code, stdout }).toEqual({ code: 0, stdout: (await set(plain)).stdout });
    expect(stderr).toMatch(
      /^warning\[stale-index\]: .*--keep-indexes leaves it as it is; .*run: mvn .* META-INF\/jandex\.idx$/m,
    );
    expect(changedEntries(indexed, readFileSync(output))).toEqual(['t/C.class']);
    const checked = await cli(['check', output, '--json', '--allow', 'stale-index']);
    expect(checked.code).toBe(1);
    expect(jsonLines(checked.stdout)).toMatchObject([{ code: 'stale-index', target: 't.C', kind: 'class' }]);
  });
});

describe('--allow', () => {
  test('lets its warning pass --strict, and still prints it', async () => {
    const { code, stderr, output } = await set(withAot, '--strict', '--allow', 'stale-index', '--allow', 'retention');
    expect([code, existsSync(output)]).toEqual([0, true]);
    expect(stderr).toContain('warning[stale-index]');
  });

  test('lets no other pass', async () => {
    const args = ['set', temporary('app.jar', withAot), rule.set, '--strict', '--allow', 'retention'];
    await expectRefusal(args, 2, 'strict', 'warning[stale-index]');
  });

  test.each([
    ['stale-indx', /stale-indx.*stale-index/],
    ['unknown-element', /unknown-element/],
  ])('refuses %s, which is no warning', async (code, message) => {
    await expectRefusal(['set', temporary('app.jar', plain), rule.set, '--allow', code], 2, 'usage', message);
  });

  test('is a key of a rules file, which adds to the option', async () => {
    const file = temporary('rules.yaml', rulesWith('allow: stale-index'));
    const options = { strict: true, variables: { unused: 1 } };
    await expect(edit(withAot, file, options)).rejects.toMatchObject({ code: 'strict' });
    const result = await edit(withAot, await loadRules(file), { ...options, allow: 'unused-variable' });
    expect(codes(result)).toEqual(['warning stale-index', 'warning unused-variable']);
    expect(codes(await edit(withAot, file, { strict: true }))).toEqual(['warning stale-index']);
  });

  test('with an unknown code in a rules file, names its line', async () => {
    const file = temporary('rules.yaml', rulesWith('allow: [retention, stale-indx]'));
    await expect(edit(plain, file)).rejects.toMatchObject({
      diagnostics: [{ message: expect.stringMatching(/stale-indx.*stale-index/), location: { line: 2, column: 20 } }],
    });
  });
});

describe('classpath-only', async () => {
  const library = await judge.compile({
    'lib/One.java': '@Retention(RUNTIME) public @interface One {}',
    'lib/Two.java': '@Retention(RUNTIME) public @interface Two {}',
    'lib/Hidden.java': 'public @interface Hidden {}',
    't/User.java': '@lib.One class User {}',
  });
  const options = { classpath: library, strict: true };
  const adding = (...types) => types.map((type) => ({ add: `@lib.${type}`, on: ['t.C', 't.Main'] }));

  test('comes once for all classes, rules and types', async () => {
    expect((await edit(plain, adding('One', 'Two'), options)).diagnostics).toMatchObject([
      { severity: 'note', code: 'classpath-only', message: expect.stringMatching(/@lib\.One.*@lib\.Two/) },
    ]);
  });

  test('does not come for an invisible annotation, or a type that the input already uses', async () => {
    const withUser = jarWith(classes, library, /User/);
    expect((await edit(withUser, adding('One', 'Hidden'), options)).diagnostics).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('the CI recipe', async () => {
  const [, script] = /^(# configure\.sh\n[^]*?)```/m.exec(textOf('docs/guide/ci.md'));
  const editedWithoutIndex = (await edit(indexed, rule, { keepIndexes: true })).after;

  test.each([
    ['passes where the index is updated', indexed, 0],
    ['fails where generated code hides the edit', withAot, 2],
    ['fails where an earlier edit left the index behind', editedWithoutIndex, 1],
  ])('%s', async (_, jar, exitCode) => {
    const cwd = folderWith({ 'app.jar': jar, 'rules.yaml': rulesWith(''), 'prod.properties': '' });
    const command = 'reannotate() { "$NODE" "$LAUNCHER" "$@"; }';
    const env = { NODE: process.execPath, LAUNCHER: launcher };
    expect(await run('sh', ['-c', `${command}\n${script}`], { cwd, env })).toMatchObject({ code: exitCode });
  });
});
