// Names from the source, and the other edits that go by conditions, in the classes of other compilers.
import { expectSameKotlinView, kotlincs } from '../../support/compilers/kotlin.js';
import { groovy, scala2 } from '../../support/compilers/scala-and-groovy.js';
import { temporary } from '../../support/files.js';
import { twin } from '../../support/twin.js';

const type = (text) =>
  `@Retention(RUNTIME) @Target({TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER}) public @interface ${text}`;
const library = {
  'lib/A.java': type('A { String value(); }'),
  'lib/B.java': type('B { String[] value() default {}; }'),
  'lib/Composed.java': `@B ${type('Composed {}')}`,
};
const named = (name) => `«¦@lib.A("${name}")»`;
const addNames = (...on) => ({ add: '@lib.A("{{.class}}.{{.name}}")', on });
const options = { library, template: true, anyOrder: true };

twin(
  'Kotlin',
  {
    'Classes.kt': `
      @JvmInline value class Id(val v: String) { ${named('Id.show')} fun show(${named('Id.width')} width: Int) {} }
      class Shop {
        ${named('Shop.load')} internal fun load() {}
        @JvmOverloads ${named('Shop.find')} fun find(id: Id, ${named('Shop.limit')} limit: Int = 1) {}
        ${named('Shop.fetch')} suspend fun fetch(${named('Shop.n')} n: Int) {}
        @JvmName("other") ${named('Shop.named')} fun named() {}
        «¦@property:P("Shop.size")» val size = 1
        @property:Old("tall") «¦@property:P("height is tall")» val height = 1
        companion object { @JvmStatic ${named('Companion.make')} fun make() {}
          @JvmField ${named('Companion.SHARED')} val SHARED = "" } }
      annotation class P(val value: String)
      annotation class Old(val value: String)
      interface Face { ${named('Face.greet')} fun greet(${named('Face.whom')} whom: String) {} }
      class Impl : Face
      object Listed { @lib.B(«¦"x", "y"») @JvmStatic @JvmOverloads fun tagged(a: Int = 1) {} }
      @lib.Composed class Marked {
        @lib.B(«"old", ¦»"kept") @JvmOverloads «¦@lib.A("kept")» fun open(a: Int = 1) {}
        @lib.A("«x¦x_closed_one»") @JvmOverloads fun closedOne(a: Int = 1) {} }`,
    'Part.kt': `@file:JvmName("Util") @file:JvmMultifileClass
      @JvmOverloads ${named('Util.shared')} fun shared(a: Int = 1) {}`,
  },
  [
    addNames(
      ...[
        'Id#show',
        'Id#show[0]',
        'Shop#load',
        'Shop#find',
        'Shop#find[limit]',
        'Shop#fetch',
        'Shop#fetch[n]',
        'Shop#named',
      ],
      ...['Shop#make', 'Shop$Companion#SHARED', 'Face#greet', 'Face#greet[0]', 'Util#shared'],
    ),
    { add: '@P("{{.class}}.{{.name}}")', on: 'Shop#size:property' },
    { add: '@P("{{.name}} is {{@Old.value}}")', annotatedWith: 'Old' },
    // Java's annotations cannot stand on a property, so this passes over the one match.
    { add: '@lib.B', annotatedWith: 'Old', expect: 0 },
    { set: '@lib.B({{tags}})', on: 'Listed#tagged' },
    { set: '@lib.B("old")', drop: true, own: true },
    { set: '@lib.A("{{@A.value}}_{{.name|snake}}")', within: 'lib.B+' },
    { add: '@lib.A({{@B.value}})', kind: 'method', within: 'lib.B+', annotatedWith: '!lib.A', expect: 1 },
  ],
  {
    ...options,
    properties: temporary('values.yml', 'tags: [x, y]'),
    compiler: kotlincs.at(-1),
    also: expectSameKotlinView,
  },
);

twin(
  'Scala',
  `${named('Registry.Registry')} object Registry { ${named('Registry.find')} def find(): Int = 1 }
   class Pair; object Pair { ${named('Pair.of')} def of(): Int = 1; object Inner { ${named('Inner.run')} def run(): Int = 1 } }
   trait Named { ${named('Named.name')} def name(): String = "" }; class Person extends Named`,
  addNames('Registry', 'Registry#find', 'Pair#of', 'Pair.Inner#run', 'Named#name'),
  { ...options, compiler: scala2, warns: ['stale-index'] },
);

twin(
  'Groovy',
  `trait Named { ${named('Named.greet')} String greet(int times = 1) { '' } }
   class Person implements Named { ${named('Person.text')} @Lazy String text = '' }`,
  addNames('Named#greet(int)', 'Person#text:field'),
  { ...options, compiler: groovy },
);
