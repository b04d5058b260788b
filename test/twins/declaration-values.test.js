// New values that are made from the edited declaration. A rule is in a list where a second run would change its result.
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { cli, expectRefusal } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { commandTwin, twin, visible } from '../support/twin.js';

const template = true;
const text = `${visible()} A { String value(); }`;

commandTwin(
  'names come from the source, and a bridge has those of its method',
  `${text} class UserService implements java.util.function.Supplier<String> {
     «¦@A("t/user_service.get")» public String get() { return ""; }
     «¦@A("t/user_service.find-by-url2")» void findByURL2() {}
     static class HTTPCache { «¦@A("t/http_cache.max-age")» int MAX_AGE; } }`,
  { add: '@A("{{.package}}/{{.class|snake}}.{{.name|kebab}}")', in: 'UserService', kind: ['method', 'field'] },
  [
    'add',
    '@A("{{.package}}/{{.class|snake}}.{{.name|kebab}}")',
    '--in=UserService',
    '--kind=method',
    '--kind=field',
    '--template',
  ],
  { template },
);

twin(
  'every kind of declaration has a name',
  {
    't/package-info.java': '«¦@A("T")» package t;',
    't/Source.java': `${text} «¦@A("BOX")» class Box { «¦@A("BOX")» Box(«¦@A("SIZE")» int size) {}
      enum Color { «¦@A("RED")» Red } class Lid { Lid(«¦@A("WEIGHT")» int weight) {} } }`,
  },
  {
    add: '@A({{.name|upper}})',
    on: ['t.package-info', 't.Box', 'Box#<init>', 'Box#<init>[0]', 'Color#Red', 'Lid#<init>[0]'],
  },
  { template, javac: ['-parameters'] },
);

twin(
  "a bridge in a subclass takes the values of the method's own class",
  {
    't/Base.java': `${text} ${visible()} B { String value(); } class Base { @B("b") «¦@A("Base.run b")» public void run() {} }`,
    't/Sub.java': 'public class Sub extends Base {}',
  },
  { add: '@A("{{.class}}.{{.name}} {{@B.value}}")', on: 'Base#run' },
  { template },
);

twin(
  "all copies on a record get one value, also from an annotation that only the record's field has",
  `${text} ${visible('FIELD')} Old { String value(); }
   record User(@Old("user_name") «¦@A("user_name for name")» String name, int age) {}`,
  { add: '@A("{{@Old.value}} for {{.name}}")', annotatedWith: 'Old' },
  { template },
);

twin(
  'set builds on the old value or on its default, for each repetition and at any depth',
  `@Repeatable(Ts.class) ${visible()} T { String name() default "none"; } ${visible()} Ts { T[] value(); }
   ${visible()} H { T t(); }
   record R(@T(name = "«¦app_»r") int n) {} @T«¦(name = "app_none")» class C {}
   @T(name = "«¦app_»a") @T(name = "«¦app_»b") @H(t = @T(name = "«¦app_»c")) class D {}`,
  [{ set: '@T(name = "app_{{@T.name}}")', deep: true }],
  { template },
);

twin(
  'a value is that from before the rule, and after the rules before it',
  `${visible()} P { String a(); String b(); } @P(a = "«1¦2»", b = "«x¦1»") class C {}`,
  [{ set: '@P(b = "2")' }, { set: '@P(a = {{@P.b}}, b = {{@P.a}})' }],
  { template },
);

