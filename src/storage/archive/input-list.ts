// The inputs of one run, which the user gives as one path or as a list such as `lib/*`.
import { basename, resolve } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { reading } from '../files/byte-source.js';
import { expandPathList, isPathList } from '../files/path-list.js';
import { isSameFile, isWithin, realPath } from '../files/paths.js';
import { FolderArchive } from './archive.js';
import type { Input } from './input.js';

export interface Inputs {
  /** Empty in a run that only generates classes. */
  readonly all: readonly Input[];
  /** Whether they were given as a list, even a list of one. The output of a list is a folder. */
  readonly isList: boolean;
}

/** The paths that an input stands for: those of a list, or else the input itself. */
export function inputPathsIn(text: string): string[] {
  if (!isPathList(text)) return [text];
  const paths = expandPathList(text, 'input');
  return paths.length ? paths : fail('unreadable-input', 'there is no JAR in this list', { source: text });
}

/** The name of an input's result in the output folder of a list. */
export function outputNameOf(path: string): string {
  return basename(resolve(path));
}

/** `lib/a.jar:lib/*` names one JAR twice, and its matches must count once. A link of another name stays in the list. */
export function withoutRepeats(paths: readonly string[]): string[] {
  const seen = new Set<string>();
  return paths.filter((path) => {
    const identity = `${reading(path, () => realPath(path))}/${outputNameOf(path)}`;
    return !seen.has(identity) && seen.add(identity);
  });
}

/** A file in an input folder is part of that input already, and would be edited twice. */
export function assertApart(inputs: readonly Input[]): void {
  for (const { root: folder } of inputs.filter(({ root }) => root instanceof FolderArchive)) {
    const inner = inputs.find(
      ({ root }) => !isSameFile(root.label, folder.label) && isWithin(root.label, folder.label),
    );
    if (inner) fail('usage', `this input is part of the input ${folder.label}`, { source: inner.root.label });
  }
}
