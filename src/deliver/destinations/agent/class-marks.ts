// Hashes by which the runtime recognises the parts of a class. `Site.java` and `PlannedClass.java` compute the same.
import { Tag } from '../../../classfile/format/constant-pool.js';
import type { ClassFile } from '../../../classfile/read-class.js';
import type { ClassModel, StoredAnnotation } from '../../../model/class-model.js';
import { descriptorOfClass } from '../../../model/descriptor.js';
import { isInCode, kindLetterOf, slotOf } from './class-edit.js';

/** A hash for each member, and for each annotation's type at its site. */
export function siteHashes(model: ClassModel, wanted: (stored: StoredAnnotation) => boolean = () => true): number[] {
  return [undefined, ...model.members].flatMap((member) => {
    const key = kindLetterOf(member) + (member ? member.name + member.descriptor : '');
    const annotations = (model.annotations.get(member) ?? []).filter((each) => !isInCode(each) && wanted(each));
    const uses = annotations.map((stored) => {
      const { attribute, slot } = slotOf(stored, member);
      return key + attribute + slot.toString('latin1') + descriptorOfClass(stored.annotation.type);
    });
    return [key, ...uses].map(javaHashCode);
  });
}

/**
 * What tells a class from another of its name. It must also do so after another agent has changed the class, or the JVM
 * has rebuilt it without its invisible annotations. Both keep the texts and numbers of the constant pool.
 */
export function marksOf({ model, raw }: ClassFile): Set<number> {
  const literals = [...raw.constant_pool.entries().values()].filter(([tag = 0]) => tag < Tag.class);
  return new Set([
    ...literals.map((entry) => javaHashCode(entry.toString('latin1'))),
    ...siteHashes(model, ({ visible }) => visible),
  ]);
}

function javaHashCode(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}
