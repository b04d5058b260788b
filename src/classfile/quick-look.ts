// Questions about a class that can be answered from its bytes, at far less cost than `readClass`.
import { Access } from '../model/class-model.js';
import { memoized } from '../model/collections.js';
import { hasCode } from '../model/diagnostic.js';
import { readStructure } from './format/structure.js';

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
  try {
    const { fields, methods, constant_pool: pool } = readStructure(bytes);
    if (methods.some((method) => method.access_flags & Access.bridge && bridges.has(pool.utf8(method.name_index))))
      return true;
    return members.size > 0 && [...fields, ...methods].some((member) => members.has(pool.utf8(member.name_index)));
  } catch (error) {
    if (hasCode(error, 'damaged-class')) return true;
    throw error;
  }
}
