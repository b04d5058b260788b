// Attaching to a JVM that is already running, and `undo`.
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runtimes } from '../../support/attach-judge.js';
import { run } from '../../support/cli.js';
import { judge } from '../../support/judge.js';
import { visible } from '../../support/twin.js';
import { agentFor, compile, java, liveJvm, typeA, valuesIn } from './jvm.js';

const source = `${typeA} ${visible()} N { int value() default 0; } @interface Hidden { int value(); }
  @A("old") @N @Hidden(1) class C { @A("old") String f; @A("old") void m(@A("old") int p) {} }
  @A("old") class Late {} @A("old") class Broken { static int n = 1 / "".length(); }`;
const rules = [{ set: '@A("{{v}}")' }, { set: '@N({{n:0}})' }, { set: '@Hidden(2)' }];
const defer = ['v', 'n'];
const generating = (elements) => ({ generate: `package t; @Retention(RUNTIME) @interface G { ${elements} }` });
const done = { code: 0, stdout: '', stderr: '' };
const refused = (reason) => ({ code: 2, stdout: '', stderr: expect.stringMatching(reason) });

describe.each(runtimes)('%s', (jdk) => {
  test('attaching works as often as wanted, a bad value changes nothing, and undo goes back', async () => {
    const classes = await compile(source, { options: ['-parameters'] });
    const [agent, jvm] = [await agentFor(classes, rules, { defer }), await liveJvm(jdk, classes)];
    const original = await jvm.describe('t.C');
    await jvm.ask('keep', 't.C');
    expect(await jvm.attach(agent)).toEqual(refused('the variable v has no value'));
    expect(await jvm.attach(agent, 'undo')).toEqual(refused('never in force'));
    expect(await jvm.attach(agent, 'v=one')).toEqual(done);
    expect(await jvm.values('t.C')).toBe('one');
    expect(await jvm.attach(agent, 'v=a,b=c')).toEqual(done);
    expect(await jvm.attach(agent, 'v=three', 'n=x')).toEqual(refused('type int'));
    expect([await jvm.values('t.C', 't.Late'), valuesIn(await jvm.ask('kept'))]).toEqual(['a,b=c a,b=c', 'old']);

    expect(await jvm.attach(agent, 'undo')).toEqual(done);
    expect([await jvm.describe('t.C'), await jvm.values('t.Late', 't.Broken')]).toEqual([original, 'old old']);
    expect(await jvm.attach(agent)).toEqual(done);
    expect(await jvm.values('t.C', 't.Late', 't.Broken')).toBe('a,b=c a,b=c a,b=c');
  });

  test('undo takes back the edits of the start, but not what the class came with', async () => {
    const all = (edit) => `${typeA} ${visible()} B {} ${visible()} G {} @A("new") class Next {} ${edit}`;
    const before = await compile(
      all('@G @A("old") @B class C { void m(int a, @G int b) {} }').replace('"new"', '"old"'),
    );
    const deployed = await compile(all('@G @A("old") @B class C { void m(int a, @G int b) {} }'));
    const agent = await agentFor(before, [{ set: '@A("new")' }, { remove: 'G' }, { add: '@B', on: 'C#m' }]);
    const [plain, jvm] = [await liveJvm(jdk, deployed), await liveJvm(jdk, deployed, [`-javaagent:${agent}`])];
    const edited = await jvm.describe('t.C', 't.Next');
    expect(valuesIn(edited.join())).toBe('new');
    expect(await jvm.attach(agent, 'undo')).toEqual(done);
    expect(await jvm.describe('t.C', 't.Next')).toEqual(await plain.describe('t.C', 't.Next'));
    expect(await jvm.attach(agent)).toEqual(done);
    expect(await jvm.describe('t.C', 't.Next')).toEqual(edited);
  });

  test('one class that cannot be changed stops the whole change, each time', async () => {
    const classes = await compile(source);
    const deployed = await compile(source.replace('@A("old") class Late', '@A("other") class Late'));
    const agent = await agentFor(classes, rules, { defer });
    const jvm = await liveJvm(jdk, deployed);
    expect(await jvm.values('t.C', 't.Late')).toBe('old other');
    for (let round = 0; round < 2; round++) {
      expect(await jvm.attach(agent, 'v=x')).toEqual(refused(/t\.Late cannot be changed: @t\.A .*nothing was changed/));
    }
    expect(await jvm.values('t.C', 't.Late', 't.Broken')).toBe('old other old');

    const started = await liveJvm(jdk, classes, [`-javaagent:${agent}=v=start`]);
    await started.values('t.C', 't.Late');
    await started.ask('initialise', 't.Broken');
    expect(await started.ask('set', 'v', 'x')).toMatch(/IllegalStateException: t\.Broken .* static initialiser/);
    expect(await started.values('t.C', 't.Late', 't.Broken')).toBe('start start start');
  });

  test('a class that was left at the start does not pass for changed', async () => {
    const agent = await agentFor(await compile(source), rules, { defer });
    const deployed = await compile(source.replace('@A("old") class Late', '@A("other") class Late'));
    const jvm = await liveJvm(jdk, deployed, [`-javaagent:${agent}=v=start`]);
    expect(await jvm.values('t.C', 't.Late')).toBe('start other');
    expect(await jvm.attach(agent, 'v=start')).toEqual(refused(/t\.Late cannot be changed/));
    expect(await jvm.attach(agent, 'n=5')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('t.Late is left'),
    });
  });

  test('a class that is loading during a change gets the new value', async () => {
    const classes = await compile(source);
    const agent = await agentFor(classes, rules, { defer });
    const jvm = await liveJvm(jdk, [], [`-javaagent:${agent}=v=start`]);
    expect(await jvm.ask('loadSlowly', classes, 't.Late')).toBe('true');
    expect(await jvm.ask('set', 'v', 'next')).toBe('start');
    expect(await jvm.values(`${classes}!t.Late`)).toBe('next');

    const attached = await liveJvm(jdk, []);
    await attached.ask('loadSlowly', classes, 't.Late');
    expect([await attached.attach(agent, 'v=x'), await attached.values(`${classes}!t.Late`)]).toEqual([done, 'x']);
  });

  test('what cannot work on a loaded class is refused with the reason', async () => {
    const classes = await compile(source);
    const jvm = await liveJvm(jdk, classes);
    await jvm.values('t.C');
    for (const [rule, reason] of [
      [{ initFields: 'A', on: 'C#f' }, /t\.C is already loaded, and init-fields cannot/],
      [{ set: '@N(1)', default: true }, /t\.N is already loaded, and the JVM keeps an annotation type's defaults/],
    ]) {
      const agent = await agentFor(classes, [rule, { set: '@A("new")', on: 'C' }]);
      expect(await jvm.attach(agent)).toEqual(refused(reason));
    }
    expect(await jvm.values('t.C')).toBe('old');
  });

  test('a second agent brings generated types, and a package takes and loses an annotation', async () => {
    const classes = await compile(source);
    const jvm = await liveJvm(jdk, classes);
    expect(await jvm.ask('package', 't.C')).toBe('[]');
    const rulesWith = (elements) => [
      generating(elements),
      { add: '@G', on: 'C' },
      { add: '@A("{{v}}")', on: 't.package-info' },
    ];
    const agent = await agentFor(classes, rulesWith(''), { defer: 'v' });
    expect(await jvm.attach(agent, 'v=p')).toEqual(done);
    expect([await jvm.ask('describe', 't.C'), valuesIn(await jvm.ask('package', 't.C'))]).toEqual([
      expect.stringContaining('@t.G()'),
      'p',
    ]);
    expect(await jvm.attach(agent, 'undo')).toEqual(done);
    expect(await jvm.ask('package', 't.C')).toBe('[]');
    const other = await agentFor(classes, rulesWith('int n() default 1;'), { defer: 'v' });
    expect(await jvm.attach(other, 'v=q')).toEqual(refused(/has brought a different t\.G/));
    expect(await jvm.attach(agent)).toEqual(done);
  });

  test('a generated type is taken as soon as its agent is in force, also if it has not loaded', async () => {
    const classes = await compile(source);
    const [first, second] = [
      await agentFor(classes, [generating(''), { add: '@G', on: 'C' }]),
      await agentFor(classes, [generating('int n();'), { add: '@G(n = 7)', on: 'Late' }]),
    ];
    const clash = `${first}, has brought a different t.G`;
    const jvm = await liveJvm(jdk, classes, [`-javaagent:${first}`]);
    expect(await jvm.attach(second)).toMatchObject({ code: 2, stderr: expect.stringContaining(clash) });
    const both = await liveJvm(jdk, classes, [`-javaagent:${first}`, `-javaagent:${second}`]);
    expect((await both.stop()).lines).toEqual([expect.stringContaining(clash)]);
  });

  const obstacles = [
    ['does not fit', '@A("other") class Late {}', /t\.Late cannot be changed/],
    [
      'cannot be linked',
      '@A("old") class Late { void m() { try { m(); } catch (Missing e) {} } }',
      /t\.Late cannot be changed: .*cannot link.*t\/Missing/,
    ],
    ['would lose its names', '@A("old") class Late { void m(Missing name) {} }', /drop the names.*t\/Missing/],
  ];
  test.each(obstacles.slice(0, jdk.version < 21 ? 3 : 2))(
    'a class that %s is named, and the agent leaves no generated type behind',
    async (_, late, reason) => {
      const agent = await agentFor(await compile(source), [generating(''), { add: '@G', on: 'C' }, { set: '@A("x")' }]);
      const deployed = source.replace('@A("old") class Late {}', `${late} class Missing extends Error {}`);
      const classes = await compile(deployed, { options: ['-parameters'] });
      rmSync(`${classes}/t/Missing.class`);
      const jvm = await liveJvm(jdk, classes);
      for (const name of ['t.C', 't.Late']) await jvm.ask('load', name);
      expect(await jvm.attach(agent)).toEqual(refused(reason));
      expect(await jvm.ask('load', 't.G')).toContain('ClassNotFoundException');
    },
  );

  test('a correction names the agent in its way, and works after undo', async () => {
    const classes = await compile(source);
    const jvm = await liveJvm(jdk, classes);
    await jvm.values('t.C');
    const [mistake, meant] = [await agentFor(classes, { set: '@A("x")' }), await agentFor(classes, { set: '@A("y")' })];
    expect(await jvm.attach(mistake)).toEqual(done);
    expect((await jvm.attach(meant)).stderr).toContain(`another agent, ${mistake}, edits it too`);
    expect([await jvm.attach(mistake, 'undo'), await jvm.attach(meant)]).toEqual([done, done]);
    // The first agent's transformer runs first, so this would take the ground from under the second.
    expect((await jvm.attach(mistake)).stderr).toContain(`another agent, ${meant}, edits it too`);
    expect(await jvm.values('t.C')).toBe('y');
  });

  test.each(runtimes.filter((other) => other !== jdk && [8, 25].includes(other.version)))(
    'the exit code is true when %s attaches, and the other way round',
    async (other) => {
      const classes = await compile(source);
      const agent = await agentFor(classes, rules, { defer });
      for (const [target, attacher] of [
        [jdk, other],
        [other, jdk],
      ]) {
        const jvm = await liveJvm(target, classes);
        await jvm.values('t.C');
        expect(await java(attacher, ['-jar', agent, jvm.pid])).toEqual(refused('has no value'));
        expect([await java(attacher, ['-jar', agent, jvm.pid, 'v=x']), await jvm.values('t.C')]).toEqual([done, 'x']);
      }
    },
  );

  test.runIf(jdk.version > 8)('jcmd loads it with the options of -javaagent, and is told of a refusal', async () => {
    const classes = await compile(source);
    const [agent, jvm] = [await agentFor(classes, rules, { defer }), await liveJvm(jdk, classes)];
    await jvm.values('t.C');
    const load = async (options) => (await run(jdk.tool('jcmd'), [jvm.pid, 'JVMTI.agent_load', agent, options])).stdout;
    // Without its own quotes, jcmd passes on only what is before the `=`.
    expect(await load('v=new')).not.toContain('return code: 0');
    expect(await load('"v=new,n=1"')).toContain('return code: 0');
    expect(await jvm.values('t.C')).toBe('new');
    expect(await load('undo')).toContain('return code: 0');
    expect(await jvm.values('t.C')).toBe('old');
    expect((await jvm.stop()).lines).toEqual([expect.stringContaining('jcmd needs inner quotes')]);
  });

  test('in JAVA_TOOL_OPTIONS, it stops the application for a missing value, but no tool', async () => {
    const classes = await compile(source);
    const agent = await agentFor(classes, rules, { defer });
    const env = { JAVA_TOOL_OPTIONS: `-javaagent:${agent}=strict` };
    const jvm = await liveJvm(jdk, classes, ['-Dv=one'], env);
    await jvm.values('t.C');
    const quiet = { code: 0, stderr: expect.not.stringContaining('reannotate:') };
    expect(await java(jdk, ['-jar', agent, jvm.pid, 'v=two'], { env })).toMatchObject(quiet);
    expect(await run(jdk.tool('jcmd'), [jvm.pid, 'VM.version'], { env })).toMatchObject(quiet);
    expect(await run(jdk.tool('keytool'), ['-J-Dv=given', '-help'], { env })).toMatchObject(quiet);
    expect(await jvm.values('t.C')).toBe('two');
    expect(await java(jdk, ['-cp', classes, 't.Late'], { env })).toMatchObject(refused('has no value'));
    const tool = [`-Dapplication.home=${jdk.home}`, '-cp', classes, 't.Late'];
    expect(await java(jdk, tool, { env }), 'a tool that does load a class').toMatchObject(refused('has no value'));
  });
});

test('the agent goes on working after its JAR is deleted', async () => {
  const classes = await compile(`${typeA} interface I { @A("old") void m(); } interface J extends I {}`);
  const agent = await agentFor(classes, { set: '@A("{{v}}")' }, { defer: 'v' });
  const jvm = await liveJvm(judge, classes, [`-javaagent:${agent}=v=start`]);
  rmSync(agent);
  expect([await jvm.values('t.J'), await jvm.ask('set', 'v', 'x'), await jvm.values('t.J')]).toEqual([
    'start',
    'start',
    'x',
  ]);
});

test('attaching to what is no JVM is refused, and does not signal it', async () => {
  const agent = await agentFor(await compile(source), { set: '@A("new")' });
  expect(await java(judge, ['-jar', agent, String(process.pid)])).toEqual(refused('is not a JVM'));
  expect(await java(judge, ['-jar', agent])).toEqual(refused('usage:'));
  expect(await java(judge, ['-jar', agent, '1', 'undo', 'v=1'])).toEqual(refused('undo takes no values'));
});
