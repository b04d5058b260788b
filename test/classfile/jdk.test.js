// The installed JDKs as input that we did not write, and as the truth behind our built-in table.
import { describe, expect, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { builtinClass, builtinNames } from '../../src/language/resolve/types/builtins.ts';
import { annotationTypeOf } from '../../src/language/resolve/types/annotation-type.ts';
import { Input } from '../../src/storage/archive/input.ts';
import { readClass } from '../../src/classfile/read-class.ts';
import { Notices } from '../../src/model/diagnostic.ts';
import { temporary } from '../support/files.js';
import { judges } from '../support/judge.js';
import { roundTrip } from '../support/round-trip.js';

describe.each(judges)('JDK $version', (judge) => {
  const jar = temporary('jdk.jar');
  let copied;
  const modules = async () => (await (copied ??= judge.ask('modules', jar)), new Input(jar, false, new Notices()).root);

  test('every class is read and written back byte for byte', async () => {
    await modules();
    const { classes, ...different } = roundTrip(jar);
    expect(classes).toBeGreaterThan(20_000);
    expect(different).toEqual({ untouched: [], encodedAgain: [] });
  });

  test('inspect finds as many annotations of each type as javap', async () => {
    const root = await modules();
    const annotated = root.entries.filter((entry) =>
      /Runtime(?:V|Inv)isible\w*Annotations/.test(root.read(entry).toString('latin1')),
    );
    const [theirs, ours] = [{}, {}];
    for (let at = 0; at < annotated.length; at += 200) {
      const listing = await judge.ask(
        'javap',
        '-v',
        '-p',
        annotated.slice(at, at + 200).map(({ name }) => `jrt:/${name}`),
      );
      for (const [, type] of listing.matchAll(/^ +\d+: #\d+\(.*\r?\n +([^\s(]+)/gm))
        theirs[type] = (theirs[type] ?? 0) + 1;
    }
    for (const { type } of (await inspect(jar)).annotations) ours[type] = (ours[type] ?? 0) + 1;
    expect(ours['java.lang.Deprecated']).toBeGreaterThan(500);
    expect(ours).toEqual(theirs);
  });

  test('the built-in annotations and constants are as the JDK has them', async () => {
    const root = await modules();
    const summary = (model) => {
      const { retention, elements } = annotationTypeOf(model);
      return [
        retention,
        [...elements.values()].map(({ name, type, defaultValue, classArgument }) => [
          name,
          type,
          defaultValue,
          classArgument,
        ]),
      ];
    };
    let [annotations, constants] = [0, 0];
    for (const name of builtinNames().filter((each) => each.startsWith('java.lang.'))) {
      const entry = root.find(`java.base/${name.replaceAll('.', '/')}.class`);
      const [ours, theirs] = [builtinClass(name), entry && readClass(root.read(entry)).model];
      if (!theirs) continue;
      if (ours.access & 0x2000) {
        annotations++;
        expect(summary(ours), name).toEqual(summary(theirs));
        if (name !== 'java.lang.SuppressWarnings')
          expect(annotationTypeOf(ours).targets, name).toEqual(annotationTypeOf(theirs).targets);
      }
      for (const field of ours.members.filter(({ initialValue }) => initialValue)) {
        const real = theirs.members.find((member) => member.kind === 'field' && member.name === field.name);
        if (!real) continue;
        constants++;
        expect(field.initialValue, `${name}.${field.name}`).toEqual(real.initialValue);
      }
    }
    expect(annotations).toBeGreaterThanOrEqual(11);
    expect(constants).toBeGreaterThanOrEqual(42);
  });
});
