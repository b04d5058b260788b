// The signs of each kind of trace, with stand-ins. `test/real/traces` has the real generators.
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { jarWith } from '../../support/bundles.js';
import { judge } from '../../support/judge.js';
import { twin } from '../../support/twin.js';

const declared = (name, retention = 'RUNTIME') => [
  `${name.replaceAll('.', '/')}.java`,
  `@Retention(${retention}) public @interface ${name.split('.').at(-1)} { String value() default ""; int n() default 0; String fetch() default ""; Class<?> role() default Object.class; }`,
];
const library = Object.fromEntries([
  declared('gen.Key'),
  declared('gen.Build', 'CLASS'),
  declared('gen.Generated', 'CLASS'),
  declared('other.Mark'),
  declared('other.Beta', 'CLASS'),
  declared('com.fasterxml.jackson.annotation.JsonProperty'),
  ...['Transient', 'Column', 'Basic'].map((name) => declared(`jakarta.persistence.${name}`)),
  ['gen/internal/Support.java', 'public class Support {}'],
  ['gen/Adapter.java', 'public interface Adapter {}'],
]);
const classpath = [await judge.compile(library)];
const imports =
  'import gen.*; import other.*; import jakarta.persistence.*; import com.fasterxml.jackson.annotation.*;';

/** Each warning as its code and the name of its file or the selector that it offers. */
async function warningsOf(source, rule, files = {}) {
  const sources = typeof source === 'string' ? `${imports} ${source}` : source;
  const { diagnostics } = await rewrite(jarWith(files, await judge.compile(sources, { classpath })), rule, {
    classpath,
  });
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  return warnings.map(
    ({ code, source: file, message }) => `${code} ${/--on '(.*)'/.exec(message)?.[1] ?? file.split('/').at(-1)}`,
  );
}
const [setText, setNumber] = [
  { set: '@gen.Key("fresh")', in: 't.User' },
  { set: '@gen.Key(n = 2)', in: 't.User' },
];
const inCode = (...names) => names.map((name) => `stale-code ${name}.class`);

