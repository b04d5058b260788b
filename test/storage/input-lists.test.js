// Several inputs in one run.
import * as fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { cli, expectRefusal, jsonLines, run } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip, rawEntries } from '../support/zip.js';

const base = await judge.compile({
  'api/Route.java': '@Retention(RUNTIME) public @interface Route { String value(); }',
  'base/Base.java': 'public class Base { @api.Route("old") public String get() { return ""; } }',
});
// javac gives Sub a bridge, with a copy of the annotation of `Base#get`.
const sub = await judge.compile(
  `@api.Route("old") class Main extends base.Base implements java.util.function.Supplier<String> {
    public static void main(String[] a) throws Exception {
      System.out.println(Arrays.toString(Main.class.getDeclaredMethod("get").getAnnotations()) + Arrays.toString(Main.class.getAnnotations()));
    }
  }`,
  { classpath: [base] },
);
const other = await judge.compile({ 'other/Other.java': 'public class Other {}' });
const [baseJar, subJar, otherJar] = await Promise.all(
  [base, sub, other].map(async (folder) => fs.readFileSync(await judge.jar(folder))),
);
const jars = { 'a-other.jar': otherJar, 'base.jar': baseJar, 'sub.jar': subJar };
const library = (more) => folderWith({ ...jars, 'notes.txt': 'no JAR', ...more });
const listOf = (...paths) => paths.join(delimiter);
const seenIn = (folder, ...first) => judge.run([...first, ...Object.keys(jars).map((name) => join(folder, name))]);
const setGet = ['@Route("new")', '--on', 'Base#get'];
const editedBridge = '[@api.Route("new")][@api.Route("old")]';

async function summaryOf(...args) {
  const { code, stdout, stderr } = await cli([...args, '--json']);
  expect(code, stderr).toBe(0);
  expect(stderr).not.toContain('warning');
  return jsonLines(stdout).at(-1);
}

test('-o writes every input into a folder, and follows a copy into another input', async () => {
  const [lib, output] = [library(), temporary('patched')];
  expect(await summaryOf('set', join(lib, '*'), ...setGet, '-o', output)).toMatchObject({
    matched: 1,
    changedClasses: 2,
    written: output,
    inputs: Object.keys(jars).map((name) => ({
      input: join(lib, name),
      output: join(output, name),
      changed: name !== 'a-other.jar',
    })),
  });
  expect(await seenIn(output)).toBe(editedBridge);
  expect(filesIn(output)['a-other.jar']).toEqual(otherJar);
  expect(filesIn(lib)).toMatchObject(jars);
});

test('--in-place replaces only the inputs that change, folders too', async () => {
  const [lib, classes] = [library(), folderWith(filesIn(sub))];
  const [untouched, edited] = [join(lib, 'a-other.jar'), join(lib, 'base.jar')];
  const { ino } = fs.statSync(untouched);
  expect(await summaryOf('set', listOf(untouched, edited, classes), ...setGet, '--in-place')).toMatchObject({
    written: listOf(edited, classes),
    inputs: [{ output: null, changed: false }, { output: edited, changed: true }, { output: classes }],
  });
  expect(await judge.run([edited, classes])).toBe(editedBridge);
  expect(fs.statSync(untouched).ino).toBe(ino);
});

test('an overlay and an agent cover all inputs', async () => {
  const [lib, overlay, agent] = [library(), temporary('overlay.jar'), temporary('agent.jar')];
  await summaryOf('set', join(lib, '*'), ...setGet, '--overlay', overlay);
  expect(await seenIn(lib, overlay)).toBe(editedBridge);
  await summaryOf('set', join(lib, '*'), ...setGet, '--agent', agent);
  const { stdout } = await run(judge.tool('java'), [`-javaagent:${agent}`, '-cp', join(lib, '*'), 't.Main']);
  expect(stdout.trim()).toBe(editedBridge);
});

test('the library takes an array, `expect` counts across it, and an input that is named twice counts once', async () => {
  const lib = library();
  const inputs = [join(lib, 'sub.jar'), join(lib, '*')];
  const result = await rewrite(inputs, { set: '@Route("new")', expect: 2 }, { dryRun: true });
  expect(result.inputs).toEqual(
    ['sub.jar', 'a-other.jar', 'base.jar'].map((name) => ({ input: join(lib, name), changed: name !== 'a-other.jar' })),
  );
  await expect(rewrite(inputs, { set: '@Route("new")', expect: 1 }, { dryRun: true })).rejects.toMatchObject({
    code: 'unexpected-count',
  });
  for (const wrong of [inputs, [], [baseJar]])
    await expect(rewrite(wrong, { set: '@Route("new")' })).rejects.toMatchObject({ code: 'usage' });
});

test('inspect and check take a list too, in which a JAR may have no class', async () => {
  const list = join(library({ 'starter.jar': craftZip([{ name: 'a.txt', content: '' }]) }), '*');
  expect(await summaryOf('inspect', list, '-a', 'Route', '--summary')).toEqual({ type: 'api.Route', count: 3 });
  expect(await cli(['check', list, '--strict'])).toEqual({ code: 0, stdout: '', stderr: '' });
  expect((await cli(['diff', list, list])).stderr).toContain('a list cannot stand here');
});

test.skipIf(delimiter !== ':').each(['*', 'base.jar:sub.jar'])('a file named %s comes first', async (name) => {
  const [lib, output] = [library({ [name]: baseJar }), temporary('out.jar')];
  const { code } = await cli(['set', name, ...setGet, '-o', output], { cwd: lib });
  expect({ code, isFile: fs.statSync(output).isFile() }).toEqual({ code: 0, isFile: true });
});

