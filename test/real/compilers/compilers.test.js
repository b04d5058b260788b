// Classes from other compilers than javac.
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, inspect, rewrite } from '../../../src/index.ts';
import { jarsOf } from '../../support/maven/artifacts.js';
import { run } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { jdkOfAtLeast } from '../../support/jdks.js';
import { judge, judges } from '../../support/judge.js';
import { sideOf } from '../../support/twin.js';

const library = await judge.compile({
  'lib/A.java': '@Retention(RUNTIME) public @interface A { String value(); }',
  'lib/U.java':
    '@Retention(RUNTIME) @Target({FIELD, PARAMETER, METHOD, TYPE_USE}) public @interface U { String value(); }',
});

const compilers = {
  kotlin: ['Source.kt', 'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler', '-no-stdlib', '-no-reflect', '-nowarn'],
  scala: ['Source.scala', 'scala.tools.nsc.Main'],
  groovy: ['Source.groovy', 'org.codehaus.groovy.tools.FileSystemCompiler'],
  ecj: ['Source.java', 'org.eclipse.jdt.internal.compiler.batch.Main', '-17', '-nowarn', '-proc:none'],
};

async function compile(language, source) {
  const [name, main, ...options] = compilers[language];
  const [classpath, classes] = [[library, ...jarsOf(language)].join(delimiter), folderWith({})];
  const java = (language === 'ecj' ? jdkOfAtLeast(21) : judge).tool('java');
  const result = await run(java, [
    '-XX:TieredStopAtLevel=1',
    '-cp',
    classpath,
    main,
    '-classpath',
    classpath,
    ...options,
    '-d',
    classes,
    temporary(name, source),
  ]);
  expect(result, result.stderr).toMatchObject({ code: 0 });
  return classes;
}

const edit = (classes, rules) => rewrite(classes, rules, { inPlace: true, classpath: library });
const warnings = ({ diagnostics }) =>
  diagnostics.filter(({ severity }) => severity === 'warning').map(({ message }) => message);

/** The compiler's own twin, as Java reflection sees it. A compiler's own copy of the annotations is left out. */
async function expectTwin(language, source, rules) {
  const [edited, expected] = await Promise.all([0, 1].map((side) => compile(language, sideOf(source, side))));
  const reflect = async (classes) =>
    (await judges.at(-1).reflect(classes, [library, ...jarsOf(language)])).map((line) =>
      line.replace(/@(?:kotlin\.Metadata|scala\.reflect\.ScalaSignature)\(.*\)/, ''),
    );
  expect(await reflect(edited)).not.toEqual(await reflect(expected));
  const result = await edit(edited, rules);
  expect(await reflect(edited)).toEqual(await reflect(expected));
  expect((await check(edited, { classpath: [library, ...jarsOf(language)] })).findings).toEqual([]);
  return { ...result, edited };
}

describe('kotlinc', () => {
  const source = `package t
    import kotlin.reflect.full.*
    import kotlin.reflect.jvm.*
    import lib.A
    @Target(AnnotationTarget.PROPERTY) annotation class P(val value: String)
    @A("«old¦new»") data class User(@param:A("«old¦new»") @field:A("«old¦new»") @get:A("«old¦new»") @property:P("«old¦new»") val name: String) {
      «¦@A("added")» fun greet(@A("«old¦new»") other: String = "x") = other
    }
    object Main { @JvmStatic fun main(args: Array<String>) {
      val name = User::name
      val greet = User::class.functions.first { it.name == "greet" }
      print(listOf(User::class.findAnnotation<A>()?.value, User::class.primaryConstructor!!.parameters[0].findAnnotation<A>()?.value,
        name.javaField!!.getAnnotation(A::class.java).value, name.getter.findAnnotation<A>()?.value, name.findAnnotation<P>()?.value,
        greet.parameters[1].findAnnotation<A>()?.value, greet.findAnnotation<A>()?.value, User("a").copy(name = "b")))
    } }`;

  test('each part of a property can be selected, and kotlin-reflect reads the result', async () => {
    const { edited, ...result } = await expectTwin('kotlin', source, [
      ...['User', 'User#<init>(String)[0]', 'User#name', 'User#getName()', 'User#greet(String)[0]'].map((on) => ({
        set: '@A("new")',
        on,
        expect: 1,
      })),
      { set: '@P("new")', on: 'User#getName$annotations()' },
      { set: '@A("new")', in: 'User' },
      { add: '@A("added")', on: 'User#greet(String)' },
    ]);
    expect(await judge.run([edited, library, ...jarsOf('kotlin')])).toBe(
      '[new, new, new, new, new, new, added, User(name=b)]',
    );
    expect(warnings(result).filter((message) => message.includes('@kotlin.Metadata'))).toEqual([]);
    const [{ text }] = (await inspect(edited, { on: 'User', annotation: 'kotlin.Metadata' })).annotations;
    expect(
      (await rewrite(join(edited, 't/User.class'), { add: text, on: 'User' }, { classpath: jarsOf('kotlin') })).changes,
    ).toEqual([]);
  });
});

