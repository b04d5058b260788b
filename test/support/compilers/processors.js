// Twins for the indexes that annotation processors write.
import { expect } from 'vitest';
import { check, rewrite } from '../../../src/index.ts';
import { defineCompiler } from './compiler.js';
import { filesIn, folderWith, temporary } from '../files.js';

/** javac with the processors that these artifacts register. */
export const javacWith = (name, artifacts) =>
  defineCompiler({
    name,
    artifacts,
    extension: 'java',
    main: 'com.sun.tools.javac.Main',
    args: ({ classpath, output, files }) => ['-cp', classpath, '-processorpath', classpath, '-d', output, ...files],
  });

/** A source in which `«old|new»` marks what an edit changes, before and after. */
export const sidesOf = (source) => ['$1', '$2'].map((side) => source.replace(/«(.*?)\|(.*?)»/g, side));

/** The lines of each index. An empty index says the same as none. */
export function indexesIn(folder) {
  const linesOf = (content) => String(content).match(/^[^#\r\n].*/gm) ?? [];
  const files = Object.entries(filesIn(folder)).filter(([name]) => name.startsWith('META-INF/'));
  return Object.fromEntries(files.map(([name, text]) => [name, linesOf(text).sort()]).filter(([, all]) => all.length));
}

/**
 * The rules must give the indexes that the processors write for the new source, and `check` must find nothing. Gives
 * what `check` finds when the indexes are kept, as `file class`.
 */
export async function expectSameIndexes(javac, source, rules, options = []) {
  const [before, twin] = await Promise.all(sidesOf(source).map((text) => javac.compile(text, { options })));
  const classpath = javac.jars();
  const staleIn = async (input) =>
    (await check(input, { classpath })).findings
      .filter(({ code }) => code === 'stale-index')
      .map(({ source, target }) => `${source.split(/[/\\]/).at(-1)} ${target}`);

  const edited = temporary('edited');
  await rewrite(before, rules, { output: edited, classpath, strict: true });
  expect(indexesIn(twin)).not.toEqual(indexesIn(before));
  expect(indexesIn(edited)).toEqual(indexesIn(twin));
  for (const sound of [before, twin, edited]) expect(await staleIn(sound)).toEqual([]);

  const kept = folderWith(filesIn(before));
  const { diagnostics } = await rewrite(kept, rules, { inPlace: true, classpath, keepIndexes: true });
  expect(diagnostics.map(({ code }) => code)).toContain('stale-index');
  expect(indexesIn(kept)).toEqual(indexesIn(before));
  return [...new Set(await staleIn(kept))].sort();
}
