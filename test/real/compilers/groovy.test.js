// The copies that groovyc makes. Each `§` is a declaration of the source, and counts as one match.
import { groovy } from '../../support/compilers/scala-and-groovy.js';
import { editTwins } from '../../support/twin.js';

editTwins(
  'default arguments, properties and bridges',
  `package t
  class D {
    § D(§ int a, § String b = "x") {}
    § String m(§ String a = "q", § String b, String c = "x") { a }
    § static void s(§ long a = 1) {}
    @groovy.transform.CompileStatic § int fast(int a = 1, § int b) { a }
    String byHand(String a) { byHand(a, 1) }
    § String byHand(§ String a, int b) { a }
    § String name
    § static int count
    § @Lazy String late = "x"
  }
  class B implements java.util.function.Function<String, String> { § String apply(§ String s) { s } }`,
  [
    ...['D#<init>', 'D#<init>[a]', 'D#<init>[b]', 'D#m', 'D#m[0]', 'D#m[b]', 'D#s', 'D#s[0]', 'D#fast', 'D#fast[1]'],
    ...['D#byHand(String, int)', 'D#byHand(String, int)[0]', 'D#name', 'D#count', 'D#late'],
    ...['B#apply', 'B#apply[0]'],
  ],
  { compiler: groovy, anyOrder: true },
);

editTwins(
  'traits',
  `package t
  § trait T {
    § String m(String a = "q", § String b, § int c = 1) { a }
    § static int s(§ int x) { x }
    § abstract int abs(§ int x)
    § private int hidden() { 1 }
    § String name
    § private int secret
    § static int count
  }
  trait G<X> { § X g(§ X x) { x } }
  trait Sub extends T {}
  class Whole implements Sub, G<String> { int abs(int x) { 1 } }
  class ByHand implements T { int abs(int x) { 1 }; String m(String a, String b, int c) { T.super.m(a, b, c) } }`,
  [
    ...['T', 'T#m', 'T#m[1]', 'T#m[2]', 'T#s(int)', 'T#s[0]', 'T#abs', 'T#abs[0]', 'T#hidden()'],
    ...['T#name', 'T#secret', 'T#count', 'G#g', 'G#g[0]'],
  ],
  { compiler: groovy, anyOrder: true },
);

editTwins(
  'records',
  `package t
  record R(§ int x, § String y = "d") {}
  record Compact(§ int x) { Compact { assert x > 0 } }
  record ByHand(§ int x) { int x() { 1 } }`,
  ['R#x', 'R#y', 'Compact#x', 'ByHand#x:field'],
  { compiler: groovy, anyOrder: true },
);
