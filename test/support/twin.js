// A javac twin: compile a source, edit the result, and compare it with what javac makes of the edited source.
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { check, diff, rewrite } from '../../src/index.ts';
import { attachAndUndo, runtimesForTwins } from './attach-judge.js';
import { cli } from './cli.js';
import { filesIn, temporary } from './files.js';
import { compilersOwn, javap } from './javap.js';
import { judges } from './judge.js';

/** In a twin's source, `«old¦new»` is the edit. */
export function sideOf(sources, side) {
  if (typeof sources === 'string') return sources.replace(/«([^¦]*)¦([^»]*)»/g, (_, ...sides) => sides[side]);
  const files = Object.entries(sources).map(([path, text]) => [path, sideOf(text, side)]);
  return Object.fromEntries(files.filter(([, text]) => text !== ''));
}

/**
 * Defines one test for each JDK. `rules` are what `rewrite` takes, and so are the options that are not named here.
 *
 * - `compiler` comes from `defineCompiler`, and takes the place of javac. One JDK then judges.
 * - `javac` has the compiler's options.
 * - `library` is a Java source that is compiled apart and put on the class path.
 * - `anyOrder` is for a compiler that puts annotations of its own after those of the source.
 * - `warns` lists the codes of the expected warnings.
 * - `also` gets `{before, edited, expected, classpath, result}`, to ask further judges.
 */
export function twin(
  name,
  sources,
  rules,
  { compiler, javac = [], library, warns = [], since = 17, anyOrder = false, also, ...options } = {},
) {
  const able = judges.filter(({ version }) => version === 'missing' || version >= since);
  if (able.length === 0) test.skip(`${name} (needs JDK ${since} or later)`);
  test.each(compiler ? able.slice(0, 1) : able)(`${name} (${compiler ?? 'JDK $version'})`, async (judge) => {
    const libraries = library ? [await judge.compile(library)] : [];
    const compile = (side) =>
      (compiler ?? judge).compile(sideOf(sources, side), { options: javac, classpath: libraries });
    const classpath = [...libraries, ...(compiler?.jars() ?? [])];
    const [before, expected, edited] = [await compile(0), await compile(1), temporary('edited')];
    const listingOf = async (classes) =>
      Object.fromEntries(
        Object.entries(await javap(judge, classes)).map(([place, list]) => [place, anyOrder ? list.toSorted() : list]),
      );
    const listing = await listingOf(expected);
    expect(await listingOf(before), 'the twin must differ from the original').not.toEqual(listing);

    const result = await rewrite(before, rules, { classpath, ...options, output: edited });
    expect(await listingOf(edited)).toEqual(listing);
    expect(await judge.reflect(edited, classpath)).toEqual(await judge.reflect(expected, classpath));
    expect(result.diagnostics.filter(({ severity }) => severity === 'warning').map(({ code }) => code)).toEqual(warns);
    const { changes } = await diff(edited, expected);
    expect(changes.filter((change) => !compilersOwn.test((change.new ?? change.old).annotation.type))).toEqual([]);
    expect((await check(edited, { classpath })).findings).toEqual([]);
    if (!compiler) await expectSameThroughAgent(judge, before, expected, rules, { classpath, ...options });
    await also?.({ before, edited, expected, classpath, result });

    // A chain of rules, a pattern and a function can each find new work in their own result.
    if (typeof rules !== 'object' || Array.isArray(rules) || rules.rules || rules.substitute) return;
    const again = temporary('again');
    await rewrite(edited, rules, { classpath, ...options, output: again, allowNoMatch: true });
    expect(filesIn(again), 'a second run must change nothing').toEqual(filesIn(edited));
  });
  if (compiler || able.length === 0 || runtimesForTwins.length === 0) return;
  test(`${name} (attached and undone)`, async () => {
    const build = await compileForOldestJava(able[0], sources, { javac, library });
    await expectSameThroughAttach(build, rules, options);
  });
}

