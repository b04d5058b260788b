// `inspect --expect`, `diff` with a selection, `--own`, `--archive`, `--short` and `--quiet`.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diff, inspect, rewrite } from '../../src/index.ts';
import { cli, jsonLines, sampleJar } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { craftZip } from '../support/zip.js';

const ends = (code, stderr = /^$/) => ({ code, stderr: expect.stringMatching(stderr) });

describe('a gate', async () => {
  const web = await judge.compile({
    'web/Route.java': `public ${visible()} Route {}`,
    'web/Get.java': `@Route @javax.annotation.Nonnull public ${visible()} Get {}`,
    'web/Guard.java': `@Inherited public ${visible()} Guard {}`,
    'web/Base.java': '@Guard public class Base {}',
    'web/Made.java': 'public @interface Made {}',
    'javax/annotation/Nonnull.java': `public ${visible()} Nonnull {}`,
  });
  const app = await judge.compile(
    `import web.*; class Open { @Get void open() {} @Get @Guard void closed() {} @Made void made() {} }
     class Heir extends Base { @Route void inherited() {} }`,
    { classpath: [web] },
  );
  const without = (...names) => {
    const folder = folderWith(filesIn(web));
    for (const name of names) rmSync(join(folder, `${name}.class`));
    return folder;
  };
  const audit = ['-a', '@Route+', '--annotated-with', '!Guard', '--within', '!Guard', '--short'];
  const gate = (classpath, ...args) => cli(['inspect', app, '-cp', classpath, ...audit, ...args]);

  test('fails on another count, and shows what it found', async () => {
    const stdout = 'method  Open#open()  @Get\n';
    expect(await gate(web, '--expect=0')).toMatchObject({ ...ends(1, /expected 0 matches, but found 1/), stdout });
    expect(await gate(web, '--expect=1')).toMatchObject({ ...ends(0), stdout });
    expect(await gate(web, '--expect=0', '--exclude=Open#open')).toMatchObject({ ...ends(0), stdout: '' });
  });

  test('does not pass because a type is missing, unless that is allowed', async () => {
    const classpath = without('web/Get');
    expect(await gate(classpath, '--expect=0')).toMatchObject(ends(2, /not found: web.Get;[^]*uncertain-count/));
    expect(await gate(classpath, '--expect=0', '--allow=unverified')).toMatchObject(ends(0, /web.Get/));
    expect(await gate(without('web/Base'), '--expect=2')).toMatchObject(ends(2, /not found: web.Base;/));
  });

  test('is not alarmed by a missing type that cannot lead to a match', async () => {
    expect(await gate(without('web/Made', 'javax/annotation/Nonnull'), '--expect=1')).toMatchObject(ends(0));
  });

  test.each([
    [['-a', 'Ruote+'], 2, /did you mean `web.Route`/],
    [['-a', 'Ruote'], 2, /did you mean `web.Route`/],
    [['-a', 'com.other.Forbidden+'], 2, /declared or used/],
    [['-a', 'com.other.Forbidden'], 0, /^note.*declared or used/],
    [['-a', 'other.Route'], 0, /^note.*did you mean `web.Route`/],
    [['-a', 'Get', '--extends', 'web.Bsae'], 2, /did you mean `web.Base`/],
    [['-a', 'Override'], 2, /SOURCE retention/],
    [['-a', 'Get', '--in', 'tt.**'], 1, /no class matches/],
    [['-a', 'Get', '--archive', 'web.jar'], 1, /no nested archive/],
  ])('with a name that fits nothing: %j', async (args, code, message) => {
    expect(await cli(['inspect', app, '-cp', web, ...args, '--expect=0'])).toMatchObject(ends(code, message));
  });

  test('does not pass over a damaged class', async () => {
    const damaged = folderWith({ 't/Open.class': filesIn(app)['t/Open.class'].subarray(0, -9) });
    expect(await cli(['inspect', damaged, '-cp', web, '-a', 'Get', '--expect=0'])).toMatchObject(ends(2, /damaged/));
  });

  test('in a rule fails too, while a rule without `expect` warns', async () => {
    const options = { classpath: without('web/Get'), dryRun: true };
    const rule = { remove: 'Route+' };
    await expect(rewrite(app, { ...rule, expect: 1 }, options)).rejects.toMatchObject({ code: 'uncertain-count' });
    expect((await rewrite(app, rule, options)).diagnostics).toMatchObject([
      { severity: 'warning', code: 'unverified' },
    ]);
  });

  test.each([
    [{ within: 'Gaurd', expect: 0 }, web, 'uncertain-count'],
    [{ own: true, on: 'Opne#*', expect: 0 }, web, 'no-match'],
    [{ extends: '!Runnable', expect: 1 }, without('web/Base'), 'uncertain-count'],
  ])('the rule %j does not pass by accident', async (conditions, classpath, code) => {
    const run = rewrite(app, { remove: 'Route', ...conditions }, { classpath, dryRun: true });
    await expect(run).rejects.toMatchObject({ code });
  });

  test('does not pass over routes that an own class inherits from a library', async () => {
    const library = await judge.compile(
      { 'api/Crud.java': 'public class Crud { @web.Get public void all() {} }' },
      { classpath: [web] },
    );
    const compile = (guard) => judge.compile(`${guard} class Pets extends api.Crud {}`, { classpath: [web, library] });
    const jar = readFileSync(await judge.jar(library));
    const gateOf = async (guard, ...args) => {
      const input = folderWith({ ...filesIn(await compile(guard)), 'lib/api.jar': jar });
      return cli(['inspect', input, '-cp', web, ...audit, '--own', '--expect=0', ...args]);
    };
    expect(await gateOf('')).toMatchObject(ends(2, /t.Pets inherits api.Crud#all\(\)/));
    expect(await gateOf('', '--archive=api.jar')).toMatchObject(ends(1, /but found 1/));
    expect(await gateOf('@web.Guard')).toMatchObject(ends(0));
  });

  test('does not pass over nested matches', async () => {
    const nested = await judge.compile(`${visible()} A {} ${visible()} H { A value(); } @H(@A) class C {}`);
    expect(await cli(['inspect', nested, '-a', 'A', '--expect=0'])).toMatchObject(ends(2, /--deep[^]*uncertain-count/));
  });

  test('a misspelt name after ! draws a warning', async () => {
    const rule = { remove: 'Get', annotatedWith: '!Gaurd' };
    const { diagnostics } = await rewrite(app, rule, { classpath: web, dryRun: true });
    expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('web.Guard') }]);
  });
});

