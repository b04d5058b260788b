// What `parameters.ts` and `records.ts` may read of a member. `ClassFileMember` calls them to work out its other
// properties, so they depend on these interfaces and not on that class.
import type { Member, NestedClass } from '../../model/class-model.js';
import type { Code } from '../format/code.js';
import type { ConstantPool } from '../format/constant-pool.js';
import type { RawAttribute, RawClass, RawMember } from '../format/structure.js';

/** The properties of a field, method or record component that are read straight from the class file. */
export interface MemberView extends Pick<Member, 'kind' | 'name' | 'descriptor' | 'access' | 'signature'> {
  readonly owner: ClassContext;
  readonly raw: RawMember;
  readonly pool: ConstantPool;
  readonly code: Code | undefined;
  /** The attributes of `code`, if there is any. */
  readonly codeAttributes: readonly RawAttribute[];
  attribute(name: string): RawAttribute | undefined;
}

/** What a member needs to know about the class that declares it. */
export interface ClassContext {
  readonly name: string;
  readonly raw: RawClass;
  readonly members: readonly MemberView[];
  /** The names of the methods that the source declares. The implicit accessors of a record are left out. */
  readonly methodNames: () => ReadonlySet<string>;
  readonly nestedClasses: () => readonly NestedClass[];
}
