// Edits that select by `!`, `within` and `+`.
import { commandTwin, twin, visible } from '../support/twin.js';

const marks = `${visible()} A {} ${visible()} B { int value() default 0; }`;

commandTwin(
  '! takes the declarations without the annotation, or without those values',
  `${marks} class C implements java.util.function.Supplier<String> {
     «¦@A» public String get() { return ""; } @B(1) «¦@A» void one() {} @B(2) void two() {} }`,
  { add: '@A', on: 'C#*', annotatedWith: '!@B(2)' },
  ['add', '@A', '--on=C#*', '--annotated-with=!@B(2)'],
);

twin(
  "no copy of a record's component passes a ! where only its field has the annotation",
  `${marks} ${visible('FIELD')} F {} record R(@F @B(1) int marked, @B(«1¦2») int other) {}`,
  { set: '@B(2)', annotatedWith: '!F' },
);

commandTwin(
  'within asks about the class that declares a member, with what it inherits',
  {
    't/Source.java': `${marks} @Inherited ${visible()} Safe {}
      @Safe class Base { @B(«1¦2») public void run() {} static class Nested { @B(1) int n; } }
      class Heir extends Base { @B(«1¦2») void own(@B(«1¦2») int n) {} } @Safe interface Face {} class Other implements Face { @B(1) int n; }`,
    't/Sub.java': 'public class Sub extends Base {}',
  },
  { set: '@B(2)', within: 'Safe' },
  ['set', '@B(2)', '--within=Safe'],
);

twin(
  'a bridge in a class that within would not take follows its method',
  {
    't/Source.java': `${marks} @A class Base { @B(«1¦2») public void run() {} }`,
    't/Sub.java': 'public class Sub extends Base { @B(1) void own() {} }',
  },
  { set: '@B(2)', within: 'A' },
);

twin(
  'within sees what earlier rules did, to a superclass too',
  `${marks} @Inherited ${visible()} Safe {} class Heir extends Root { int n; } «¦@Safe» class Root {} record Open(«¦@A» int n) {}`,
  [
    { add: '@Safe', on: 'Root' },
    { add: '@A', kind: ['field', 'record-component'], within: '!Safe' },
  ],
);

commandTwin(
  '! before a supertype',
  `${marks} interface I {} class Base implements I {} @B(1) class Heir extends Base {} @B(«1¦2») class Other {}`,
  { set: '@B(2)', extends: '!I' },
  ['set', '@B(2)', '--extends=!I'],
);

const composed = `${marks} ${visible()} Map { String path() default ""; }
  @Map ${visible()} Get { String path() default ""; } @Get ${visible()} Secure { String path() default ""; }`;

commandTwin(
  '+ takes the annotations that have a type as a meta-annotation, at any depth',
  `${composed} record R(@Get(path = "«/a¦/v2/a»") int n) {}
   class C implements Comparable<C> { @Secure(path = "«/b¦/v2/b»") public int compareTo(C o) { return 0; }
     @Map(path = "«/c¦/v2/c»") void c() {} @B void other() {} }`,
  { substitute: '@t.Map+', find: '^/(?!v2)', with: '/v2/' },
  ['substitute', '@t.Map+', '--find=^/(?!v2)', '--with=/v2/'],
);

twin(
  '+ in conditions',
  `${composed} @B ${visible()} Layer {}
   @Layer class C { @Secure «¦@A» void a() {} void b() {} } class D { @Get void a() {} }`,
  { add: '@A', annotatedWith: 't.Map+', within: 'B+' },
);

twin('+ in remove', `${composed} class C { «@Secure¦» @B void a() {} «@Map¦» void b() {} }`, {
  remove: 't.Map+',
  in: 't.C',
});

twin(
  'a value is read through Spring’s aliases from a meta-annotation',
  {
    'org/springframework/core/annotation/AliasFor.java': `public ${visible()} AliasFor {
      String value() default ""; Class<?> annotation() default Annotation.class; }`,
    't/Source.java': `import org.springframework.core.annotation.AliasFor; ${visible()} Doc { String value(); }
      ${visible()} Route { String[] path() default {}; String verb() default "ANY"; }
      @Route(verb = "GET") ${visible()} Get { @AliasFor(annotation = Route.class, value = "path") String value() default ""; }
      @Get("/fixed") ${visible()} Fixed {}
      class C { @Get("/a") «¦@Doc("GET /a")» void a() {} @Route(path = "/b") «¦@Doc("ANY /b")» void b() {}
        @Fixed «¦@Doc("GET /fixed")» void c() {} @Get("/hidden") void d() {} }`,
  },
  { add: '@Doc("{{@Route+.verb}} {{@Route+.path}}")', on: 'C#*', annotatedWith: '!@Route+(path = "/hidden")' },
  { template: true },
);
