// The table of compilers.
import type { ClassModel } from '../../model/class-model.js';
import { ajc } from './ajc.js';
import type { Compiler, InheritedCopies } from './compiler.js';
import { generatedCopies, generators } from './generators/generators.js';
import { groovyc } from './groovy/groovyc.js';
import { javac, javaRules } from './javac/javac.js';
import { kotlinc } from './kotlin/kotlinc.js';
import { lombok } from './lombok/lombok.js';
import { scalac } from './scala/scalac.js';

/** Exactly one of these wrote a class: the first that applies. javac applies to any class. */
const writers: readonly Compiler[] = [kotlinc, scalac, groovyc, javac];
/** Any number of these can apply in addition to the writer. */
const additions: readonly Compiler[] = [javaRules, lombok, ajc, generators];

export function compilersOf(model: ClassModel): Compiler[] {
  const applies = (compiler: Compiler): boolean => compiler.appliesTo(model);
  return [writers.find(applies) ?? javac, ...additions.filter(applies)];
}

export const inheritedCopies: readonly InheritedCopies[] = [
  ...writers.flatMap((writer) => writer.inheritedCopies ?? []),
  generatedCopies,
];