describe('--own and --archive', async () => {
  const compiled = filesIn(
    await judge.compile({
      't/A.java': `public ${visible()} A { String value(); }`,
      ...Object.fromEntries(
        ['own', 'core', 'util', 'boot'].map((name) => [`${name}/C.java`, '@t.A("old") public class C {}']),
      ),
    }),
  );
  const classOf = (name, prefix = '') => ({ name: `${prefix}${name}/C.class`, content: compiled[`${name}/C.class`] });
  const jar = (name, entries) => ({ name, content: craftZip(entries), method: 0 });
  const type = { name: 't/A.class', content: compiled['t/A.class'] };
  const libraries = (folder) => [
    jar(`${folder}core-1.jar`, [classOf('core'), type]),
    jar(`${folder}util-2.jar`, [classOf('util')]),
  ];
  const manifest = { name: 'META-INF/MANIFEST.MF', content: 'Start-Class: own.C\r\n\r\n' };
  const boot = [manifest, classOf('boot'), classOf('own', 'BOOT-INF/classes/'), ...libraries('BOOT-INF/lib/')];
  const war = [classOf('own', 'WEB-INF/classes/'), ...libraries('WEB-INF/lib/')];
  const packed = (name, entries) => temporary(name, craftZip(entries));
  const unpacked = (entries) => folderWith(Object.fromEntries(entries.map(({ name, content }) => [name, content])));
  const packagesOf = (found) => found.map(({ target }) => target.split('.')[0]).sort();

  test.each([
    ['a Boot JAR', packed('app.jar', boot)],
    ['an unpacked Boot JAR', unpacked(boot)],
    ['a folder with a Boot JAR', unpacked([jar('app.jar', boot)])],
    [
      "Boot's layers",
      unpacked([
        classOf('own', 'application/BOOT-INF/classes/'),
        classOf('boot', 'spring-boot-loader/'),
        ...libraries('dependencies/BOOT-INF/lib/'),
      ]),
    ],
    ['a WAR', packed('app.war', war)],
    ['an EAR with a WAR', packed('app.ear', [jar('web.war', war)])],
    ['an EAR with a module', packed('app.ear', [jar('ejb.jar', [classOf('own')]), ...libraries('lib/')])],
    ['a JAR with libraries', packed('app.jar', [classOf('own'), ...libraries('lib/')])],
    ['Quarkus', unpacked([jar('quarkus-run.jar', []), jar('app/a.jar', [classOf('own')]), ...libraries('lib/main/')])],
  ])('in %s', async (_, input) => {
    const listed = async (options) => packagesOf((await inspect(input, { annotation: 'A', ...options })).annotations);
    expect(await listed({ own: true })).toEqual(['own']);
    expect(await listed({ archive: 'util-*.jar' })).toEqual(['util']);
    expect(await listed({ own: true, archive: ['core-1.jar', 'util*'] })).toEqual(['core', 'own', 'util']);
  });

  test('an edit keeps to them, also where a library has a class of the same name', async () => {
    const input = packed('app.jar', [...boot, jar('BOOT-INF/lib/old.jar', [classOf('own')])]);
    const edited = async (rule, options) =>
      (await rewrite(input, { set: '@A("new")', ...rule }, { output: temporary('out.jar'), ...options })).changes.map(
        ({ source }) => source.slice(input.length + 2),
      );
    expect(await edited({ own: true })).toEqual(['BOOT-INF/classes/own/C.class']);
    expect(await edited({ on: 'C' }, { own: true })).toEqual(['BOOT-INF/classes/own/C.class']);
    expect(await edited({ archive: 'old.jar' })).toEqual(['BOOT-INF/lib/old.jar!/own/C.class']);
    await expect(edited({ archive: ['old.jar', 'core'] })).rejects.toThrow('did you mean `core-1.jar`');
    await expect(edited({ own: true, on: 'core.C' })).rejects.toThrow(/outside that part is .*core-1.jar!/);
  });

  test('a folder of libraries has no own classes', async () => {
    const result = await cli(['inspect', unpacked(libraries('')), '--own', '--expect=0']);
    expect(result).toMatchObject(ends(1, /no classes of its own; --archive/));
  });

  test('diff keeps to them', async () => {
    const [before, after] = [packed('app.jar', boot), temporary('out.jar')];
    await rewrite(before, { set: '@A("new")' }, { output: after });
    expect(packagesOf((await diff(before, after, { own: true })).changes)).toEqual(['own']);
    expect(packagesOf((await diff(before, after, { archive: 'core*' })).changes)).toEqual(['core']);
  });
});

