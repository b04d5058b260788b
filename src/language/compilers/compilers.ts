// The table of compilers.
import type { ClassModel } from '../../model/class-model.js';
import type { Declarations } from '../resolve/types/declarations.js';
import { ajc } from './ajc.js';
import type { Compiler } from './compiler.js';
import { groovyc } from './groovy/groovyc.js';
import { javac } from './javac/javac.js';
import { kotlinc } from './kotlin/kotlinc.js';
import { lombok } from './lombok/lombok.js';
import { scalac } from './scala/scalac.js';

export const compilers: readonly Compiler[] = [javac, kotlinc, scalac, groovyc, lombok, ajc];

export function compilersOf(model: ClassModel): Compiler[] {
  return compilers.filter((compiler) => compiler.appliesTo(model));
}

/** Of the compilers of a class, those whose copies it has. */
export function copyingCompilers(all: readonly Compiler[]): readonly Compiler[] {
  return all.some(({ replacesJavac }) => replacesJavac) ? all.filter((compiler) => compiler !== javac) : all;
}

export function companionsOf(model: ClassModel, declarations: Declarations): string[] {
  return compilersOf(model).flatMap((compiler) => compiler.companionsOf?.(model, declarations) ?? []);
}

export function withPropertyMembers(model: ClassModel, declarations: Declarations): ClassModel {
  return compilersOf(model).reduce(
    (each, compiler) => compiler.withPropertyMembers?.(each, declarations) ?? each,
    model,
  );
}
