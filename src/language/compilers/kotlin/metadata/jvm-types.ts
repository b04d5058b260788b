// Kotlin's own types, and what they are on the JVM.

const primitives = { Boolean: 'Z', Char: 'C', Byte: 'B', Short: 'S', Int: 'I', Float: 'F', Long: 'J', Double: 'D' };
const inJavaLang = ['String', 'CharSequence', 'Throwable', 'Cloneable', 'Number', 'Comparable', 'Enum'];
const inJavaUtil = ['Iterator', 'Collection', 'List', 'Set', 'Map', 'ListIterator'];

/** Keyed by what follows `kotlin/`. Of two names for one descriptor, the read-only one is first. */
const descriptors = new Map<string, string>([
  ...Object.entries(primitives),
  ...Object.entries(primitives).map(([name, letter]) => [`${name}Array`, `[${letter}`] as const),
  ['Unit', 'V'],
  ['Any', 'Ljava/lang/Object;'],
  ['Nothing', 'Ljava/lang/Void;'],
  ['Annotation', 'Ljava/lang/annotation/Annotation;'],
  ...inJavaLang.map((name) => [name, `Ljava/lang/${name};`] as const),
  ...['', 'Mutable'].flatMap((prefix) => [
    ...inJavaUtil.map((name) => [`collections/${prefix}${name}`, `Ljava/util/${name};`] as const),
    [`collections/${prefix}Iterable`, 'Ljava/lang/Iterable;'] as const,
    [`collections/${prefix}Map.${prefix}Entry`, 'Ljava/util/Map$Entry;'] as const,
  ]),
]);

/** The descriptor that a Kotlin class has when the metadata stores no JVM signature. */
export function defaultDescriptorOf(className: string): string {
  const name = className.startsWith('kotlin/') ? className.slice('kotlin/'.length) : '';
  if (/^Function(1?\d|2[0-2])$/.test(name)) return `Lkotlin/jvm/functions/${name};`;
  if (/^reflect\/KFunction(1?\d|2[0-2])$/.test(name)) return 'Lkotlin/reflect/KFunction;';
  const [, outer] = /^(Char|Byte|Short|Int|Float|Long|Double|String|Enum)\.Companion$/.exec(name) ?? [];
  if (outer) return `Lkotlin/jvm/internal/${outer}CompanionObject;`;
  return descriptors.get(name) ?? `L${className.replaceAll('.', '$')};`;
}

/** Kotlin's name for a type of the JVM, if it has one of its own. */
export function builtInNameOf(descriptor: string): string | undefined {
  const [name] = [...descriptors].find(([each, known]) => known === descriptor && each !== 'Nothing') ?? [];
  return name && `kotlin/${name}`;
}