test('scalac', async () => {
  const source = `package t
    import lib.A
    trait Greets { @A("«old¦new»") def greet(@A("«old¦new»") who: String): String = who }
    @A("«old¦new»") case class User(@A("«old¦new»") name: String) extends Greets { «¦@A("added")» def more(): Int = 1 }
    object Main { def main(args: Array[String]): Unit = System.out.print(User("a").greet("b") + classOf[User].getAnnotation(classOf[A]).value) }`;
  const { edited, ...result } = await expectTwin('scala', source, [
    { set: '@A("new")' },
    { add: '@A("added")', on: 't.User#more' },
  ]);
  expect(await judge.run([edited, library, ...jarsOf('scala')])).toBe('bnew');
  // Nothing says that this program has scala-reflect, which alone reads Scala's signature at run time.
  expect(warnings(result)).toEqual([]);
  expect(result.diagnostics.at(-1).message).toContain("scalac's own copy");
});

// Unlike javac, Groovy also stores an annotation without @Target on the type, so the one that is added has a @Target.
test('Groovy', async () => {
  const source = `package t
    import lib.*
    @A("«old¦new»") class User { @A("«old¦new»") String name; «¦@U("added")» def greet(@A("«old¦new»") String who) { who }; «@A("old")¦» void gone() {} }
    class Main { static void main(String[] args) { System.out.print(new User().greet("b") + User.getAnnotation(A).value()) } }`;
  const { edited } = await expectTwin('groovy', source, [
    { remove: 'A', on: 'User#gone' },
    { set: '@A("new")' },
    { add: '@U("added")', on: 'User#greet' },
  ]);
  expect(await judge.run([edited, library, ...jarsOf('groovy')])).toBe('bnew');
});

describe('ecj', () => {
  const source = (mark) => `package t; import lib.*; import java.util.*;
    ${mark('A')} class C { ${mark('U')} String[] f; List<${mark('U')} String> g;
      class In { In(int a, ${mark('A')} String b) {} } void m(${mark('U')} int x) {} }
    enum E { X(1); E(${mark('A')} int n) {} }
    record R(${mark('A')} int x, ${mark('U')} String y) {}
    class Bridged implements java.util.function.Supplier<String> { ${mark('A')} public String get() { return ""; } }`;
  const places = {
    A: ['C', 'C.In#<init>[1]', 'E#<init>[0]', 'R#x', 'Bridged#get'],
    U: ['C#f', 'C#g:type/0', 'C#m[0]', 'R#y'],
  };
  const rules = (make) => Object.entries(places).map(([type, on]) => ({ ...make(type), on }));

  test('set', () =>
    expectTwin(
      'ecj',
      source((type) => `@${type}("«old¦new»")`),
      rules((type) => ({ set: `@${type}("new")` })),
    ));
  test('add', () =>
    expectTwin(
      'ecj',
      source((type) => `«¦@${type}("new")»`),
      rules((type) => ({ add: `@${type}("new")` })),
    ));
  test('remove', () =>
    expectTwin(
      'ecj',
      source((type) => `«@${type}("old")¦»`),
      rules((type) => ({ remove: type })),
    ));

  test('a constructor whose parameters cannot be told from captured variables is refused', async () => {
    const classes = await compile(
      'ecj',
      'package t; class C { Object m(int k) { class L { L(int a) { System.out.print(k); } } return new L(1); } }',
    );
    await expect(edit(classes, { add: '@A("x")', on: 'C$1L#<init>[0]' })).rejects.toMatchObject({
      code: 'unknown-parameters',
    });
  });
});
