// Finds the values that an edit removes from a class and that may be secrets.
import { numberEntry } from '../../classfile/format/constant-pool.js';
import { encodeModifiedUtf8 } from '../../classfile/format/modified-utf8.js';
import { metadataType } from '../../language/compilers/kotlin/metadata/header.js';
import type { Annotation, Constant, Value } from '../../model/annotation.js';
import type { Change } from '../../model/change.js';
import { lastNameOf } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { arriving, leaving, type EditedClass } from '../../model/plan.js';

export interface OldValue {
  readonly isText: boolean;
  /** The value as a constant pool stores it, with one character for each byte. A number starts with its tag. */
  readonly stored: string;
  /** Names the value without revealing it, such as `the old value of @Login(password)`. */
  readonly label: string;
  readonly target: string;
}

type Side = Pick<Change, 'target' | 'subject'> & { readonly annotation: Annotation | undefined };

/** A number with fewer significant digits, such as 80 or 5000, is too common to be a secret. */
const fewestDigits = 4;

/**
 * A value is old if the class has it fewer times than before. So a value that `replace` carries over is not old, nor is
 * a value that one rule writes and the next replaces. `changes` are the reported changes of this class.
 */
export function oldValuesOf({ name, declarations }: EditedClass, changes: readonly Change[]): OldValue[] {
  const reported = balanceOf(
    changes.map((change) => ({ ...change, annotation: change.old?.annotation })),
    changes.map((change) => ({ ...change, annotation: change.new?.annotation })),
  );
  // The report shows each annotation once, but the compiler's copies of it may have had other values.
  const sideOf = ({ annotation }: { annotation: Annotation }): Side => ({
    annotation,
    target: name,
    subject: 'annotation',
  });
  const stored = balanceOf(declarations.flatMap(leaving).map(sideOf), declarations.flatMap(arriving).map(sideOf));
  return [...new Map([...stored, ...reported]).values()].flatMap(({ value, lost }) => (lost > 0 ? value : []));
}

/** The strings that these changes write, encoded like `OldValue.stored`. */
export function newTextsOf(changes: readonly Change[]): string[] {
  return changes
    .flatMap((change) => valuesIn({ ...change, annotation: change.new?.annotation }))
    .flatMap(({ isText, stored }) => (isText ? stored : []));
}

export function keyOf({ isText, stored }: Pick<OldValue, 'isText' | 'stored'>): string {
  return (isText ? 'text ' : 'number ') + stored;
}

function balanceOf(old: readonly Side[], next: readonly Side[]): Map<string, { value: OldValue; lost: number }> {
  const balance = new Map<string, { value: OldValue; lost: number }>();
  const entryOf = (value: OldValue): { lost: number } => cached(balance, keyOf(value), () => ({ value, lost: 0 }));
  for (const value of old.flatMap(valuesIn)) entryOf(value).lost++;
  for (const value of next.flatMap(valuesIn)) entryOf(value).lost--;
  return balance;
}

function valuesIn({ annotation, target, subject }: Side): OldValue[] {
  // The strings in `@kotlin.Metadata` are the names of the class's own members, and no secrets.
  if (!annotation || annotation.type === metadataType) return [];
  return annotation.elements.flatMap(({ name, value }) => {
    const element = `@${lastNameOf(annotation.type)}(${name})`;
    const label =
      subject === 'initial-value'
        ? 'the old value of the field'
        : `the old ${subject === 'default' ? 'default' : 'value'} of ${element}`;
    return constantsIn(value)
      .filter(mayBeSecret)
      .map((constant) => {
        const bytes = constant.kind === 'string' ? encodeModifiedUtf8(constant.value) : numberEntry(constant);
        return { isText: constant.kind === 'string', stored: bytes.toString('latin1'), label, target };
      });
  });
}

/** Class literals and enum constants are left out, because their names stay in their own declarations anyway. */
function constantsIn(value: Value): Constant[] {
  if (value.kind === 'array') return value.items.flatMap(constantsIn);
  if (value.kind === 'annotation') return value.annotation.elements.flatMap((element) => constantsIn(element.value));
  return value.kind === 'class' || value.kind === 'enum' ? [] : [value];
}

function mayBeSecret({ kind, value }: Constant): boolean {
  if (kind === 'string') return value.trim() !== '';
  if (typeof value !== 'number' && typeof value !== 'bigint') return false;
  // As a double, the float 0.1 has seventeen digits.
  const text = kind === 'float' ? value.toPrecision(7) : String(value);
  return text.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length >= fewestDigits;
}
