// Finds where a class still holds an old value, and describes that location for a warning.
import type { ConstantUses, Use } from '../../classfile/constants/constant-uses.js';
import { Tag } from '../../classfile/format/constant-pool.js';
import { contentOf } from '../../classfile/format/structure.js';
import { readClass } from '../../classfile/read-class.js';
import { metadataType } from '../../language/compilers/kotlin/metadata/header.js';
import { decodeSignature, isSignature } from '../../language/compilers/scala/signature.js';
import { elementValue } from '../../model/annotation.js';
import { declarationAnnotations, lastNameOf } from '../../model/class-model.js';
import { typeOfDescriptor } from '../../model/descriptor.js';
import type { OldValue } from './old-values.js';
import { shortestPart, type ValueSearch } from './value-search.js';

interface Remnant {
  readonly value: OldValue;
  /** Such as `the constant field PASSWORD`. */
  readonly location: string;
  /** Whether the value occurs there only as the name of a type, a member or the like. */
  readonly isName: boolean;
}

/** A shorter value is often part of a name by chance, as the path `/users` is part of `com/acme/users/Api`. */
const shortestPartOfName = 10;

export function remainsIn(uses: ConstantUses, search: ValueSearch): Remnant[] {
  const remains: Remnant[] = [];
  for (const [index, entry] of uses.entries) {
    const isText = entry[0] === Tag.utf8;
    const stored = entry.toString('latin1', isText ? 3 : 0);
    const whole = search.equalTo({ isText, stored });
    for (const value of new Set([...(whole ? [whole] : []), ...(isText ? search.partsOf(stored) : [])])) {
      if (uses.of(index).length === 0) remains.push({ value, location: 'a constant that nothing uses', isName: false });
      for (const use of uses.of(index)) {
        const isName = use.role === 'name' || use.role === 'annotation-name';
        if (isName && value !== whole && value.stored.length < shortestPartOfName) continue;
        remains.push({ value, location: describe(use, uses), isName });
      }
    }
  }
  const searchData = (data: string, location: string): void => {
    for (const value of search.inData(data)) remains.push({ value, location, isName: false });
  };
  for (const attribute of uses.unread)
    searchData(contentOf(attribute).toString('latin1'), `the attribute ${uses.pool.utf8(attribute.nameIndex)}`);
  searchData(scalaSignatureOf(uses.bytes), "Scala's signature");
  return remains;
}

/**
 * Finds the constant fields that an old string was concatenated from, unless a new string includes them too:
 *
 *     static final String PASSWORD = "hunter2";
 *     @Database("jdbc:h2:app;PASSWORD=" + PASSWORD)
 */
export function ingredientsIn(uses: ConstantUses, values: readonly OldValue[], newTexts: readonly string[]): Remnant[] {
  return [...uses.entries].flatMap(([index, entry]) => {
    const field = uses.of(index).find(({ role }) => role === 'constant-field');
    const part = field && entry[0] === Tag.utf8 ? entry.toString('latin1', 3) : '';
    if (!field || part.length < shortestPart || newTexts.some((text) => text.includes(part))) return [];
    return values
      .filter(({ isText, stored }) => isText && stored !== part && stored.includes(part))
      .map((value) => ({ value, location: `${describe(field, uses)} (a part of it)`, isName: false }));
  });
}

/** Decodes `@ScalaSignature`, in which Scala 2 stores a second copy of the annotations of a class and its members. */
export function scalaSignatureOf(bytes: Buffer): string {
  if (!bytes.includes('Lscala/reflect/Scala')) return '';
  const signature = declarationAnnotations(readClass(bytes).model).find(({ type }) => isSignature(type));
  const value = signature && elementValue(signature, 'bytes');
  return value ? decodeSignature(value).toString('latin1') : '';
}

function describe({ role, member, holder }: Use, { pool }: ConstantUses): string {
  const [memberName, holderName] = [pool.optionalUtf8(member ?? 0), pool.optionalUtf8(holder ?? 0)];
  switch (role) {
    case 'annotation-value': {
      if (holderName === undefined) return `the default of ${memberName ?? 'an element'}`;
      const type = typeOfDescriptor(holderName);
      return type === metadataType ? "Kotlin's metadata" : `@${lastNameOf(type)} on ${memberName ?? 'the class'}`;
    }
    case 'constant-field':
      return `the constant field ${memberName ?? ''}`;
    case 'code':
      return memberName === undefined ? 'the code' : `the code of ${memberName}`;
    case 'attribute':
      return `a constant that the attribute ${holderName ?? ''} may use`;
    case 'annotation-name':
    case 'name':
      return 'a name that the class declares or uses';
  }
}
