// The agent over classes that we did not write.
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { diff, rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { jarsOf } from '../../support/maven/artifacts.js';

test('a mass edit of the corpus through the runtime gives the annotations of the file route', async () => {
  const mark = temporary('mark.jar');
  const generate =
    'package mark; @Retention(RUNTIME) @Target({TYPE, METHOD, PARAMETER}) public @interface Mark { int value(); }';
  await rewrite(undefined, { generate }, { output: mark });
  const rules = [
    { add: '@mark.Mark(1)', on: ['**', '**#*(..)', '**#*(..)[0]'] },
    { set: '@Deprecated(since = "x")', exclude: 'module-info' },
    { remove: '@**.Nullable', exclude: '**.package-info', kind: ['field', 'method', 'parameter'] },
  ];
  const options = { classpath: mark, nested: false, allowNoMatch: true };
  const refused = [];
  let classes = 0;
  for (const jar of jarsOf('corpus')) {
    const [agent, byAgent] = [temporary('agent.jar'), temporary('patched.jar')];
    const made = await rewrite(jar, rules, { ...options, agent }).catch((error) => error);
    if (made instanceof Error) {
      refused.push(`${basename(jar)}: ${made.message}`);
      continue;
    }
    const { bytes } = await rewrite(jar, rules, { ...options, stripSignatures: true, keepIndexes: true });
    await judge.ask('transform', agent, jar, byAgent);
    expect((await diff(bytes, byAgent, { nested: false })).changes.slice(0, 3), jar).toEqual([]);
    classes += made.changedClasses;
    for (const path of [agent, byAgent]) rmSync(path);
  }
  expect(refused).toEqual([]);
  expect(classes).toBeGreaterThan(80_000);
});
