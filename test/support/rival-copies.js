// Several copies of one annotation type, which differ in the type of their element. A value that was checked against
// another copy than the JVM loads makes reflection throw, so a run of the edited program shows which copy we took.
import { filesIn } from './files.js';
import { judge } from './judge.js';

const declaration = (type) => `@Retention(RUNTIME) public @interface A { ${type} value() default 0; }`;
const user = `@A public class Main { public static void main(String[] args) throws Exception {
  var element = A.class.getMethod("value");
  var value = (Number) element.invoke(Main.class.getAnnotation(A.class));
  System.out.print(element.getReturnType() + " " + value.intValue()); } }`;

const compile = async (type) => filesIn(await judge.compile({ 'p/A.java': declaration(type), 'p/Main.java': user }));
const types = ['byte', 'short', 'int', 'long'];
const compiled = Object.fromEntries(await Promise.all(types.map(async (type) => [type, await compile(type)])));

/** The files of `p.A` with an element of this type, under a prefix. */
export const copyOf = (type, prefix = '') => ({ [`${prefix}p/A.class`]: compiled[type]['p/A.class'] });

/** `p.Main`, which has an `@A` and prints the type and value of its element. */
export const mainUnder = (prefix = '') => ({ [`${prefix}p/Main.class`]: compiled.int['p/Main.class'] });

export const setTwo = { set: '@p.A(2)', on: 'p.Main' };

export const manifestWith = (...lines) => ({
  'META-INF/MANIFEST.MF': ['Manifest-Version: 1.0', ...lines, '', ''].join('\r\n'),
});
