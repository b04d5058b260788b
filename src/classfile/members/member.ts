import { constantKindOf, type Constant } from '../../model/annotation.js';
import {
  Access,
  hasAccess,
  isExecutable,
  type Member,
  type MethodCall,
  type Parameters,
} from '../../model/class-model.js';
import { parameterTypesOf, resultTypeOf } from '../../model/descriptor.js';
import { attributesInCode, instructionsOf, Opcode, readCode, type Code } from '../format/code.js';
import type { ConstantPool } from '../format/constant-pool.js';
import { findAttribute, readOptional, type RawAttribute, type RawMember } from '../format/structure.js';
import type { ClassContext, MemberView } from './member-view.js';
import { readParameterNames, readParameters } from './parameters.js';
import { afterPrologue, beforeDelegation, prologueOf } from './prologue.js';
import { isGeneratedObjectMethod, linesOf, recordCopyOf } from './records.js';

/** A field, method or record component. Each property is decoded only when it is read, because most never are. */
export class ClassFileMember implements Member, MemberView {
  readonly access: number;
  private knownParameters: Parameters | undefined;
  private knownBridged: [Member['bridged']] | undefined;
  private knownRecordCopy: [Member['recordCopy']] | undefined;

  constructor(
    readonly owner: ClassContext,
    readonly raw: RawMember,
    private readonly table: 'field' | 'method' | 'record-component',
  ) {
    this.access = raw.access_flags;
  }

  get pool(): ConstantPool {
    return this.owner.raw.constant_pool;
  }

  get kind(): Member['kind'] {
    return this.table === 'method' && this.name === '<init>' ? 'constructor' : this.table;
  }

  get name(): string {
    return this.pool.utf8(this.raw.name_index);
  }

  get descriptor(): string {
    return this.pool.utf8(this.raw.descriptor_index);
  }

  get signature(): string | undefined {
    return readOptional(this.attribute('Signature'), (reader) => this.pool.utf8(reader.u2()));
  }

  get exceptions(): string[] | undefined {
    return readOptional(this.attribute('Exceptions'), (reader) => reader.table(() => this.pool.className(reader.u2())));
  }

  get code(): Code | undefined {
    const attribute = this.table === 'method' ? this.attribute('Code') : undefined;
    return attribute && readCode(attribute);
  }

  get codeAttributes(): readonly RawAttribute[] {
    const attribute = this.table === 'method' ? this.attribute('Code') : undefined;
    return attribute ? attributesInCode(attribute) : [];
  }

  get parameters(): Parameters | undefined {
    return this.table === 'method' ? (this.knownParameters ??= readParameters(this)) : undefined;
  }

  get parameterNames(): (string | undefined)[] | undefined {
    return this.parameters && readParameterNames(this, this.parameters);
  }

  get bridged(): Member['bridged'] {
    if (this.table !== 'method' || !hasAccess(this, Access.bridge)) return undefined;
    return (this.knownBridged ??= [this.findBridged()])[0];
  }

  get recordCopy(): Member['recordCopy'] {
    // A record's components come first among its members.
    const isInRecord = this.owner.members[0]?.kind === 'record-component';
    return isInRecord && isExecutable(this) ? (this.knownRecordCopy ??= [recordCopyOf(this)])[0] : undefined;
  }

  get isGeneratedRecordMethod(): boolean {
    return isGeneratedObjectMethod(this);
  }

  get calls(): MethodCall[] {
    return this.callsWith([Opcode.invokevirtual, Opcode.invokespecial, Opcode.invokestatic, Opcode.invokeinterface]);
  }

  get firstLine(): number | undefined {
    const lines = linesOf(this);
    return lines.length ? lines.reduce((lowest, { line }) => Math.min(lowest, line), Infinity) : undefined;
  }

  get sharesNameWithMethod(): boolean {
    return this.owner.methodNames().has(this.name);
  }

  get initialValue(): Constant | undefined {
    const kind = this.table === 'field' && constantKindOf(resultTypeOf(this.descriptor));
    if (!kind) return undefined;
    if (hasAccess(this, Access.static)) {
      return readOptional(this.attribute('ConstantValue'), (reader) => this.pool.loadable(reader.u2(), kind));
    }
    const [first, ...others] = this.initialisers().map((code) =>
      prologueOf(code).find((a) => this.isField(a.fieldIndex)),
    );
    const agreed = first && others.every((other) => other?.constantIndex === first.constantIndex);
    return agreed ? this.pool.loadable(first.constantIndex, kind) : undefined;
  }

  get assignedByInitialiser(): boolean {
    const store = hasAccess(this, Access.static) ? Opcode.putstatic : Opcode.putfield;
    return this.initialisers().some((code) =>
      afterPrologue(code).some(({ opcode, index }) => opcode === store && this.isField(index)),
    );
  }

  get assignedBeforeDelegation(): boolean {
    if (hasAccess(this, Access.static)) return false;
    return this.initialisers().some((code) => {
      const early = beforeDelegation(code, this.pool, this.owner.name);
      // `this(...)` loads `this` once. With no second load, the field belongs to another object: `this(other.x++)`.
      const usesThis = early.filter(({ opcode }) => opcode === Opcode.aload0).length !== 1;
      return usesThis && early.some(({ opcode, index }) => opcode === Opcode.putfield && this.isField(index));
    });
  }

  attribute(name: string): RawAttribute | undefined {
    return findAttribute(this.pool, this.raw.attributes, name);
  }

  private callsWith(opcodes: readonly number[]): MethodCall[] {
    const { code } = this;
    const calls = code ? instructionsOf(code).filter(({ opcode }) => opcodes.includes(opcode)) : [];
    return calls.map(({ index }) => this.pool.reference(index));
  }

  private isField(referenceIndex: number): boolean {
    const { owner, name, descriptor } = this.pool.reference(referenceIndex);
    return owner === this.owner.name && name === this.name && descriptor === this.descriptor;
  }

  private initialisers(): Code[] {
    const name = hasAccess(this, Access.static) ? '<clinit>' : '<init>';
    return this.owner.members.flatMap((member) => (member.name === name ? (member.code ?? []) : []));
  }

  /**
   * The method that this bridge calls. javac copies the annotations of that method to the bridge:
   *
   *     class Name implements Supplier<String> {
   *       @A public String get() { ... }   // javac adds the bridge `@A Object get()`, which calls this
   *     }
   *
   * kotlinc and scalac also set the bridge flag on methods that call a method with a different name. javac's rule for
   * copying does not cover those, so only a call with the same name counts.
   */
  private findBridged(): Member['bridged'] {
    const count = parameterTypesOf(this.descriptor).length;
    const calls = this.callsWith([Opcode.invokevirtual, Opcode.invokespecial, Opcode.invokeinterface]);
    const call = calls.find(
      ({ name, descriptor }) => name === this.name && parameterTypesOf(descriptor).length === count,
    );
    const callsItself = call?.owner === this.owner.name && call.descriptor === this.descriptor;
    return callsItself ? undefined : call;
  }
}
