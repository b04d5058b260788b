// The goals that Maven is asked to run, and the files in which those goals write their results.
import { existsSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { reading } from '../../storage/files/byte-source.js';

export interface Answer {
  /** The project's dependencies, in the order of its class path. */
  readonly files: readonly string[];
  /** The local repositories that those files are in. */
  readonly repositories: readonly string[];
}

// Without a version, Maven 3.8 would use the plugin's release from 2013. This release runs on Maven 3.6.3 and Java 8.
const plugin = 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0';
const [classPathFile, artifactsFile] = ['class-path.txt', 'artifacts.txt'];

export function goalsWritingTo(folder: string): string[] {
  return [
    `-Dmdep.outputFile=${join(folder, classPathFile)}`,
    `-DoutputFile=${join(folder, artifactsFile)}`,
    '-DoutputEncoding=UTF-8',
    `${plugin}:build-classpath`,
    `${plugin}:collect`,
  ];
}

export function answerIn(folder: string): Answer {
  const files = textOf(join(folder, classPathFile)).split(delimiter).filter(Boolean);
  // A file is at `REPOSITORY/org/acme/app/1.0/app-1.0.jar`, so its group tells where the repository's own path ends.
  const artifacts = textOf(join(folder, artifactsFile)).matchAll(/^ +([^\s:]+):([^\s:]+):/gm);
  const tails = Array.from(artifacts, ([, group = '', artifact = '']) => sep + join(...group.split('.'), artifact));
  const repositories = files.flatMap((file) => {
    const ofArtifact = dirname(dirname(file));
    const lengths = tails.filter((tail) => ofArtifact.endsWith(tail)).map(({ length }) => length);
    // A dependency with the scope `system` is in no repository.
    return lengths.length > 0 ? ofArtifact.slice(0, -Math.max(...lengths)) || sep : [];
  });
  return { files, repositories };
}

function textOf(file: string): string {
  if (!existsSync(file))
    fail('maven-failed', `Maven wrote no ${basename(file)}; the project's settings may skip or redirect the goal`);
  return reading(file, () => readFileSync(file, 'utf8')).trimEnd();
}
