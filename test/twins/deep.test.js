// Annotations that are values of others: `deep`, and selectors with an address.
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { cli, jsonLines } from '../support/cli.js';
import { carryOver } from '../support/diff-rules.js';
import { filesIn, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { commandTwin, twin, visible } from '../support/twin.js';

const everywhere = ['TYPE', 'FIELD', 'METHOD', 'PARAMETER', 'RECORD_COMPONENT', 'TYPE_USE'];
const types = `${visible()} Key { String value() default ""; int n() default 0; }
  ${visible(...everywhere)} Link { Key[] keys() default {}; Key main() default @Key("none"); }
  ${visible()} Must { Key key(); } ${visible()} Table { Link link(); Key key() default @Key; }
  @Repeatable(Tags.class) ${visible()} Tag { Key key() default @Key; } ${visible()} Tags { Tag[] value(); }
  ${visible()} Keys { Key[] value(); }`;
const compile = (source) => judge.compile(`${types} ${source}`);
const dryRun = { dryRun: true };
const setNew = { set: '@Key("new")', deep: true };
const key = '@Key("«old¦new»")';

describe('deep', () => {
  commandTwin(
    'set, at every depth',
    `${types} class C { ${key} int a; @Link(keys = {${key}, ${key}}, main = ${key}) int b;
      @Table(link = @Link(main = ${key}), key = ${key}) int c; @Keys(${key}) int d; }`,
    { ...setNew, expect: 7 },
    ['set', '@Key("new")', '--deep'],
  );
  twin(
    'copies count once: records, bridges, parameters, types and containers',
    `${types} record R(@Link(main = ${key}) String x) {}
    class B { @Must(key = ${key}) public String get() { return ""; } }
    class C extends B implements java.util.function.Supplier<String>, Comparable<C> {
      public int compareTo(@Must(key = ${key}) C other) { return 0; }
      List<@Link(keys = ${key}) String> f; Object m() { return new @Link(keys = ${key}) Object(); }
      @Tag(key = ${key}) @Tag(key = ${key}) int g; }`,
    { ...setNew, expect: 7 },
  );
  twin(
    'equal values on the field and the accessor of a record are two',
    `${types} ${visible('FIELD')} F { Key value(); } ${visible('METHOD')} M { Key value(); }
    record R(@F(${key}) @M(${key}) int x) {}`,
    { ...setNew, expect: 2 },
  );
  twin('unset', `${types} @Link(keys = @Key(value = "a"«, n = 1¦»)) class C {}`, {
    unset: 'Key',
    elements: 'n',
    deep: true,
  });
  twin(
    'remove takes an item from its array, and gives an element its default',
    `${types} class C { @Link(keys = {«@Key("x"), ¦»@Key("y")«, @Key("x")¦»}«, main = @Key("x")¦») int a;
      @Keys({«@Key("x")¦»}) int b; «@Key("x")¦» int c; @Tag«(key = @Key("x"))¦» @Tag int d; }`,
    { remove: '@Key("x")', deep: true, expect: 6 },
  );
  twin(
    'a container that is a value stays with one item',
    `${types} ${visible()} Box { Tags value(); } @Box(@Tags({«@Tag(key = @Key("x")), ¦»@Tag})) class C {}`,
    { remove: '@Tag(key = @Key("x"))', deep: true },
  );
  twin('substitute', `${types} @Table(link = @Link(keys = ${key})) class C {}`, {
    substitute: 'Key',
    find: 'old',
    with: 'new',
    deep: true,
  });
  twin('replace, within one type', `${types} @Must(key = ${key}) class C {}`, {
    replace: '@Key("old")',
    with: '@Key("new")',
    deep: true,
  });
  twin(
    'a function gets the outer annotation with the inner already changed',
    `${types} @Link(keys = {${key}«¦, @Key("new")»}) class C {}`,
    [
      {
        on: 'C',
        deep: true,
        transform: ({ type, elements: [{ name, value }] }) => {
          const next = type === 't.Key' ? { value: 'new' } : { items: [...value.items, ...value.items] };
          return { type, elements: [{ name, value: { ...value, ...next } }] };
        },
      },
    ],
  );
  twin(
    'where asks about the value, or about the annotations as they were',
    `${types} class C { @Link(keys = {@Key(value = "a"«¦, n = 1»), @Key("b")}) int a;
      @Table(link = @Link(main = ${key}), key = ${key}) int b; @Table(link = @Link, key = @Key("old")) int c; }`,
    [
      { set: '@Key(n = 1)', where: '@Key("a")', deep: true },
      { ...setNew, where: '@Table(link = @Link(main = @Key("old")))' },
    ],
  );
});

describe('addresses', () => {
  const keys = (...edited) => `keys = {${[0, 1, 2].map((index) => (edited.includes(index) ? key : '@Key("old")'))}}`;
  commandTwin(
    'one item of equal ones, without deep',
    `${types} record R(@Key("old") @Link(${keys(1)}) int x) {}`,
    { set: '@Key("new")', on: 'R#x@Link/keys/1', expect: 1 },
    ['set', '@Key("new")', '--on', 'R#x@Link/keys/1'],
  );
  twin(
    'a whole array, a wildcard, in and exclude',
    `${types} class C { @Link(${keys(0, 1, 2)}, main = @Key("old")) int a; @Link(${keys(0, 2)}) int b;
      @Table(link = @Link(${keys(0, 1, 2)}), key = @Key("old")) int c; @Link(${keys(2)}) int d; }`,
    [
      { set: '@Key("new")', on: ['C#a@Link/keys', 'C#d@Link/*/2'] },
      { ...setNew, on: 'C#b', exclude: 'C#b@Link/keys/1' },
      { set: '@Key("new")', in: 'C#c@t.Table/link' },
    ],
  );
  twin('one of equal repetitions', `${types} @Tag «@Tag ¦»class C {}`, [{ remove: 'Tag', on: 'C@Tags/value/1' }]);

  test('each that inspect prints selects that annotation alone', async () => {
    const classes = await compile(`@Table(link = @Link(keys = {@Key("1"), @Key("2")})) class C {
      @Must(key = @Key("3")) int x; @Tag(key = @Key("4")) @Tag(key = @Key("5")) int x() { return 0; }
      void m(@Must(key = @Key("6")) int p, List<@Link(main = @Key("7")) String> q) {} }`);
    const { code, stdout } = await cli(['inspect', classes, '--deep', '-a', 'Key', '--json']);
    const listed = jsonLines(stdout);
    expect([code, ...listed.map(({ target }) => target)]).toEqual([
      0,
      't.C@t.Table/link/keys/0',
      't.C@t.Table/link/keys/1',
      't.C#x:field@t.Must/key',
      't.C#x()@t.Tags/value/0/key',
      't.C#x()@t.Tags/value/1/key',
      't.C#m(int, java.util.List)[1]:type/0@t.Link/main',
      't.C#m(int, java.util.List)[0]@t.Must/key',
    ]);
    for (const { target, text } of listed) {
      expect((await inspect(classes, { on: target })).annotations).toMatchObject([{ target, text }]);
      const { changes } = await rewrite(classes, { set: '@Key("new")', on: target }, dryRun);
      expect(changes).toMatchObject([{ target, old: { text }, new: { text: '@t.Key("new")' } }]);
    }
  });

  test('inspect --deep lists a value after the annotation that holds it', async () => {
    const classes = await compile('class C { @Must(key = @Key("a")) int x; }');
    const { stdout } = await cli(['inspect', classes, '--in', 'C', '--deep']);
    expect(stdout.split('\n').slice(1, 4)).toEqual([
      '  int x  // t.C#x',
      '    @t.Must(key = @t.Key("a"))',
      '    @t.Key("a")  // t.C#x@t.Must/key',
    ]);
  });
});

describe('without deep', async () => {
  const classes = await compile(`@Key("top") class C {} record R(@Link(keys = {@Key("a"), @Key("b")}) int x) {}
    class D { @Must(key = @Key("a")) int y; }`);
  const said = ({ diagnostics }) => diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`);

  test('values stay, and a note counts them', async () => {
    const result = await rewrite(classes, { set: '@Key("new")' }, { ...dryRun, strict: true });
    expect(result.changes).toMatchObject([{ target: 't.C' }]);
    expect(said(result)).toEqual([expect.stringMatching(/^note nested-skipped: .* passed over 3 matches .*--deep/)]);
    expect(said(await inspect(classes, { annotation: 'Key', in: ['C', 'D'] }))).toEqual([
      expect.stringMatching(/^note nested-skipped: .* passed over 1 match /),
    ]);
  });

  test.each([
    { set: '@Key("new")', on: 'C' },
    { remove: '@Key("top")' },
    { substitute: 'Key', find: 'top', with: 'new' },
    { remove: '@t.*', in: 'D' },
  ])('there is no note where deep would add nothing: %j', async (rule) => {
    expect(said(await rewrite(classes, rule, dryRun))).toEqual([]);
  });

  test.each([
    [{ set: '@Key("new")', in: 'D' }, /passed over 1 match that is a value of another annotation; --deep reaches it/],
    [{ remove: '@Key("z")', in: 'D' }, /D has @Key only as a value of another annotation, such as @t.Key\("a"\)/],
    [{ initFields: 'Key', in: 'D' }, /only as a value/],
    [{ add: '@Tag', annotatedWith: 'Key', on: 'D#y' }, /only as a value/],
  ])('no match does not claim that there is none: %j', async (rule, message) => {
    await expect(rewrite(classes, rule, dryRun)).rejects.toMatchObject({
      code: 'no-match',
      message: expect.stringMatching(message),
    });
  });
});

describe('refusals', async () => {
  const classes = await compile('class C { @Must(key = @Key("a")) int x; @Link(keys = @Key("a")) int y; }');
  const on = 'C#y@Link/keys/0';
  const refusal = (input, rule) => rewrite(input, rule, dryRun).catch((error) => error);

  test.each([
    [{ remove: 'Key', deep: true }, 'missing-element', /`key` of @t.Must has no default/],
    [{ replace: 'Key', with: 'Keys({})', on }, 'wrong-type', /`keys` of @t.Link .* cannot hold @t.Keys/],
    [{ set: '@Key(valeu = "b")', deep: true }, 'unknown-element', /did you mean `value`/],
    [{ set: '@Key("b")', deep: true, default: true }, 'usage', /cannot go with --default/],
    [{ substitute: 'Key', find: 'a', with: 'b', default: true, on }, 'usage', /a value of another/],
    [{ add: '@Tag', on }, 'usage', /a value of another/],
    [{ expand: 'Key', on }, 'usage', /a value of another/],
    [{ initFields: 'Key', on }, 'usage', /a value of another/],
    [{ add: '@Tag', on: 'C', deep: true }, 'bad-rules', /deep/],
    [{ remove: 'Key', on: 'C#y@Link/keys/1' }, 'no-match', /names no annotation; `inspect --deep`/],
    [{ remove: 'Key', on: 'C#y@Link' }, 'syntax', /as in @JoinTable\/joinColumns\/0/],
    [{ remove: 'Key', extends: 'C@Link/keys' }, 'syntax', /the name of one type/],
  ])('%j', async (rule, code, message) => {
    expect(await refusal(classes, rule)).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('removing a value needs the declaration of its holder', async () => {
    const uses = await judge.compile('@Link(main = @Key) class C {}', { classpath: [classes] });
    const rule = { remove: 'Key', deep: true };
    expect(await refusal(uses, rule)).toMatchObject({
      code: 'unknown-type',
      message: expect.stringContaining('has a default'),
    });
    expect((await rewrite(uses, { ...rule, unchecked: true }, dryRun)).changes).toHaveLength(1);
  });
});

describe('aliases', () => {
  const library = {
    'org/springframework/core/annotation/AliasFor.java':
      '@Retention(RUNTIME) public @interface AliasFor { String value(); }',
  };
  const scan = `import org.springframework.core.annotation.AliasFor;
    ${visible()} Filter { @AliasFor("name") String value() default ""; @AliasFor("value") String name() default ""; }
    ${visible()} Scan { @AliasFor("filters") Filter[] value() default {}; @AliasFor("value") Filter[] filters() default {}; }`;
  twin(
    'replace each other in a value',
    `${scan} @Scan(@Filter(«"a"¦name = "b"»)) class C {}`,
    { set: '@Filter(name = "b")', deep: true },
    { library },
  );

  test('that hold equal annotations change together or not at all', async () => {
    const source = `${scan} @Scan(value = @Filter("a"), filters = @Filter("a")) class C {}`;
    const classes = await judge.compile({ ...library, 't/C.java': source });
    const rule = { set: '@Filter("b")', deep: true };
    expect((await rewrite(classes, rule, dryRun)).changes).toHaveLength(2);
    await expect(rewrite(classes, { ...rule, on: 'C@Scan/filters/0' }, dryRun)).rejects.toMatchObject({
      code: 'duplicate',
    });
  });
});

test('--erase blanks a nested value, and diff --rules carries the edit', async () => {
  const classes = await compile('record R(@Link(keys = {@Key("hunter2"), @Key("kept")}) int x) {}');
  const rule = { set: '@Key("new")', where: '@Key("hunter2")', deep: true };
  const { written } = await rewrite(classes, rule, { erase: true, strict: true, output: temporary('erased') });
  const bytes = filesIn(written)['t/R.class'];
  expect([bytes.includes('hunter2'), bytes.includes('kept')]).toEqual([false, true]);
  expect(await carryOver(await judge.jar(classes), written)).toMatchObject({ warnings: [], left: [] });
});
