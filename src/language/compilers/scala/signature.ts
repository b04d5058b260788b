// Reads from Scala 2's `@ScalaSignature` which members a class declares. The format is that of
// `scala.reflect.internal.pickling.PickleFormat`: a table of entries that refer to each other by their index.
import { elementValue, type Value } from '../../../model/annotation.js';
import { declarationAnnotations, packageOf, type ClassModel } from '../../../model/class-model.js';
import { addTo, cached } from '../../../model/collections.js';
import type { Declarations } from '../../resolve/types/declarations.js';

const Tag = { classSymbol: 6, valueSymbol: 8 } as const;
const objectFlag = 1 << 10;
const majorVersion = 5;
/** Guards against a cycle of owners in a damaged signature. */
const deepestNesting = 64;

interface Entry {
  readonly tag: number;
  readonly bytes: Buffer;
}

const bySignature = new WeakMap<Value, ReadonlyMap<string, readonly string[]>>();

export function isSignature(type: string): boolean {
  return type === 'scala.reflect.ScalaSignature' || type === 'scala.reflect.ScalaLongSignature';
}

/** The names of the class's members in the source, once for each overload. Undefined if no signature describes it. */
export function declaredNamesOf(model: ClassModel, declarations: Declarations): readonly string[] | undefined {
  const packageName = packageOf(model.name);
  const start = packageName ? packageName.length + 1 : 0;
  // A top-level class has the signature for its companion and all that is nested in the two.
  const ends = [...model.name.matchAll(/\$|$/g)].map(({ index }) => index).filter((index) => index > start);
  for (const name of ends.map((end) => model.name.slice(0, end))) {
    const holder = name === model.name ? model : declarations.inputClassNamed(name);
    const signature = (holder ? declarationAnnotations(holder) : []).find(({ type }) => isSignature(type));
    const value = signature && elementValue(signature, 'bytes');
    if (value) return cached(bySignature, value, () => namesByClass(value)).get(model.name.slice(start));
  }
  return undefined;
}

function namesByClass(signature: Value): Map<string, string[]> {
  const entries = entriesOf(decodeSignature(signature));
  const symbolOf = ({ bytes }: Entry): { name: string; owner: Entry | undefined; flags: number } => {
    const numbers = new Numbers(bytes);
    const name = entries[numbers.next()]?.bytes.toString() ?? '';
    return { name, owner: entries[numbers.next()], flags: numbers.next() };
  };
  const classNames = new Map<Entry | undefined, string>();
  const classes = new Map<string, string[]>();
  for (const entry of entries.filter(({ tag }) => tag === Tag.classSymbol)) {
    const path = [];
    let at: Entry | undefined = entry;
    for (; at?.tag === Tag.classSymbol && path.length < deepestNesting; at = symbolOf(at).owner) {
      path.unshift(symbolOf(at).name);
    }
    const name = path.join('$') + (symbolOf(entry).flags & objectFlag ? '$' : '');
    classNames.set(entry, name);
    classes.set(name, []);
  }
  for (const { name, owner } of entries.filter(({ tag }) => tag === Tag.valueSymbol).map(symbolOf)) {
    const className = classNames.get(owner);
    if (className !== undefined) addTo(classes, className, name);
  }
  return classes;
}

/** Each character holds seven bits, plus one. A long signature is an array of strings. */
export function decodeSignature(signature: Value): Buffer {
  const parts = signature.kind === 'array' ? signature.items : [signature];
  const text = parts.map((part) => (part.kind === 'string' ? part.value : '')).join('');
  const bytes = Buffer.alloc(Math.floor((text.length * 7) / 8));
  let [pending, bits, length] = [0, 0, 0];
  for (let index = 0; index < text.length; index++) {
    pending |= ((text.charCodeAt(index) - 1) & 0x7f) << bits;
    bits += 7;
    if (bits < 8) continue;
    bytes[length++] = pending & 0xff;
    pending >>= 8;
    bits -= 8;
  }
  return bytes;
}

/** Empty if the signature is of another version or is cut short. */
function entriesOf(bytes: Buffer): Entry[] {
  const numbers = new Numbers(bytes);
  const [major, , count] = [numbers.next(), numbers.next(), numbers.next()];
  if (major !== majorVersion) return [];
  const entries = [];
  while (entries.length < count) {
    if (numbers.offset >= bytes.length) return [];
    const [tag, length] = [numbers.next(), numbers.next()];
    entries.push({ tag, bytes: bytes.subarray(numbers.offset, (numbers.offset += length)) });
  }
  return entries;
}

/** Reads numbers stored as seven bits a byte, the highest bits first. Only the lowest 31 bits matter here. */
class Numbers {
  offset = 0;

  constructor(private readonly bytes: Buffer) {}

  next(): number {
    for (let value = 0; ;) {
      const byte = this.bytes[this.offset++] ?? 0;
      value = ((value << 7) | (byte & 0x7f)) & 0x7fffffff;
      if (byte < 0x80) return value;
    }
  }
}
