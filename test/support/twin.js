// A javac twin: compile a source, edit the result, and compare it with what javac makes of the edited source.
import { expect, test } from 'vitest';
import { check, diff, rewrite } from '../../src/index.ts';
import { filesIn, temporary } from './files.js';
import { javap } from './javap.js';
import { judges } from './judge.js';

/** In a twin's source, `«old¦new»` is the edit. */
export function sideOf(sources, side) {
  if (typeof sources === 'string') return sources.replace(/«([^¦]*)¦([^»]*)»/g, (_, ...sides) => sides[side]);
  const files = Object.entries(sources).map(([path, text]) => [path, sideOf(text, side)]);
  return Object.fromEntries(files.filter(([, text]) => text !== ''));
}

/**
 * Defines one test for each JDK. `rules` are what `rewrite` takes. `javac` has the compiler's options, `library` is a
 * source that is compiled apart and put on the class path, and `warns` lists the codes of the expected warnings.
 */
export function twin(name, sources, rules, { javac = [], library, warns = [], since = 17, ...options } = {}) {
  const able = judges.filter(({ version }) => version === 'missing' || version >= since);
  if (able.length === 0) test.skip(`${name} (needs JDK ${since} or later)`);
  test.each(able)(`${name} (JDK $version)`, async (judge) => {
    const classpath = library ? [await judge.compile(library)] : [];
    const compile = (side) => judge.compile(sideOf(sources, side), { options: javac, classpath });
    const [before, expected, edited] = [await compile(0), await compile(1), temporary('edited')];
    const listing = await javap(judge, expected);
    expect(await javap(judge, before), 'the twin must differ from the original').not.toEqual(listing);

    const { diagnostics } = await rewrite(before, rules, { classpath, ...options, output: edited });
    expect(await javap(judge, edited)).toEqual(listing);
    expect(await judge.reflect(edited, classpath)).toEqual(await judge.reflect(expected, classpath));
    expect(diagnostics.filter(({ severity }) => severity === 'warning').map(({ code }) => code)).toEqual(warns);
    expect((await diff(edited, expected)).changes).toEqual([]);
    expect((await check(edited, { classpath })).findings).toEqual([]);

    // A chain of rules, a pattern and a function can each find new work in their own result.
    if (typeof rules !== 'object' || Array.isArray(rules) || rules.rules || rules.substitute) return;
    const again = temporary('again');
    await rewrite(edited, rules, { classpath, ...options, output: again, allowNoMatch: true });
    expect(filesIn(again), 'a second run must change nothing').toEqual(filesIn(edited));
  });
}

/** The start of a visible annotation type's declaration. */
export const visible = (...targets) =>
  `@Retention(RUNTIME) ${targets.length ? `@Target({${targets.join(', ')}}) ` : ''}@interface`;
