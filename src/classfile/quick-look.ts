// Questions about a class that can be answered from its bytes, at far less cost than `readClass`.
import { Access } from '../model/class-model.js';
import { memoized } from '../model/collections.js';
import { hasCode } from '../model/diagnostic.js';
import { u2At } from './format/bytes.js';
import { MemberLayout, Outline, someAttribute } from './format/outline.js';

const encoded = memoized((mark) => Buffer.from(mark));

export function mentions(bytes: Buffer, mark: string): boolean {
  return bytes.includes(encoded(mark));
}

/** The name of every attribute that holds annotations or a default has "Annotation" in it. */
export function mayHaveAnnotations(bytes: Buffer): boolean {
  return mentions(bytes, 'Annotation');
}

/** With more names than this, parsing a class is cheaper than searching its bytes for each name. */
const mostSearches = 4;
/** A name after the low byte of its length, as in a Utf8 entry. Searching for the high byte, a 0, would be slow. */
const withLength = memoized((name) => Buffer.from([name.length & 0xff, ...Buffer.from(name)]));

function mayHaveText(bytes: Buffer, name: string): boolean {
  return !/^[\w$]+$/.test(name) || bytes.includes(withLength(name));
}

/** Whether a class has a bridge method named in `bridges`, or any member named in `members`, or is damaged. */
export function mayHaveMember(bytes: Buffer, bridges: ReadonlySet<string>, members: ReadonlySet<string>): boolean {
  if (bridges.size + members.size <= mostSearches && ![...bridges, ...members].some((name) => mayHaveText(bytes, name)))
    return false;
  return isDamagedOr(bytes, ({ pool, fieldOffsets, methodOffsets }) => {
    const isIn = (names: ReadonlySet<string>, at: number): boolean =>
      names.size > 0 && names.has(pool.utf8(u2At(bytes, at + MemberLayout.name)));
    const isBridge = (at: number): boolean => (u2At(bytes, at + MemberLayout.access) & Access.bridge) !== 0;
    return (
      methodOffsets.slice(0, -1).some((at) => isIn(members, at) || (isBridge(at) && isIn(bridges, at))) ||
      fieldOffsets.slice(0, -1).some((at) => isIn(members, at))
    );
  });
}

/** For a class without annotations: false if `readClass` is certain to accept it. */
export function mayBeDamaged(bytes: Buffer): boolean {
  return isDamagedOr(bytes, ({ pool, thisClass, superClass, interfaces, attributesOffset }) => {
    const isBeyondAscii = (index: number): boolean => !pool.isAscii(pool.classNameIndex(index));
    // A record's components are members that the outline does not cover.
    const needsReading = (nameIndex: number): boolean => pool.utf8(nameIndex) === 'Record';
    return (
      isBeyondAscii(thisClass) ||
      (superClass !== 0 && isBeyondAscii(superClass)) ||
      interfaces.some(isBeyondAscii) ||
      someAttribute(bytes, attributesOffset, needsReading)
    );
  });
}

function isDamagedOr(bytes: Buffer, test: (outline: Outline) => boolean): boolean {
  try {
    return test(new Outline(bytes));
  } catch (error) {
    if (hasCode(error, 'damaged-class')) return true;
    throw error;
  }
}