twin(
  'on its own a value keeps its type, or converts as a variable does',
  `enum Color { RED } enum Paint { RED } ${visible()} In { int n(); }
   ${visible()} Old { int i(); String digits(); float f(); Color c(); Class<?> k(); String[] many(); int[] one(); In in(); char ch(); }
   ${visible()} New { long l(); int parsed(); double d(); Paint p(); Class<?> k(); String[] many(); int one(); In in(); String s();
     String[] joined(); String[] shouted(); String[] wrapped(); int sum(); }
   @Old(i = 5, digits = "007", f = 0.1f, c = Color.RED, k = int[].class, many = {"a", "b"}, one = 9, in = @In(n = 1), ch = 'x')
   «¦@New(l = 5, parsed = 7, d = 0.1, p = Paint.RED, k = int[].class, many = {"a", "b"}, one = 9, in = @In(n = 1),
     s = "5 0.1 RED int[] 9 x", joined = {"z", "a", "b"}, shouted = {"A", "B"}, wrapped = "5", sum = 6)» class C {}`,
  {
    add: `@New(l = {{@Old.i}}, parsed = {{@Old.digits}}, d = {{@Old.f}}, p = {{@Old.c}}, k = {{@Old.k}}, many = {{@Old.many}},
      one = {{@Old.one}}, in = {{@Old.in}}, s = "{{@Old.i}} {{@Old.f}} {{@Old.c}} {{@Old.k}} {{@Old.one}} {{@Old.ch}}",
      joined = {"z", {{@Old.many}}}, shouted = {{@Old.many|upper}}, wrapped = {{@Old.i}}, sum = {{@Old.i}} + 1)`,
    annotatedWith: 'Old',
  },
  { template },
);

const hostile = String.raw`\") @A(\"{{.name}} $1 \\u0022`;
twin(
  'a value is data, in a string and in the replacement of substitute',
  `${text} ${visible()} B { String value(); } ${visible()} S { String value(); }
   @B("${hostile}") @S("«x¦${hostile} C»") «¦@A("<${hostile}>")» class C {}`,
  [
    { add: '@A("<{{@B.value}}>")', on: 't.C' },
    { substitute: 'S', find: '(x)', with: '{{@B.value}} {{.name}}' },
  ],
  { template },
);

twin(
  'a default stands in where the annotation is absent',
  `${text} ${visible()} B { String value(); }
   class C { @B("x") «¦@A("X/X")» int a; «¦@A("{none}/Y")» int b; }`,
  { add: '@A("{{@B.value|upper:{none}}}/{{@B.value:y|upper}}")', on: 'C#*' },
  { template },
);

twin(
  'replace needs no namesake for an element that a new value is made from',
  `${visible()} Old { int code(); String text(); } ${visible()} New { String status(); String text(); }
   record R(«@Old(code = 404, text = "gone")¦@New(text = "gone", status = "404")» int n) {}`,
  { replace: 'Old', with: '@New(status = {{@Old.code}})' },
  { template },
);

twin(
  'add gives a repeatable annotation for each one that it reads, also from a holder that is written out',
  `${visible()} Old { int value(); } ${visible()} Olds { Old[] value(); }
   @Repeatable(News.class) ${visible()} New { String value(); } ${visible()} News { New[] value(); }
   @Olds({@Old(1), @Old(2)}) «¦@New("1") @New("2")» class C {}`,
  { add: '@New({{@Old.value}})', annotatedWith: 'Olds', expect: 1 },
  { template },
);

twin(
  'add reads only the repetitions that it selects by, and a holder does not replace a default',
  `@Repeatable(Ts.class) ${visible()} T { String value(); int n() default 0; } ${visible()} Ts { T[] value(); } ${visible()} H { T[] value(); }
   @T(value = "keep", n = 1) @T("skip") «¦@T("keep too")» class C {} @H(@T("held")) «¦@T("none")» class D {}`,
  [
    { add: '@T("{{@T.value}} too")', annotatedWith: '@T(n = 1)' },
    { add: '@T({{@T.value:none}})', on: 't.D' },
  ],
  { template },
);

twin(
  '--drop takes an item whose defaults are written out',
  `${visible()} I { int a(); int b() default 1; } ${visible()} H { I[] value(); } @H({«@I(a = 1), ¦»@I(a = 2)}) class C {}`,
  { set: '@H(@I(a = 1, b = 1))', drop: true },
);

const roles = `enum Role { A, B } ${visible()} R { String[] value() default {"x", "y"}; Role[] roles() default {}; }`;
commandTwin(
  '--drop takes items out of arrays, and out of a default',
  `${roles} record Rec(@R(value = {«"x", ¦»"z"«, "x"¦»}, roles = {Role.A«, Role.B¦»}) int n) {}
   @R«¦({"y"})» class Plain {} @R("z") class Other {}
   class Bridged implements Comparable<Bridged> { @R(«"x"¦{}») public int compareTo(Bridged o) { return 0; } }`,
  { set: '@R(value = "x", roles = B)', drop: true },
  ['set', '@R(value = "x", roles = B)', '--drop'],
);

