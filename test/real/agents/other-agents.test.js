// The agent beside those of other makers, and loaded by another tool.
import { cpSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { agentFor, compile, hostJar, java, liveJvm, runMain, typeA } from '../../deliver/agent/jvm.js';
import { folderWith, temporary } from '../../support/files.js';
import { judge, judges } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';
import { visible } from '../../support/twin.js';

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
    // The weaver must see the edit, which JaCoCo then sees too.
    const weaver = `-javaagent:${await hostJar()}`;
    expect((await coverage(classes, (jacoco) => [ours, jacoco, weaver])).stderr).toContain('list JaCoCo first');
  });
});

test("AspectJ's weaver advises by an added annotation if it is listed second, and is named if not", async () => {
  const [weaver] = fetchJars('aspectjweaver', ['org.aspectj:aspectjweaver:1.9.27']);
  const classes = await judge.compile(
    {
      't/Main.java': `public class Main { String work() { return "plain"; }
        public static void main(String[] a) { System.out.print(new Main().work()); } } ${visible()} Timed {}`,
      't/Timing.java': `import org.aspectj.lang.annotation.*; @Aspect public class Timing {
        @Around("execution(@t.Timed * *(..))") public Object around() { return "advised"; } }`,
    },
    { classpath: [weaver] },
  );
  const aspects =
    '<aspectj><aspects><aspect name="t.Timing"/></aspects><weaver><include within="t.*"/></weaver></aspectj>';
  cpSync(folderWith({ 'META-INF/aop.xml': aspects }), classes, { recursive: true });
  const agent = await agentFor(classes, { add: '@Timed', on: 'Main#work' });
  const [ours, theirs] = [`-javaagent:${agent}=strict`, `-javaagent:${weaver}`];
  expect(await runMain(judge, classes, [ours, theirs])).toEqual({ code: 0, stdout: 'advised', stderr: '' });
  expect(await runMain(judge, classes, [theirs, ours])).toMatchObject({
    stdout: 'plain',
    stderr: expect.stringContaining(`${weaver} comes first`),
  });
});

test("OpenTelemetry's agent makes a span for an added annotation, even if it is listed first", async () => {
  const [otel] = fetchJars('otel-agent', ['io.opentelemetry.javaagent:opentelemetry-javaagent:2.34.0']);
  const classpath = fetchJars('otel-annotations', [
    'io.opentelemetry.instrumentation:opentelemetry-instrumentation-annotations:2.34.0',
  ]);
  const classes = await judge.compile(
    `class Main { boolean work() { return io.opentelemetry.api.trace.Span.current().getSpanContext().isValid(); }
      public static void main(String[] a) { System.out.print(new Main().work()); } }`,
    { classpath },
  );
  const agent = await agentFor(classes, { add: '@WithSpan', on: 'Main#work' }, { classpath });
  const noExport = ['traces', 'metrics', 'logs'].map((signal) => `-Dotel.${signal}.exporter=none`);
  const flags = [...noExport, `-javaagent:${otel}`, `-javaagent:${agent}=strict`];
  expect(await runMain(judge, [classes, ...classpath], flags)).toMatchObject({
    stdout: 'true',
    stderr: expect.not.stringContaining('reannotate:'),
  });
});

test('Byte Buddy loads the agent with the options of -javaagent, and throws if it is refused', async () => {
  const classpath = fetchJars('byte-buddy-agent', ['net.bytebuddy:byte-buddy-agent:1.18.17']);
  const loader = await judge.compile(
    `class Main { public static void main(String[] a) { net.bytebuddy.agent.ByteBuddyAgent.attach(new java.io.File(a[0]), a[1], a[2]); } }`,
    { classpath },
  );
  const classes = await compile(`${typeA} @A("old") class C {}`);
  const [agent, jvm] = [await agentFor(classes, { set: '@A("{{v}}")' }, { defer: 'v' }), await liveJvm(judge, classes)];
  await jvm.values('t.C');
  const load = async (options) => {
    const { code } = await java(judge, [
      '-cp',
      [loader, ...classpath].join(delimiter),
      't.Main',
      agent,
      jvm.pid,
      options,
    ]);
    return `${code} ${await jvm.values('t.C')}`;
  };
  expect([await load('w=1'), await load('v=new,strict'), await load('undo')]).toEqual(['1 old', '0 new', '0 old']);
});
