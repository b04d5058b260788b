// The access flags that HotSpot allows only below version 49 (JVMS 4.1, 4.5, 4.6). We refuse a class with such a flag
// instead of clearing it: `getModifiers()` shows the flags, and the default `serialVersionUID` depends on most of them.
import { Access } from '../../model/class-model.js';
import { fail } from '../../model/diagnostic.js';
import type { RawClass } from '../format/structure.js';

export function refuseRaise(reason: string): never {
  return fail(
    'unsupported',
    `the class must be raised to version 49 (Java 5) for the JVM to read its annotations, and cannot be: ${reason}`,
  );
}

/** `ACC_SUPER` on an interface is the only flag that we clear, because reflection never shows it. */
export function legalClassFlags(flags: number, name: string): number {
  const isInterface = flags & Access.interface;
  assertNone(flags, isInterface ? ['enum'] : ['annotation'], name);
  return isInterface ? flags & ~Access.super : flags;
}

export function assertLegalMembers({ access_flags, fields, methods, constant_pool: pool }: RawClass): void {
  const isInterface = access_flags & Access.interface;
  for (const field of isInterface ? fields : []) {
    assertNone(field.access_flags, ['enum'], `the field ${pool.utf8(field.name_index)}`);
  }
  for (const { access_flags: flags, name_index } of methods) {
    const name = pool.utf8(name_index);
    if (name === '<clinit>') continue;
    if (name === '<init>') assertNone(flags, ['bridge'], 'a constructor');
    if (flags & Access.abstract) assertNone(flags, ['synchronized', 'strict'], `the abstract method ${name}`);
    if (isInterface) assertNone(flags, ['private', 'protected'], `the method ${name}`);
  }
}

function assertNone(flags: number, forbidden: readonly (keyof typeof Access)[], holder: string): void {
  const found = forbidden.find((flag) => flags & Access[flag]);
  if (found)
    refuseRaise(`${holder} has the flag ACC_${found.toUpperCase()}, which reflection shows and that version forbids`);
}
