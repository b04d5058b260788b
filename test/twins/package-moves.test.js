// `replace` with a whole package on each side.
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { commandTwin, twin, visible } from '../support/twin.js';

const api = (name) => ({
  [`${name}/Id.java`]: `public ${visible()} Id {}`,
  [`${name}/Fetch.java`]: 'public enum Fetch { LAZY }',
  [`${name}/Key.java`]: `public ${visible()} Key { String value(); Fetch[] fetch() default {}; Class<?> type() default void.class; }`,
  [`${name}/Link.java`]: `public ${visible()} Link { Key[] keys(); ${visible()} Inner {} }`,
  [`${name}/Tag.java`]: `@Repeatable(Tags.class) public ${visible()} Tag { int value(); }`,
  [`${name}/Tags.java`]: `public ${visible()} Tags { Tag[] value(); }`,
  [`${name}/sub/Use.java`]: `public ${visible('FIELD', 'PARAMETER', 'TYPE_USE')} Use {}`,
  [`${name}/sub/Hidden.java`]: 'public @interface Hidden {}',
});
const library = {
  ...api('old'),
  ...api('next'),
  ...api('old/two'),
  'old/Gone.java': `public ${visible()} Gone {}`,
  'old/Lost.java': `public ${visible()} Lost {}`,
  'old/Wrap.java': `public ${visible()} Wrap { Lost value(); }`,
  'next/Wrap.java': `public ${visible()} Wrap {}`,
  'old/Size.java': `public ${visible()} Size { int max(); }`,
  'next/Size.java': `public ${visible()} Size {}`,
};
/** `~` is the package that changes. */
const moving = (source) => source.replaceAll('~', '«old¦next»');
const move = { replace: '@old.**', with: '@next.**' };

commandTwin(
  'each type becomes its namesake, in its place',
  moving(`class C implements Comparable<C> {
    @~.Id @Deprecated @~.Key(value = "a", fetch = ~.Fetch.LAZY, type = old.Fetch.class) @~.sub.Hidden int a;
    @~.Link(keys = @~.Key(value = "b", fetch = ~.Fetch.LAZY)) @~.Link.Inner List<@~.sub.Use String> b;
    @~.Tag(1) @~.Tag(2) @~.Id int c; @~.Tags(@~.Tag(1)) int d;
    @~.Tag(1) public int compareTo(@~.Id C other) { return 0; } }
    record R(@~.Id @~.sub.Use String x) {}`),
  move,
  ['replace', '@old.**', '@next.**'],
  { library },
);
twin(
  'one star leaves subpackages',
  moving('class C { @~.Id @old.sub.Use int a; }'),
  { replace: 'old.*', with: 'next.*' },
  { library },
);
twin(
  'a move into a subpackage leaves what is there',
  'class C { @«old¦old.two».Id int a; @old.two.Id int b; }',
  { replace: '@old.**', with: '@old.two.**' },
  { library },
);

describe('with the class path', async () => {
  const classpath = [await judge.compile(library)];
  const run = async (source, rule) =>
    rewrite(await judge.compile(source, { classpath }), rule, { classpath, dryRun: true });

  test('all types without a namesake are reported together', async () => {
    await expect(run('@old.Gone class A {} @old.Id @old.Wrap(@old.Lost) class B {}', move)).rejects.toThrow(
      /no namesake was found in next for 2 types: @old.Gone, @old.Lost;/,
    );
  });

  test.each([
    [
      'an element that the namesake lacks',
      '@old.Size(max = 1)',
      move,
      /@next.Size has no element `max`.*`unset` it in every @old.Size/,
    ],
    ['a namesake that is there already', '@old.Key("a") @next.Key("b")', move, /is already here/],
    ['unlike patterns', '@old.Id', { ...move, with: '@next.*' }, /end both names alike/],
    ['a type for a package', '@old.Id', { ...move, replace: '@old.Id' }, /end both names alike/],
    ['values', '@old.Id', { ...move, with: '@next.**(a = 1)' }, /takes no values/],
    ['a renaming', '@old.Id', { ...move, rename: 'a=b' }, /--rename is for one type/],
  ])('%s is refused', async (_, annotations, rule, message) => {
    await expect(run(`${annotations} class C {}`, rule)).rejects.toThrow(message);
  });

  test('a value of a foreign annotation moves with deep, if the new declaration of its holder agrees', async () => {
    const holder = async (name) => judge.compile(`${visible()} Holder { ${name}.Id value(); }`, { classpath });
    const [oldHolder, newHolder] = [await holder('old'), await holder('next')];
    const classes = await judge.compile('@old.Id @Holder(@old.Id) class C {}', {
      classpath: [...classpath, oldHolder],
    });
    const moved = (deep, types) =>
      rewrite(classes, { ...move, deep }, { classpath: [...classpath, types], dryRun: true });
    expect((await moved(false, newHolder)).diagnostics.map(({ code }) => code)).toContain('nested-skipped');
    expect((await moved(true, newHolder)).changes.map((change) => `${change.target} ${change.new.text}`)).toEqual([
      't.C@t.Holder/value @next.Id',
      't.C @next.Id',
    ]);
    await expect(moved(true, oldHolder)).rejects.toMatchObject({ code: 'wrong-type' });
  });
});