describe('generated code', () => {
  const user = '@Key("stale") class User { String name; }';
  test.each([
    ['a marker', `${user} @Generated class UserMaker { User u; }`, setNumber, inCode('UserMaker')],
    ['a mechanical name', `${user} class User_Maker { User u; }`, setNumber, inCode('User_Maker')],
    ['the old value', `${user} class UserKeys { User u; String s = "stale"; }`, setText, inCode('UserKeys')],
    [
      'the old value within a string',
      '@JsonProperty("stale") class User {} class _User_Json { User u; String s = "{stale:"; }',
      { set: '@JsonProperty("new")' },
      inCode('_User_Json'),
    ],
    [
      'an invisible annotation',
      '@Build interface User {} class UserImpl implements User {}',
      { set: '@Build(n = 1)' },
      inCode('UserImpl'),
    ],
    [
      'one beside the edited one',
      '@Build @Key class User {} class UserRoutes { User u; }',
      setNumber,
      inCode('UserRoutes'),
    ],
    [
      'an adapter that spells out the member',
      'class User { String name; } class UserAdapter implements Adapter { User u; String s = "name"; }',
      { add: '@gen.Key', on: 't.User#name' },
      inCode('UserAdapter'),
    ],
    [
      'a package below',
      { 't/User.java': '@gen.Key public class User {}', 't/made/Q_User.java': 'class Q_User { t.User u; }' },
      setNumber,
      inCode('Q_User'),
    ],
    [
      'no: a hand-written implementation',
      '@Key("stale") interface User {} @Key("stale") class UserImpl implements User {}',
      { ...setText, in: undefined, on: 't.User' },
      [],
    ],
    [
      'no: one beside a word to the reader',
      '@Beta @Key interface User {} class UserImpl implements User {}',
      [setNumber, { remove: 'Beta' }],
      [],
    ],
    [
      'no: a part of a Kotlin facade',
      '@Build class User {} class User__PartKt { User u; }',
      { set: '@Build(n = 1)' },
      [],
    ],
    [
      'no: the functions of the Kotlin file that has the class',
      '@Build class User {} class UserKt { User u; }',
      { set: '@Build(n = 1)' },
      [],
    ],
    [
      'a Kotlin file with a mechanical name',
      '@Build class User {} class User_MappersKt { User u; }',
      { set: '@Build(n = 1)' },
      inCode('User_MappersKt'),
    ],
    [
      'a builder that a nested class extends',
      '@Key class User { class Builder extends User_Builder {} } class User_Builder { User u; User.Builder b; }',
      setNumber,
      inCode('User_Builder'),
    ],
    [
      "the class itself, if it calls its library's internals",
      '@Key("stale") class User { Object o = gen.internal.Support.class; }',
      setNumber,
      inCode('User'),
    ],
    [
      'no: a word in a hand-written neighbour',
      `${user} class UserService { User u; String s = "stale"; }`,
      setText,
      [],
    ],
    [
      'no: a class with the new value too',
      `${user} class UserKeys { User u; String a = "stale", b = "fresh"; }`,
      setText,
      [],
    ],
    [
      "no: a class without the other uses' values",
      'class User { @Key("stale") int a; @Key("other") int b; } class UserKeys { User u; String s = "stale"; }',
      { set: '@Key("fresh")', on: 't.User#a' },
      [],
    ],
    ['no: a test or a version', `${user} class User_Test { User u; } class User_V2 extends User {}`, setNumber, []],
    [
      "no: the project's own invisible annotation",
      '@interface Todo {} @Todo interface User {} class UserImpl implements User {}',
      { remove: 'Todo' },
      [],
    ],
    [
      'no: a family of them',
      '@Build interface User {} class NewUser implements User {} class OldUser implements User {}',
      { remove: 'Build' },
      [],
    ],
    ['no: a class that does not refer to it', `${user} class User_Maker { String s = "stale"; }`, setText, []],
    ['no: the name within a word', `${user} @Generated class Users { User u; }`, setNumber, []],
    [
      'no: a class made from another',
      `${user} class UserService {} class UserService_Maker { UserService s; User u; }`,
      setNumber,
      [],
    ],
    [
      "no: a member's name",
      'class User { @JsonProperty("name") String name; } class User_ { User u; String s = "name"; }',
      { set: '@JsonProperty("new")' },
      [],
    ],
    [
      "no: another library than the generator's",
      '@Key @Mark class User {} @Generated class UserMaker { User u; }',
      { set: '@Mark(n = 1)' },
      [],
    ],
    [
      'no: a damaged class',
      user,
      setNumber,
      [],
      { 't/User_Maker.class': Buffer.from('cafebabe00000034ffff742f55736572', 'hex') },
    ],
  ])('%s', async (_, source, rule, expected, files) => {
    expect(await warningsOf(source, files ? { ...rule, in: undefined, on: 't.User' } : rule, files)).toEqual(expected);
  });

  test('in another archive of an application, but not in another application', async () => {
    const classes = await judge.compile(`${imports} ${user} class User_Maker { User u; }`, { classpath });
    const [model, made] = [/User\.class/, /Maker/].map((name) => jarWith({}, classes, name));
    const codesOf = async (files) =>
      (await rewrite(jarWith(files), setNumber, { classpath })).diagnostics.map(({ code }) => code);
    const war = (jar) => jarWith({ 'WEB-INF/lib/a.jar': jar });
    expect(await codesOf({ 'WEB-INF/lib/a.jar': model, 'WEB-INF/lib/b.jar': made })).toEqual(['stale-code']);
    expect(await codesOf({ 'a.war': war(model), 'b.war': war(made) })).toEqual([]);
  });

  test('for many classes at once', async () => {
    const names = Array.from({ length: 12 }, (_, index) => `Part${index}`);
    const source = `${names.map((name) => `@Key class ${name} {}`).join(' ')} class Part1_Maker { Part1 p; } class Part11_Maker { Part11 p; Part1 q; }`;
    expect((await warningsOf(source, { set: '@Key(n = 1)' })).sort()).toEqual(inCode('Part11_Maker', 'Part1_Maker'));
  });
});

test.each([
  ['"/api/old/path"', 'String s = "/api/old/path";', inCode('User')],
  ['"/api/old/path"', 'class In { String s = "/api/old/path"; }', inCode('User$In')],
  ['"/api/old/path"', 'static final String UNUSED = "/api/old/path";', []],
  ['"/api/old"', 'String s = "/api/old";', []],
  ['"someLongMemberName"', 'String s = "someLongMemberName";', []],
])('own code: @Key(%s) with %s', async (value, body, expected) => {
  expect(await warningsOf(`@Key(${value}) class User { ${body} }`, setText)).toEqual(expected);
});

test('the warning offers --constants only where that would cure it', async () => {
  const offers = async (body) => {
    const classes = await judge.compile(`${imports} @Key("stale") class User {} class User_Maker { User u; ${body} }`, {
      classpath,
    });
    return (await rewrite(classes, setText, { classpath, dryRun: true })).diagnostics.map(({ message }) =>
      message.includes('--constants'),
    );
  };
  expect(await offers('String s = "stale";')).toEqual([true]);
  expect(await offers('String s = "a stale text";')).toEqual([false]);
  expect(await offers('int f(String s) { switch (s) { case "stale": return 1; default: return 0; } }')).toEqual([
    false,
  ]);
  expect(await offers('')).toEqual([false]);
});

