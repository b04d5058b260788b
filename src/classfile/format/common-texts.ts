// Nearly every class has some of these texts, and its reader compares them with others many times. One shared string for
// each need not be made, and compares at once.
const texts = [
  ...['Code', 'Signature', 'Exceptions', 'Deprecated', 'ConstantValue', 'MethodParameters', 'StackMapTable'],
  ...['LineNumberTable', 'LocalVariableTable', 'LocalVariableTypeTable', 'SourceFile', 'BootstrapMethods'],
  ...['InnerClasses', 'EnclosingMethod', 'NestHost', 'NestMembers', '<init>', 'value', 'this'],
  ...['', 'Type', 'Parameter'].flatMap((kind) => [
    `RuntimeVisible${kind}Annotations`,
    `RuntimeInvisible${kind}Annotations`,
  ]),
];
const longest = Math.max(...texts.map(({ length }) => length));
const byLength = Array.from({ length: longest + 1 }, (_, length) => texts.filter((text) => text.length === length));

/** Undefined if the bytes from `start` to `end` are none of these texts. */
export function commonTextAt(bytes: Buffer, start: number, end: number): string | undefined {
  if (end - start > longest) return undefined;
  for (const text of byLength[end - start] ?? []) {
    let same = 0;
    while (same < text.length && bytes[start + same] === text.charCodeAt(same)) same++;
    if (same === text.length) return text;
  }
  return undefined;
}
