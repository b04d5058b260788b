// The members that scalac writes for a declaration, besides the declaration itself. With `-opt`, a copy may inline its
// original instead of calling it, so we match by name and descriptor wherever that is enough.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { groupBy, listOf, once } from '../../../model/collections.js';
import { resultTypeOf } from '../../../model/descriptor.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { CopiedMember, Original } from '../compiler.js';
import {
  afterReceiver,
  Carries,
  carrying,
  isAnnotated,
  methodIn,
  withoutReceiver,
  withReceiver,
} from '../forwarders.js';
import { bridgesIn } from '../javac/javac.js';
import {
  companionOf,
  isFromScala2,
  isMirror,
  isObject,
  scalaClassNamed,
  supertypesOf,
  type Companion,
} from './classes.js';
import { declaredNamesOf, isSignature } from './signature.js';

export function scalaCopiesIn(model: ClassModel, declarations: Declarations): CopiedMember[] {
  const copies = new ScalaCopies(model, declarations);
  return [undefined, ...model.members].map((member) => ({ member, original: () => copies.originalOf(member) }));
}

/**
 * The method that a static forwarder in `Obj` calls: the one of the same signature that `Obj$` declares or inherits.
 */
export function forwardedMethod(member: Member, owner: ClassModel, companion: Companion): Original | undefined {
  if (member.kind !== 'method' || !hasAccess(member, Access.static) || isObject(owner)) return undefined;
  const found = methodIn(listOf(companion.model()), member) ?? methodIn(companion.supertypes(), member);
  return found && !hasAccess(found.member, Access.static | Access.private) ? found : undefined;
}

class ScalaCopies {
  private readonly isScala2: boolean;
  private readonly companion: Companion;
  private readonly supertypes = once(() => supertypesOf(this.model, this.declarations));
  private readonly traits = once(() => this.supertypes().filter((each) => hasAccess(each, Access.interface)));
  private readonly declaredNames = once(() => declaredNamesOf(this.model, this.declarations));
  private readonly byName = once(() => groupBy(this.model.members, ({ name }) => name));
  private readonly bridges = once(
    () => new Map(bridgesIn(this.model, this.declarations).map(({ member, original }) => [member, original])),
  );

  constructor(
    private readonly model: ClassModel,
    private readonly declarations: Declarations,
  ) {
    this.isScala2 = isFromScala2(model);
    this.companion = companionOf(model, declarations);
  }

  originalOf(member: Member | undefined): Original | undefined {
    if (!member) {
      const object = isMirror(this.model) && this.companion.model();
      return object ? { owner: object, member: undefined, carries: (_, type) => !isSignature(type) } : undefined;
    }
    if (member.kind === 'constructor') return undefined;
    if (member.kind === 'field')
      return this.nestedObject(member) ?? this.lazyField(member) ?? this.mixedInField(member);
    if (hasAccess(member, Access.static)) return this.staticForwarder(member) ?? this.traitEntry(member);
    return (
      this.mixedInMethod(member) ??
      this.bridge(member) ??
      this.varargsForwarder(member) ??
      this.extensionMethod(member) ??
      this.nestedObject(member) ??
      this.mixedInAccessor(member)
    );
  }

  /** `static f()` in `Obj`, for a method that the object declares or inherits. */
  private staticForwarder(member: Member): Original | undefined {
    const found = forwardedMethod(member, this.model, this.companion);
    return carrying(found, this.isScala2 ? undefined : Carries.allButParameters);
  }

  /** `static g$(Part, int)` in the trait `Part`, through which classes call its `g(int)`. */
  private traitEntry(member: Member): Original | undefined {
    const takesTrait = hasAccess(this.model, Access.interface) && member.parameters?.types[0] === this.model.name;
    if (!takesTrait || !member.name.endsWith('$')) return undefined;
    const found = methodIn([this.model], { ...withoutReceiver(member), name: member.name.slice(0, -1) });
    return carrying(afterReceiver(found), this.isScala2 ? Carries.parameters : Carries.nothing);
  }

  /** `g(int)` in a class that mixes in `Part`. Its code is that of `override def g(x: Int) = super.g(x)`. */
  private mixedInMethod(member: Member): Original | undefined {
    const [call, ...more] = member.calls ?? [];
    if (call?.name !== `${member.name}$` || more.length > 0) return this.inlinedMixin(member);
    if (call.descriptor !== withReceiver(call.owner, member).descriptor) return undefined;
    const trait = scalaClassNamed(call.owner, this.declarations);
    const isGenerated = this.isScala2 ? !this.isDeclared(member) : hasAccess(member, Access.bridge);
    return trait && isGenerated ? methodIn([trait], member) : undefined;
  }

  /**
   * A trait's method that `-opt` inlined into the class. Scala 2's signature shows that the class does not declare it.
   */
  private inlinedMixin(member: Member): Original | undefined {
    if (!this.isScala2 || this.declaredNames()?.includes(member.name) !== false) return undefined;
    const [found, ...others] = this.traits()
      .flatMap((trait) => methodIn([trait], member) ?? [])
      .filter((each) => !hasAccess(each.member, Access.abstract | Access.private | Access.static));
    return others.length === 0 && !hasAccess(member, Access.bridge) ? found : undefined;
  }

