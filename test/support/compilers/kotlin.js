// The Kotlin compilers that twins are made with, and Kotlin's own libraries as judges.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { defineCompiler } from './compiler.js';
import { classFilesIn, folderWith } from '../files.js';
import { judge } from '../judge.js';
import { fetchJars, jarOf } from '../maven/maven.js';

export const kotlincs = ['2.2.20', '2.4.21'].map((version) =>
  defineCompiler({
    name: `kotlinc ${version}`,
    artifacts: ['compiler', 'reflect', 'stdlib'].map((part) => `org.jetbrains.kotlin:kotlin-${part}:${version}`),
    extension: 'kt',
    main: 'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler',
    args: ({ classpath, output, files }) => [
      '-no-stdlib',
      '-no-reflect',
      '-nowarn',
      '-cp',
      classpath,
      '-d',
      output,
      ...files,
    ],
  }),
);

let viewer;

async function askKotlin(task, classpath, entries) {
  const libraries = fetchJars('kotlin-metadata', ['org.jetbrains.kotlin:kotlin-metadata-jvm:2.4.21']);
  const reflect = jarOf(kotlincs.at(-1).jars(), 'kotlin-reflect');
  const source = `package t; ${readFileSync(new URL('../java/KotlinView.java', import.meta.url), 'utf8')}`;
  viewer ??= judge.compile({ 't/KotlinView.java': source }, { classpath: libraries });
  const names = entries.map((entry) => entry.slice(0, -'.class'.length).replaceAll('/', '.'));
  const list = folderWith({ 'kotlin-view.txt': [task, ...names].join('\n') });
  // A class path that has a kotlin-reflect is judged by that one.
  const text = await judge.run([await viewer, list, ...classpath, ...libraries, reflect], 't.KotlinView');
  return text.split('\n').filter(Boolean);
}

/** What kotlin-reflect and kotlin-metadata-jvm say of the classes in a folder, as lines. */
export const kotlinViewOf = (folder, classpath) => askKotlin('describe', [folder, ...classpath], classFilesIn(folder));

/** Those of the class entries that do not load, or whose metadata kotlin-metadata-jvm cannot read, with the reason. */
export const unreadableByKotlin = (entries, classpath) => askKotlin('read', classpath, entries);

/** For a twin's `also`. */
export async function expectSameKotlinView({ edited, expected, classpath }) {
  const [seen, wanted] = [await kotlinViewOf(edited, classpath), await kotlinViewOf(expected, classpath)];
  const without = (lines, others) => lines.filter((line) => !others.includes(line));
  expect(wanted.some((line) => line.includes(' metadata.'))).toBe(true);
  expect({ surplus: without(seen, wanted), missing: without(wanted, seen) }).toEqual({ surplus: [], missing: [] });
}