describe('copies', () => {
  const key = '@gen.Key(«"old"¦"new"»)';
  twin(
    'in a class with a marker and in its builder',
    `${key} interface User { ${key} String getName(); void greet(${key} String other); @gen.Key("own") int age(); }
     @gen.Generated ${key} class MadeUser implements User { ${key} String name; ${key} public String getName() { return name; }
       public void greet(${key} String other) {} @gen.Key("generator's") public int age() { return 0; }
       @gen.Generated static class Builder { ${key} Builder name(${key} String name) { return this; } } }`,
    { set: '@gen.Key("new")', on: ['t.User', 't.User#getName', 't.User#greet[0]'], expect: 3 },
    { library },
  );
  twin(
    'a new annotation goes where the generator put that type before',
    `@gen.Build abstract class User { @gen.Key abstract int age(); «¦@gen.Key @other.Mark» abstract String name(); }
     class Made_User extends User { int age; String name; @gen.Key int age() { return age; } «¦@gen.Key» String name() { return name; } }`,
    ['@gen.Key', '@other.Mark'].map((add) => ({ add, on: 't.User#name' })),
    { library },
  );

  test.each([
    ['@Build', 'UserImpl'],
    ['', 'User_Impl'],
  ])('with one sign, %s %s gets a warning, whose selector ends it', async (onUser, name) => {
    const source = `${onUser} interface User { @JsonProperty("old") String name(); }
      class ${name} implements User { @JsonProperty("old") public String name() { return ""; } }`;
    const rule = { set: '@JsonProperty("new")', on: ['t.User#name'] };
    expect(await warningsOf(source, rule)).toEqual([`split-copies t.${name}#name()`]);
    expect(await warningsOf(source, { ...rule, on: [...rule.on, `t.${name}#name()`] })).toEqual([]);
  });
});

test('a copy that differs from its original would hide the edit', async () => {
  const source = `interface User { @JsonProperty("a") String name(); }
    @Generated class MadeUser implements User { @JsonProperty("b") public String name() { return ""; } }`;
  expect(await warningsOf(source, { set: '@JsonProperty("c")', on: 't.User#name' })).toEqual([
    'split-copies t.MadeUser#name()',
  ]);
});

describe('woven code', () => {
  const pet = (accessor) => `class User { @Column("x") @Key String name; @Transient String note; ${accessor} }`;
  const woven = pet('String $$_weaver_read_name() { return name; }');
  test.each([
    [woven, { remove: 'Transient' }, true],
    [woven, { add: '@Basic(fetch = "LAZY")', on: 't.User#name' }, true],
    [pet('static String pcGetname(User u) { return u.name; }'), { add: '@Transient', on: 't.User#name' }, true],
    [woven, { add: '@Key', on: 't.User#note' }, true],
    [woven, { set: '@Column("y")' }, false],
    [
      'class User { String URL, note; String doGetURL() { return URL; } }',
      { add: '@Transient', on: 't.User#note' },
      false,
    ],
    [woven, { add: '@Basic', on: 't.User#name' }, false],
    [woven, { add: '@Mark', on: 't.User#name' }, false],
    [pet('String get_name() { return name; } Runnable name() { return () -> {}; }'), { remove: 'Transient' }, false],
  ])('%s: %j', async (source, rule, warns) => {
    expect(await warningsOf(source, rule)).toEqual(warns ? inCode('User') : []);
  });
});

test.each([
  ['META-INF/plexus/components.xml', '<c><hint>a&amp;b</hint><class>t.User</class></c>', true],
  ['t/tools.xml', '<tool key="a&amp;b" class="t.User"/>', true],
  ['plugins.properties', 'a&b=t.User', true],
  ['META-INF/plugins.json', '{"t.User": ["a&b"]}', true],
  ['META-INF/routes/t.User', 'a&b', true],
  ['META-INF/services/java.lang.Runnable', 't.User\n', true],
  ['META-INF/other.xml', '<c hint="a&amp;b" class="t.UserImpl"/>', false],
  ['META-INF/other.xml', '<c hint="other" class="t.User"/>', false],
  ['META-INF/other.xml', '<c class="t.User">Use a&amp;b here.</c><!-- "a&b" -->', false],
  ['META-INF/spring-configuration-metadata.json', '{"name": "a&b", "type": "t.User"}', false],
  ['META-INF/maven/g/a/plugin-help.xml', '<m><goal>a&amp;b</goal><class>t.User</class></m>', false],
  ['t/User.java', '"a&b" t.User', false],
  ['logback-spring.xml', '<profile name="a&amp;b"><logger name="t.User"/></profile>', false],
])('the descriptor %s with %s', async (name, content, warns) => {
  const rule = { set: '@Key(value = "new", role = String.class)' };
  const warnings = await warningsOf('@Key(value = "a&b", role = Runnable.class) class User {}', rule, {
    [name]: content,
  });
  expect(warnings).toEqual(warns ? [`stale-index ${name.split('/').at(-1)}`] : []);
});
