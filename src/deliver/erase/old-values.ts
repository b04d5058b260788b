// The values that an edit takes out of a class, and whose survival a user would want to hear of.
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
  /** As a class file has it, with one character for each byte. A number starts with its tag. */
  readonly stored: string;
  /** Names it without showing it, such as `the old value of @Login(password)`. */
  readonly label: string;
  readonly target: string;
}

type Side = Pick<Change, 'target' | 'subject'> & { readonly annotation: Annotation | undefined };

/** With fewer, as in 80 or 5000, a number is a setting that many places share by chance. */
const fewestDigits = 4;

/**
 * A value is old if the class has it in fewer places than before. That leaves out one that `replace` carries over, and
 * one that a rule writes and the next replaces. `changes` are those of this class.
 */
export function oldValuesOf({ name, declarations }: EditedClass, changes: readonly Change[]): OldValue[] {
  const reported = balanceOf(
    changes.map((change) => ({ ...change, annotation: change.old?.annotation })),
    changes.map((change) => ({ ...change, annotation: change.new?.annotation })),
  );
  // The report shows one copy of each annotation, and the others may have had other values.
  const sideOf = ({ annotation }: { annotation: Annotation }): Side => ({
    annotation,
    target: name,
    subject: 'annotation',
  });
  const stored = balanceOf(declarations.flatMap(leaving).map(sideOf), declarations.flatMap(arriving).map(sideOf));
  return [...new Map([...stored, ...reported]).values()].flatMap(({ value, lost }) => (lost > 0 ? value : []));
}

/** The texts that these changes write, as `OldValue.stored` would have them. */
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
  // Its strings are the names of the class's own members.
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

/** Types and enum constants are left out: they name what is declared elsewhere, and stay there. */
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