describe('diff with a selection', async () => {
  const types = `${visible()} A { int value() default 0; } ${visible()} B { A[] value() default {}; } ${visible()} M {}`;
  const before = await judge.compile(
    `${types} class C { @A(1) int a; @B(@A(1)) int b; @M void gone() {} } @A(1) class D {}`,
  );
  const after = await judge.compile(
    `${types.replace('default 0', 'default 9')} class C { @A(2) @M int a; @B(@A(2)) int b; } @A(2) class D {} @M class New {}`,
  );
  const changed = async (...args) => {
    const { code, stdout, stderr } = await cli(['diff', before, after, '--json', ...args]);
    return {
      code,
      stderr,
      lines: jsonLines(stdout)
        .map(({ change, target }) => `${change} ${target}`)
        .sort(),
    };
  };

  test.each([
    [
      ['-a', 'M'],
      ['added t.C#a', 'added t.New', 'removed t.C#gone()'],
    ],
    [
      ['-a', 'A'],
      ['changed t.A#value()', 'changed t.C#a', 'changed t.C#b', 'changed t.D'],
    ],
    [['-a', '@A(1)', '--kind', 'class'], ['changed t.D']],
    [['--in', 'New'], ['added t.New']],
    [
      ['--annotated-with', 'M', '--kind', 'field'],
      ['added t.C#a', 'changed t.C#a'],
    ],
    [['-a', 'B', '--exclude', 'C#b'], []],
  ])('%j', async (args, lines) => {
    expect(await changed(...args)).toEqual({ code: lines.length ? 1 : 0, stderr: '', lines });
  });

  test('a name that neither input has is no success', async () => {
    expect(await changed('--in', 'Absent')).toMatchObject(ends(1, /no class Absent/));
    expect(await changed('-a', '@M(n = 1)')).toMatchObject(ends(2, /no element `n`/));
    expect(await changed('-a', 'Mm')).toMatchObject(ends(2, /did you mean/));
  });

  test('--rules gives rules for the selected differences only', async () => {
    const { rules, diagnostics } = await diff(before, after, { rules: true, in: 't.D' });
    expect([rules.rules, diagnostics]).toEqual([[{ set: '@t.A(2)', on: 't.D' }], []]);
  });

  test('--quiet counts', async () => {
    expect(await cli(['diff', before, after, '-a', 'M', '--quiet'])).toEqual({
      code: 1,
      stdout: '3 differences\n',
      stderr: '',
    });
  });
});