describe('a generated class', () => {
  async function holdersOf(type, inputs, more = [{ add: '@Made', on: 't.Main' }]) {
    const output = temporary('patched');
    const generate = `package ${type}; @Retention(RUNTIME) public @interface Made {}`;
    await rewrite(inputs, [{ generate }, ...more], { output });
    const hasClass = (jar) => rawEntries(jar).some(({ name }) => name.endsWith(`${type}/Made.class`));
    return { output, holders: Object.entries(filesIn(output)).flatMap(([name, jar]) => (hasClass(jar) ? name : [])) };
  }

  test.each([
    ['with its package', 'base', 'base.jar'],
    ['that is edited', 'fresh', 'sub.jar'],
  ])('goes into the one input %s, and only once', async (_, type, holder) => {
    const { output, holders } = await holdersOf(type, join(library(), '*'));
    expect(holders).toEqual([holder]);
    expect(await seenIn(output)).toContain(`@${type}.Made()`);
    expect((await holdersOf(type, join(output, '*'))).holders).toEqual([holder]);
  });

  test('goes into each application that uses it, since they share no class loader', async () => {
    const war = (folder) =>
      craftZip(
        Object.entries(filesIn(folder)).map(([name, content]) => ({ name: `WEB-INF/classes/${name}`, content })),
      );
    const folder = folderWith({ 'a.war': war(other), 'b.war': war(base), 'c.war': war(base) });
    const inputs = ['a.war', 'b.war', 'c.war'].map((name) => join(folder, name));
    expect((await holdersOf('fresh', inputs, [{ add: '@Made', on: 'Base' }])).holders).toEqual(['b.war', 'c.war']);
  });
});

describe('nothing is written', () => {
  test('if the last input is refused', async () => {
    const signed = craftZip([
      ...['META-INF/A.SF', 'META-INF/A.RSA'].map((name) => ({ name, content: '' })),
      ...Object.entries(filesIn(sub)).map(([name, content]) => ({ name, content })),
    ]);
    const lib = library({ 'sub.jar': signed });
    const before = filesIn(lib);
    const { code, stderr } = await cli(['set', join(lib, '*'), ...setGet, '--in-place']);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('error[signed-archive]') });
    expect(filesIn(lib)).toEqual(before);
  });

  test('if the run is stopped while it writes the last input', async () => {
    const [lib, output] = [library(), temporary('patched')];
    for (const destination of [{ output }, { inPlace: true }]) {
      const stopper = new AbortController();
      const last = (destination.inPlace ? 0 : otherJar.length) + baseJar.length + subJar.length / 2;
      const onProgress = ({ phase, done }) => phase === 'writing' && done > last && stopper.abort();
      const options = { ...destination, signal: stopper.signal, onProgress };
      await expect(rewrite(join(lib, '*'), { set: '@Route("new")' }, options)).rejects.toMatchObject({
        code: 'aborted',
      });
    }
    expect(fs.existsSync(output)).toBe(false);
    expect(filesIn(lib)).toEqual(filesIn(library()));
  });

  const lib = library();
  test.each([
    ['a missing input', listOf(join(lib, 'base.jar'), 'absent.jar'), 'unreadable-input', /does not exist[^]*absent/],
    ['a folder without JARs', join(folderWith({}), '*'), 'unreadable-input', /there is no JAR/],
    ['a pattern', join(lib, '*.jar'), 'unreadable-input', /the only wildcard/],
    ['an input within another', listOf(lib, join(lib, 'base.jar')), 'usage', /is part of the input/],
    ['the name of an archive as the output', join(lib, '*'), 'usage', /a list of inputs is a folder/],
  ])('for %s', (_, list, code, message) => expectRefusal(['set', list, ...setGet], 2, code, message));

  test.each([
    [
      'two inputs of one name',
      listOf(join(lib, '*'), join(library(), 'base.jar')),
      temporary('out'),
      /both be written/,
    ],
    ['an output folder that is not empty', join(lib, '*'), library(), /new or empty/],
  ])('for %s', async (_, list, output, message) => {
    const { code, stderr } = await cli(['set', list, ...setGet, '-o', output]);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(message) });
  });
});

describe('a copy on the class path', () => {
  const lib = library({ 'broken.jar': 'no ZIP' });
  const warningsOf = async (rule, classpath) => {
    const { diagnostics } = await rewrite(join(lib, 'base.jar'), rule, { classpath, dryRun: true });
    return diagnostics.map(({ severity, code, source, message }) => `${severity} ${code} ${source} ${message}`);
  };
  const list = Object.keys(jars).map((name) => join(lib, name));

  test.each([
    { set: '@Route("new")', on: 'Base#get' },
    { set: '@Route("new")' },
    { remove: 'Route', annotatedWith: 'Route' },
    { add: '@Deprecated', on: 'Base#get' },
  ])('draws a warning for %j', async (rule) => {
    expect(await warningsOf(rule, list)).toEqual([
      expect.stringMatching(/^warning split-copies \S+sub\.jar the compiler copied .* to t\.Main#get\(\)\S*, where/),
    ]);
  });

  test('draws none if it has the edit, if the edit is elsewhere, or if the class path cannot be read', async () => {
    const [rule, output] = [{ set: '@Route("new")', on: 'Base#get' }, temporary('patched')];
    await rewrite(list, rule, { output });
    expect(await warningsOf(rule, join(output, '*'))).toEqual([]);
    expect(await warningsOf({ add: '@Deprecated', on: 'Base' }, list)).toEqual([]);
    expect(await warningsOf({ remove: 'api.Route' }, join(lib, 'broken.jar'))).toEqual([]);
  });
});
