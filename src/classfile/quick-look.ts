// Questions about the bytes of a class that cost far less than reading it.
import { Access } from '../model/class-model.js';
import { memoized } from '../model/collections.js';
import { hasCode } from '../model/diagnostic.js';
import { readStructure } from './structure.js';

const annotationMark = Buffer.from('Annotation');
const encoded = memoized((mark) => Buffer.from(mark));

export function mentions(bytes: Buffer, mark: string): boolean {
  return bytes.includes(encoded(mark));
}

/** The name of every attribute that holds annotations or a default has "Annotation" in it. */
export function mayHaveAnnotations(bytes: Buffer): boolean {
  return bytes.includes(annotationMark);
}

/** Whether a class has a bridge method of one of these names. A damaged one may. */
export function mayHaveBridge(bytes: Buffer, names: ReadonlySet<string>): boolean {
  try {
    const { methods, constant_pool: pool } = readStructure(bytes);
    return methods.some((method) => method.access_flags & Access.bridge && names.has(pool.utf8(method.name_index)));
  } catch (error) {
    if (hasCode(error, 'damaged-class')) return true;
    throw error;
  }
}
