// The table of compilers.
import type { ClassModel } from '../model/class-model.js';
import type { Compiler } from './compiler.js';
import { javac } from './javac.js';
import { kotlinc } from './kotlinc.js';
import { scalac } from './scalac.js';

const compilers: readonly Compiler[] = [javac, kotlinc, scalac];

export function compilersOf(model: ClassModel): Compiler[] {
  return compilers.filter((compiler) => compiler.appliesTo(model));
}