  private bridge(member: Member): Original | undefined {
    return carrying(this.bridges().get(member)?.(), this.isScala2 ? Carries.allButParameters : Carries.nothing);
  }

  /** `@varargs def f(x: String*)` takes a `Seq`, and gets a second method that takes an array. */
  private varargsForwarder(member: Member): Original | undefined {
    if (!hasAccess(member, Access.varargs)) return undefined;
    const call = member.calls?.find(({ owner, name }) => owner === this.model.name && name === member.name);
    const found = call?.descriptor.includes('/Seq;)') ? methodIn([this.model], call) : undefined;
    return carrying(found, this.isScala2 ? Carries.parameters : Carries.nothing);
  }

  /** The code of a value class's `m` is in `m$extension` of its companion. */
  private extensionMethod(member: Member): Original | undefined {
    const name = /^(.+)\$extension\d*$/.exec(member.name)?.[1];
    const owner = name !== undefined && isObject(this.model) && this.companion.model();
    if (!owner) return undefined;
    const found = methodIn([owner], { ...withoutReceiver(member), name });
    return carrying(afterReceiver(found), this.isScala2 ? undefined : Carries.allButParameters);
  }

  /** The getter or field by which a class holds an object that is nested in it. */
  private nestedObject(member: Member): Original | undefined {
    if (!member.descriptor.endsWith('$;') || member.parameters?.total) return undefined;
    const name = `${this.model.name.replace(/\$$/, '')}$${member.name}$`;
    const object = resultTypeOf(member.descriptor) === name && scalaClassNamed(name, this.declarations);
    return object ? { owner: object, member: undefined } : undefined;
  }

  /** Scala 3 annotates both the getter of `lazy val v` and its field `v$lzy1`. */
  private lazyField(field: Member): Original | undefined {
    const getter = this.isScala2 ? undefined : this.getterNamed(/^(.+)\$lzy\d+$/.exec(field.name)?.[1]);
    return getter && { owner: this.model, member: getter };
  }

  /**
   * For a `val` of a trait, Scala 3 annotates the getter in the trait, and the field in each class that mixes the trait
   * in. Scala 2 annotates only the fields.
   */
  private mixedInField(field: Member): Original | undefined {
    const getter = this.isScala2 ? undefined : this.getterNamed(field.name);
    const found = getter && this.mixedInAccessor(getter);
    return found && { owner: found.owner, member: found.member };
  }

  /** The getter or setter that a class gets for a trait's `val`, `var` or `lazy val`. */
  private mixedInAccessor(member: Member): Original | undefined {
    const name = member.name.replace(/_\$eq$/, '');
    const field = this.named(name).find(({ kind }) => kind === 'field');
    if (!field && (this.isScala2 || member.parameters?.total !== 0)) return undefined;
    const found = methodIn(this.traits(), member);
    if (!found) return undefined;
    if (!field) return this.initialisesLazily(name, found.owner) ? found : undefined;
    // A trait initialises its own fields, so a class that initialises this field has declared it itself.
    if (field.assignedByInitialiser || field.initialValue) return undefined;
    if (this.isScala2) return this.isDeclared(member) ? undefined : found;
    // Scala 3 puts annotations on the field. The accessor gets only those that are written like `@(A @getter)`.
    return this.isInBody(member) ? undefined : carrying(found, (_, type) => isAnnotated(this.model, member, type));
  }

  /** Whether the class declares the accessor itself. If no trait's initialiser sets the field, line numbers decide. */
  private isInBody(accessor: Member): boolean {
    const traits = this.supertypes().flatMap(({ members }) => members.filter(({ name }) => name === '$init$'));
    const setter = `${accessor.name.replace(/_\$eq$/, '')}_$eq`;
    const isSetByTrait = traits.some(({ calls }) =>
      calls?.some(({ name }) => name === setter || name.endsWith(`$_setter_$${setter}`)),
    );
    return !isSetByTrait && this.isBelowHeading(accessor);
  }

  private initialisesLazily(name: string, trait: ClassModel): boolean {
    const calls = this.model.members.flatMap((each) => (each.name.startsWith(`${name}$lzyINIT`) && each.calls) || []);
    return calls.some((call) => call.owner === trait.name && call.name === `${name}$`);
  }

  private named(name: string): Member[] {
    return this.byName().get(name) ?? [];
  }

  private getterNamed(name = ''): Member | undefined {
    return this.named(name).find(({ descriptor }) => descriptor.startsWith('()'));
  }

  /** Whether the class's source has this method. Scala 2's signature lists only names, and omits local classes. */
  private isDeclared(member: Member): boolean {
    const declared = this.declaredNames()?.filter((name) => name === member.name).length;
    if (declared === 0) return false;
    const namesakes = this.named(member.name).filter(
      (each) => each.kind === 'method' && !hasAccess(each, Access.bridge | Access.static),
    );
    return (declared !== undefined && declared >= namesakes.length) || this.isBelowHeading(member);
  }

  /** scalac gives mixed-in members the line number of the class header, as it does the constructor. */
  private isBelowHeading(member: Member): boolean {
    const lines = this.named('<init>').flatMap(({ firstLine }) => firstLine ?? []);
    return lines.length === 0 || (member.firstLine ?? Infinity) > Math.min(...lines);
  }
}
