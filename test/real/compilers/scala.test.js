// The copies that scalac makes. Each `§` is a declaration of the source, and counts as one match.
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { scala2, scala3 } from '../../support/compilers/scala-and-groovy.js';
import { editTwins } from '../../support/twin.js';

const source = (more) => `package t
  trait Part {
    § def g(a: Long, § x: Int): Unit = ()
    § def abs(): Int
    § private def hidden(): Int = 1
    ${more}
  }
  trait Gen[T] { § def gen(§ x: T): T = x; def over(x: T): T }
  trait Sub extends Part
  class Whole(
    val n: Int
  ) extends Sub with Gen[String] {
    def abs() = 1
    § def over(§ x: String): String = x
  }
  class ByHand extends Part { def abs() = 1; override def g(a: Long, x: Int): Unit = super.g(a, x) }
  class Overloads extends Part {
    def abs() = 1
    def g(): Unit = g(1, 2)
    def mixed = new Part { def abs() = 2 }
    def byHand = new Part {
      def abs() = 3
      override def g(a: Long, x: Int): Unit = super.g(a, x)
    }
  }
  class Base { § def inherited(): Int = 1 }
  § object Obj extends Base with Part with Gen[String] {
    def abs() = 1
    § def over(x: String) = x
    § def f(§ x: Int = 1): Unit = ()
    § @annotation.varargs def many(§ x: String*): Int = 1
    § object In { § def f(): Int = 1 }
    object Plain extends Part { def abs() = 1; override def g(a: Long, x: Int): Unit = super.g(a, x) }
  }
  § case class Pair(§ x: Int) { § def both(): Int = Pair.both() }
  § object Pair { def both(): Int = 1; § def make(): Int = 1 }
  class Outer { § object Inner { § def f(): Int = 1 } }
  class Meter(val n: Int) extends AnyVal { § def times(§ x: Int): Int = x }`;

const on = [
  ...['Part#g', 'Part#g[1]', 'Part#abs', 'Part#hidden', 'Gen#gen', 'Gen#gen[0]', 'Whole#over', 'Whole#over[0]'],
  ...['Base#inherited', 'Obj', 'Obj#over', 'Obj#f', 't.Obj#f[x]', 'Obj#many', 'Obj#many[0]', 'Obj.In', 't.Obj.In#f'],
  ...['Pair', 'Pair#<init>[0]', 'Pair#both', 'Pair$', 'Pair#make', 'Outer.Inner', 'Inner#f'],
  ...['Meter#times', 'Meter#times[0]'],
];

// The class path of these twins is the compiler's, which for Scala 2 has scala-reflect.
editTwins('objects, traits and bridges', source(''), on, { compiler: scala2, warns: ['stale-index'] });
editTwins(
  'objects, traits, values and bridges',
  source('§ val value: Int = 1; § var variable: Int = 1; § lazy val late: Int = 1'),
  [...on, 'Part#value', 'Part#variable', 'Part#late'],
  { compiler: scala3 },
);

editTwins(
  'with the inliner',
  `package t
  trait Part { § @inline final def g(§ x: Int): Int = x + 1 }
  class Whole extends Part
  object Obj { § @inline def f(§ x: Int): Int = f(x, 1); def f(x: Int, y: Int): Int = x + y }
  class Meter(val n: Int) extends AnyVal {
    § @inline def up(): Int = up(1)
    def up(§ x: Int): Int = Integer.parseInt("1") + x
  }`,
  ['Part#g', 'Part#g[0]', 'Obj#f(int)', 'Obj#f(int)[0]', 'Meter#up()', 'Meter#up(int)[0]'],
  { compiler: scala2, javac: ['-opt:inline:t.**'], warns: ['stale-index'] },
);

describe.each([scala2, scala3])('%s', (compiler) => {
  const compiled = async () => {
    const library = await judge.compile({
      'lib/A.java': '@Retention(RUNTIME) public @interface A { String value(); }',
    });
    const text = `package t
      trait Part { @lib.A("old") def g(): Unit = () }
      object Obj extends Part { @lib.A("old") def f(): Unit = () }
      class Outer { object Inner { @lib.A("old") def f(): Unit = () } }`;
    return { classes: await compiler.compile(text, { classpath: [library] }), classpath: [library] };
  };

  test.each([
    ['Obj#f', ['t.Obj#f()', 't.Obj$#f()']],
    ['Obj$#f', ['t.Obj#f()', 't.Obj$#f()']],
    ['t.Outer.Inner#f', ['t.Outer$Inner$#f()']],
    ['t.Outer$Inner$#f', ['t.Outer$Inner$#f()']],
    ['Part#g', ['t.Obj#g()', 't.Obj$#g()', 't.Part#g()']],
    ['Obj#g', ['t.Obj#g()', 't.Obj$#g()']],
    ['Obj$#g', ['t.Obj#g()', 't.Obj$#g()']],
  ])('%s alone reaches its copies, with a note and no warning', async (selector, targets) => {
    const { classes, classpath } = await compiled();
    const options = { classpath, output: temporary('edited'), strict: true };
    const { changes, diagnostics } = await rewrite(classes, { set: '@lib.A("new")', on: selector }, options);
    expect(changes.map(({ target }) => target).sort()).toEqual(targets);
    expect(diagnostics).toMatchObject([{ severity: 'note', code: 'stale-index' }]);
  });

  test('inspect shows each copy where it is stored', async () => {
    const { annotations } = await inspect((await compiled()).classes, { annotation: 'lib.A' });
    const stored = ['t.Obj#f()', 't.Obj#g()', 't.Obj$#f()', 't.Obj$#g()', 't.Outer$Inner$#f()', 't.Part#g()'];
    expect(annotations.map(({ target }) => target).sort()).toEqual(stored);
  });
});
