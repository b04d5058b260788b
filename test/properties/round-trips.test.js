import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ClassLookup } from '../../src/loading/class-lookup.ts';
import { ClassPath } from '../../src/loading/class-path.ts';
import { Places } from '../../src/loading/places.ts';
import { createClass } from '../../src/classfile/create-class.ts';
import { readClass } from '../../src/classfile/read-class.ts';
import { declarationAnnotations, newClassModel } from '../../src/model/class-model.ts';
import { Notices } from '../../src/model/diagnostic.ts';
import { Binder } from '../../src/language/resolve/values/binder.ts';
import { Declarations } from '../../src/language/resolve/types/declarations.ts';
import { parseAnnotation } from '../../src/language/syntax/parse-annotation.ts';
import { printAnnotation, printValue } from '../../src/language/syntax/print-annotation.ts';
import { judges } from '../support/judge.js';
import { javap } from '../support/javap.js';
import { rewrite } from '../../src/index.ts';
import { annotation, constants, seeded } from './arbitraries.js';

test('printing and then parsing gives the same annotation', () => {
  const jdkOnly = new ClassLookup(new Places([]), new ClassPath([], {})).finderAt();
  const binder = new Binder(new Declarations(jdkOnly), { imports: [] }, true, new Notices());
  fc.assert(
    fc.property(annotation, (original) => {
      expect(binder.annotation(parseAnnotation({ text: printAnnotation(original) }))).toEqual(original);
    }),
    seeded(2000),
  );
});

test('encoding and then decoding gives the same annotation', () => {
  fc.assert(
    fc.property(annotation, fc.boolean(), (original, visible) => {
      const annotations = new Map([[undefined, [{ annotation: original, visible }]]]);
      const { model } = readClass(createClass(newClassModel({ name: 'C', access: 0, annotations })));
      expect(declarationAnnotations(model)).toEqual([original]);
    }),
    seeded(2000),
  );
});

test.each(judges)('javac reads what we print as we do (JDK $version)', async (judge) => {
  const kinds = Object.keys(constants);
  const type = `@interface A { ${kinds.map((kind) => `${kind.replace('string', 'String')}[] ${kind}s();`).join(' ')} }`;
  const values = kinds.map(
    (kind) => `${kind}s = ${printValue({ kind: 'array', items: fc.sample(constants[kind], seeded(300)) })}`,
  );
  const use = `@A(${values.join(', ')})`;
  const edited = await judge.compile(`${type} class C {}`);
  await rewrite(edited, { add: use, on: 'C' }, { inPlace: true });
  expect(await javap(judge, edited)).toEqual(await javap(judge, await judge.compile(`${type} ${use} class C {}`)));
});