describe('--quiet', () => {
  const apply = (rule, ...args) => {
    const rules = temporary('rules.json', JSON.stringify({ version: 1, rules: [rule] }));
    return cli(['apply', sampleJar, rules, '--dry-run', '--quiet', ...args]);
  };

  test('prints the summary alone', async () => {
    const rule = { set: '@Something(someProperty = "hunter2")' };
    const stdout = '1 changed in 1 class, 0 already as asked; dry run, nothing written\n';
    expect(await apply(rule)).toEqual({ code: 0, stdout, stderr: '' });
    const lines = jsonLines((await apply(rule, '--json')).stdout);
    expect(lines).toMatchObject([{ summary: true, changed: 1, rules: [{ description: 'set' }] }]);
  });

  test.each([
    [{ set: '@Retry(attempts = {{v}})' }, ['-Dv=hunter2'], 'hunter2'],
    [{ set: '@Retry(attempts = "hunter2")' }, [], 'hunter2'],
    [{ set: '@Retry(attempts = 40028922002)' }, [], '40028922002'],
    [{ set: '@Route(method = {{v}})' }, ['-Dv=hunter2'], 'hunter2'],
    [{ remove: '@Something(someProperty = "other")' }, [], 'some value'],
    [{ remove: '@Column(length = 7)', on: 'User#name' }, [], '40'],
    [{ set: '@Route(method = {{@Route.path}})' }, [], 'users'],
    [{ set: '@Something(someProperty = hunter2)' }, [], 'hunter2'],
    [{ remove: 'Tag' }, ['--properties', temporary('a.yml', 'a: !hunter2')], 'hunter2'],
    [{ remove: 'Tag' }, ['--properties', temporary('.env', 'A="hunter2')], 'hunter2'],
  ])('keeps the value out of the error for %j', async (rule, args, secret) => {
    const { code, stderr } = await apply(rule, ...args);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining('error[')]);
    expect(stderr.replace(/^\S+:\d+:\d+: /gm, '')).not.toContain(secret);
  });
});