twin('--drop with --default', `${visible()} R { int[] value() default {1«, 2¦»}; }`, {
  set: '@R(2)',
  drop: true,
  default: true,
});

describe('refusals', async () => {
  const folder = await judge.compile(`${text} ${roles} ${visible()} N { int value(); }
    @Repeatable(Ts.class) ${visible()} T { String value(); } ${visible()} Ts { T[] value(); }
    class C { @N(1) int marked; int bare; @R @T("a") @T("b") void run(int unnamed) {} }`);
  const classes = await judge.jar(folder);
  const add = (annotation, on) => ['add', classes, annotation, '--on', on, '--template'];

  test.each([
    [
      add('@A("{{@N.value}}")', 'C#*'),
      'undefined-variable',
      /this field has no @N.*\{\{@N.value:DEFAULT\}\}[^]*at t.C#bare/,
    ],
    [add('@A({{.name}})', 'C#run[0]'), 'undefined-variable', /-parameters[^]*at t.C#run\(int\)\[0\]/],
    [add('@A({{@N.valeu:x}})', 'C#bare'), 'unknown-element', /did you mean `value`/],
    [add('@A({{.nmae}})', 'C#bare'), 'syntax', /did you mean `name`/],
    [add('@A({{.name|snek}})', 'C#bare'), 'syntax', /no filter `snek`/],
    [add('@A({{.name:x|uper}})', 'C#bare'), 'syntax', /no filter `uper`/],
    [add('@A({{x|upper}})', 'C#bare'), 'syntax', /only \{\{.name\}\} and/],
    [add('@A("x")', 'C#{{.name}}'), 'syntax', /only in a new value/],
    [add('@A("{{@R.value}}")', 'C#run'), 'wrong-type', /has 2 items/],
    [add('@A({{@T.value}})', 'C#run'), 'duplicate', /has @T 2 times/],
    [add('@N({{.name}})', 'C#bare'), 'wrong-type', /"bare" is not one value of type int/],
    [add('@N(valeu = {{.name}})', 'C#absent'), 'unknown-element', /did you mean `value`/],
    [['set', classes, '@N(1)', '--drop'], 'wrong-type', /`value` of @t.N is none/],
    [['set', classes, '@R("x")', '--drop', '--append'], 'usage', /cannot go together/],
  ])('case %#', (args, code, message) => expectRefusal(args, 2, code, message));

  test('a misspelt type does not take the default in silence', async () => {
    const rule = { add: '@A({{@Tz.value:none}})', on: 'C#bare' };
    const { diagnostics } = await rewrite(classes, rule, { template, dryRun: true });
    expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('did you mean') }]);
  });

  test('without --template the braces are text, with a note', async () => {
    const output = temporary('out.jar');
    const { stderr } = await cli([...add('@A("{{.name}}")', 'C#bare').slice(0, -1), '--strict', '-o', output]);
    expect(stderr).toMatch(/^note.*--template/);
    expect((await inspect(output, { annotation: 'A' })).annotations).toMatchObject([
      { values: { value: '{{.name}}' } },
    ]);
  });
});

test('a deferred variable can stand beside a name, and passes through a later rule', async () => {
  const classes = await judge.compile(`${text} ${visible()} B { String value(); } class C {}`);
  const rules = [
    { add: '@A("{{v}}/{{.name}}")', on: 't.C' },
    { add: '@B("<{{@A.value}}>")', on: 't.C' },
  ];
  const agent = temporary('agent.jar');
  await rewrite(classes, rules, { agent, defer: 'v', variables: { v: 'x' } });
  expect((await judge.reflectWithAgent(agent, classes, [], classes)).join()).toContain('<x/C>');
  rules[1].add = '@B({{@A.value|upper}})';
  await expect(rewrite(classes, rules, { agent, defer: 'v' })).rejects.toMatchObject({ code: 'unsupported' });
});
