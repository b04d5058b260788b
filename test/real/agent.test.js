// The agent beside another one, and over classes that we did not write.
import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diff, rewrite } from '../../src/index.ts';
import { agentFor, java, runMain } from '../deliver/agent/jvm.js';
import { jarsOf } from '../support/maven/artifacts.js';
import { temporary } from '../support/files.js';
import { judge, judges } from '../support/judge.js';
import { fetchJars } from '../support/maven/maven.js';
import { visible } from '../support/twin.js';

describe.each(judges)('JaCoCo on %s', (jdk) => {
  const jars = fetchJars('jacoco', [
    'org.jacoco:org.jacoco.agent:0.8.16:runtime',
    'org.jacoco:org.jacoco.cli:0.8.16:nodeps',
  ]);
  const [recorder, reporter] = [/runtime/, /nodeps/].map((name) => jars.find((jar) => name.test(jar)));
  const source = `${visible()} A { String value(); }
    @A("old") class Main { static void never() {}
      public static void main(String[] a) { System.out.print(Main.class.getAnnotation(A.class).value()); } }`;

  async function coverage(classes, agentsWith) {
    const [data, report] = [temporary('jacoco.exec'), temporary('report.csv')];
    const { stdout, stderr } = await runMain(
      jdk,
      classes,
      agentsWith(`-javaagent:${recorder}=destfile=${data},includes=t.*`),
    );
    await java(jdk, ['-jar', reporter, 'report', data, '--classfiles', classes, '--csv', report]);
    return {
      stdout,
      stderr,
      row: readFileSync(report, 'utf8')
        .split(/\r?\n/)
        .find((line) => line.includes(',Main,')),
    };
  }

  test('coverage is intact, whichever agent comes first', async () => {
    const classes = await judge.compile(source);
    const ours = `-javaagent:${await agentFor(classes, { set: '@A("new")' })}=strict`;
    const alone = await coverage(classes, (jacoco) => [jacoco]);
    expect(alone).toMatchObject({ stdout: 'old', row: expect.stringMatching(/,Main,[1-9]\d*,[1-9]/) });
    expect(await coverage(classes, (jacoco) => [jacoco, ours])).toEqual({ ...alone, stdout: 'new' });
    expect(await coverage(classes, (jacoco) => [ours, jacoco])).toEqual({ ...alone, stdout: 'new' });
  });
});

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