/** With the names of parameters, which a retransformation can lose. */
async function compileForOldestJava(judge, sources, { javac, library }) {
  for (const release of [8, 11, 17, 21, judge.version]) {
    const options = ['--release', String(release), '-parameters', ...javac];
    try {
      const classpath = library ? [await judge.compile(library, { options })] : [];
      const compile = (side) => judge.compile(sideOf(sources, side), { options, classpath });
      return { release, before: await compile(0), expected: await compile(1), classpath };
    } catch (error) {
      if (release === judge.version) throw error;
    }
  }
}

/** On each JDK that can run the classes, reflection must show the twin after an attach, and the original after `undo`. */
async function expectSameThroughAttach({ release, ...build }, rules, options) {
  const agent = await agentUnlessImpossible(build.before, rules, { classpath: build.classpath, ...options });
  if (!agent) return;
  const isLast = Object.keys(filesIn(build.expected)).some((name) => !(name in filesIn(build.before)));
  const onJdk = async (jdk) => {
    const seen = await attachAndUndo(jdk, { ...build, agent, isLast });
    const isRefused = seen.undo === undefined;
    if (isRefused)
      expect(seen.attach?.join('\n'), `${jdk}`).toMatch(/is already loaded, and .*; nothing was changed$/m);
    expect(seen.attached, `${jdk}, attached`).toEqual(isRefused ? seen.before : seen.expected);
    expect(seen.undone, `${jdk}, undone`).toEqual(seen.before);
  };
  await Promise.all(runtimesForTwins.filter(({ version }) => version >= release).map(onJdk));
}

/** A twin whose edit must also come of a rules file, and of `command`, which lacks its input and output. */
export function commandTwin(name, sources, rule, [command, ...args], options) {
  const also = async ({ before, edited, classpath }) => {
    const search = classpath.length ? ['-cp', classpath.join(delimiter)] : [];
    const file = temporary('rules.json', JSON.stringify({ version: 1, rules: [rule] }));
    for (const words of [
      [command, before, ...args],
      ['apply', before, file],
    ]) {
      const output = temporary('edited');
      expect(await cli([...words, ...search, '-o', output])).toMatchObject({ code: 0 });
      expect(filesIn(output)).toEqual(filesIn(edited));
    }
  };
  twin(name, sources, rule, { ...options, also });
}

/** Each twin is also one for the agent, unless it edits a module or overwrites a class, which no agent can. */
async function agentUnlessImpossible(before, rules, options) {
  const agent = temporary('agent.jar');
  const refusal = await rewrite(before, rules, { ...options, agent }).then(
    () => undefined,
    (error) => error,
  );
  if (refusal) expect(refusal.message).toMatch(/an agent cannot work: (the JVM reads a module's|.* never swaps)/);
  return refusal ? undefined : agent;
}

async function expectSameThroughAgent(judge, before, expected, rules, options) {
  const agent = await agentUnlessImpossible(before, rules, options);
  if (!agent) return;
  expect(await judge.reflectWithAgent(agent, before, options.classpath, expected)).toEqual(
    await judge.reflect(expected, options.classpath),
  );
}

/**
 * The twins for `set`, `add` and `remove` of `lib.A`. Each `§` in the source is a place for it, and `on` selects those
 * places; each must count as one match. The three twins share three compilations.
 */
export function editTwins(name, sources, on, options) {
  const library = {
    'lib/A.java': `@Retention(RUNTIME) @Target({TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER}) public @interface A { String value(); }`,
  };
  const texts = typeof sources === 'string' ? [sources] : Object.values(sources);
  const selection = { on, expect: texts.join('').split('§').length - 1 };
  const marked = (edit) =>
    typeof sources === 'string'
      ? sources.replaceAll('§', edit)
      : Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, text.replaceAll('§', edit)]));
  const [old, next] = ['@lib.A("old")', '@lib.A("new")'];
  twin(`${name}: set`, marked(`«${old}¦${next}»`), { set: next, ...selection }, { library, ...options });
  twin(`${name}: add`, marked(`«¦${next}»`), { add: next, ...selection }, { library, ...options });
  twin(`${name}: remove`, marked(`«${old}¦»`), { remove: 'lib.A', ...selection }, { library, ...options });
}

/** The start of a visible annotation type's declaration. */
export const visible = (...targets) =>
  `@Retention(RUNTIME) ${targets.length ? `@Target({${targets.join(', ')}}) ` : ''}@interface`;
