// Members as a Kotlin source names them:
//
//     internal fun load()           load$app()
//     fun find(id: Id)              find-tmnojjU(String)
//     suspend fun fetch(n: Int)     fetch(int, Continuation)
//     value class Id { fun f() }    static f-impl(String)
import {
  Access,
  hasAccess,
  membersNamed,
  newClassModel,
  type ClassModel,
  type Member,
} from '../../../model/class-model.js';
import { cached } from '../../../model/collections.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { withoutReceiver } from '../forwarders.js';
import {
  companionObjectOf,
  constructorMarker,
  hostNameOf,
  interfaceNameOf,
  kotlinClassOf,
  type Declared,
} from './kotlin-class.js';
import type { KotlinType } from './metadata/members.js';

interface SourceMember {
  /** How many parameters kotlinc put before those of the source. */
  readonly shift: number;
  readonly count: number;
  /** With Java's names for the parameter types, and with Kotlin's: `f(int)` and `f(Int)`. */
  readonly spellings: readonly Member[];
}

type SourceParameter = KotlinType & { readonly name?: string };

const known = new WeakMap<Member, SourceMember | undefined>();

export function kotlinSpellings(site: Site, declarations: Declarations): Site[] {
  const { owner, member } = site;
  if (!member) return [];
  if (member.kind === 'field') return fieldSpellings(site, member, declarations);
  const source = sourceMemberOf(owner, member, declarations);
  const otherNames = otherOwnerNames(owner, member, declarations);
  const spellings = otherNames.map((name): Site => ({ ...site, owner: classCalled(name, owner, owner.members) }));
  if (!source || isAdded(site.parameter, source)) return spellings;
  const parameter = site.parameter === undefined ? undefined : site.parameter - source.shift;
  for (const name of [owner.name, ...otherNames]) {
    for (const spelled of source.spellings)
      spellings.push({ ...site, owner: classCalled(name, owner), member: spelled, parameter });
  }
  // `DefaultImpls` takes the instance as an extra parameter, so its own indexes do not apply under the interface's
  // name.
  return interfaceNameOf(owner.name) ? spellings.slice(otherNames.length) : spellings;
}

/** The site under the class and the names that it is declared with. */
export function declaredInKotlin(site: Site, declarations: Declarations): Site {
  const { owner, member } = site;
  if (!member) return site;
  const spelled = kotlinSpellings(site, declarations).at(-1) ?? site;
  if (member.kind === 'field') {
    const property = declarationOf(owner, member, declarations) ?? declarationOf(spelled.owner, member, declarations);
    const { kind, descriptor, access } = member;
    return { ...spelled, member: { kind, name: property?.source.name ?? member.name, descriptor, access } };
  }
  // A function has no spelling of its own if that would be ambiguous in a selector, so its name is looked up again.
  const declared = declarationOf(owner, member, declarations);
  const name = declared ? sourceNameOf(member, declared) : member.name;
  const { kind, descriptor, access, parameterNames } = spelled.member ?? member;
  // A selector can name a `@JvmStatic` function by its host, but the companion object declares it.
  const declaring = hostNameOf(owner) === undefined ? spelled.owner : owner;
  return { ...spelled, owner: declaring, member: { kind, name, descriptor, access, parameterNames } };
}

/** Whether kotlinc added the parameter, as it adds a `Continuation` to a `suspend` function. */
export function isAddedParameter({ owner, member, parameter }: Site, declarations: Declarations): boolean {
  const source = member && sourceMemberOf(owner, member, declarations);
  return source !== undefined && isAdded(parameter, source);
}

function isAdded(parameter: number | undefined, { shift, count }: SourceMember): boolean {
  return parameter !== undefined && (parameter < shift || parameter >= shift + count);
}

/** The backing field of a companion object's property is in the class around it. */
function fieldSpellings(site: Site, field: Member, declarations: Declarations): Site[] {
  const companion = hasAccess(field, Access.static) && companionObjectOf(site.owner, declarations);
  if (companion && kotlinClassOf(companion).declarationOf(field)) return [{ ...site, owner: companion }];
  const names = otherOwnerNames(site.owner, field, declarations);
  return names.map((name) => ({ ...site, owner: classCalled(name, site.owner) }));
}

/** Other classes that can name a member: a part's facade, the interface of `DefaultImpls`, the host of `@JvmStatic`. */
function otherOwnerNames(owner: ClassModel, member: Member, declarations: Declarations): string[] {
  const facade = kotlinClassOf(owner).metadata?.facade;
  if (facade) return [facade];
  const face = interfaceNameOf(owner.name);
  if (face) return declarationOf(owner, member, declarations) ? [face] : [];
  const hostName = hostNameOf(owner);
  const host = hostName === undefined ? undefined : declarations.inputClassNamed(hostName);
  const there = host && kotlinClassOf(host).memberAt(member);
  if (!there || there.name === '<clinit>' || kotlinClassOf(host).declarationOf(there)) return [];
  return hasAccess(there, Access.static) && !hasAccess(there, Access.synthetic) ? [host.name] : [];
}

/** A stand-in class for selectors to match. They search `members` for overloads that make a name ambiguous. */
function classCalled(name: string, like: ClassModel, members: readonly Member[] = []): ClassModel {
  const access = name === like.name ? like.access : like.access & ~Access.synthetic;
  return newClassModel({ name, access, superName: like.superName, nestedClasses: () => like.nestedClasses(), members });
}

function declarationOf(owner: ClassModel, member: Member, declarations: Declarations): Declared | undefined {
  const faceName = interfaceNameOf(owner.name);
  if (faceName === undefined) return kotlinClassOf(owner).declarationOf(member);
  const face = declarations.inputClassNamed(faceName);
  const inInterface = member.descriptor.startsWith('(L') ? withoutReceiver(member) : member;
  return face && kotlinClassOf(face).declarationOf(inInterface);
}

function sourceMemberOf(owner: ClassModel, member: Member, declarations: Declarations): SourceMember | undefined {
  return cached(known, member, () => {
    const declared = declarationOf(owner, member, declarations);
    const parameters = declared && parametersOf(declared);
    if (!parameters || !member.parameters) return undefined;
    const name = sourceNameOf(member, declared);
    const takesInstance = interfaceNameOf(owner.name) !== undefined || kotlinClassOf(owner).metadata?.isValueClass;
    const shift = takesInstance && hasAccess(member, Access.static) && name !== '<init>' ? 1 : 0;
    const stored = member.parameters.types.slice(shift).filter((type) => type !== constructorMarker);
    // The constructor of a local class also takes the variables that the class uses.
    if (stored.length < parameters.length || (name === '<init>' && stored.length > parameters.length)) return undefined;

    const spell = (usesKotlinName: (typeName: string) => boolean): Member => {
      const types = parameters.map(({ typeName }, index) =>
        typeName && usesKotlinName(typeName) ? typeName : (stored[index] ?? ''),
      );
      return {
        kind: name === '<init>' ? 'constructor' : 'method',
        name,
        descriptor: member.descriptor,
        access: declared.source.memberKind === 'declaration' ? member.access & ~Access.synthetic : member.access,
        parameters: { types, leading: 0, total: types.length, certain: true, tables: [] },
        parameterNames: parameters.map((parameter) => parameter.name),
      };
    };
    const withJavaTypes = spell(
      (typeName) => !isMappedToJava(typeName) && !stored.some((type) => type.replaceAll('$', '.') === typeName),
    );
    const spellings = isTaken(withJavaTypes, member, owner)
      ? []
      : [withJavaTypes, spell((typeName) => typeName !== 'kotlin.Array')];
    return { shift, count: parameters.length, spellings };
  });
}

/** With `@JvmName`, one function can have the name that another has on the JVM. The class file's name then wins. */
function isTaken(spelled: Member, member: Member, owner: ClassModel): boolean {
  const types = spelled.parameters?.types.join();
  const namesakes = membersNamed(owner, spelled.name).filter((other) => other !== member);
  return namesakes.some((each) => each.parameters?.types.join() === types && kotlinClassOf(owner).declarationOf(each));
}

function parametersOf({ role, source }: Declared): SourceParameter[] | undefined {
  const first = [...source.contextParameters, ...(source.receiver ? [source.receiver] : [])];
  if (role === 'function') return [...first, ...source.parameters];
  if (role === 'setter') return [...first, { typeName: source.typeName }];
  return role === 'getter' ? first : undefined;
}

/** An accessor has no name in the source, so we use its JVM name without the suffix for a module or a value class. */
function sourceNameOf({ name }: Member, { role, source }: Declared): string {
  if (role === 'function') return source.name;
  return /[-$]/.test(source.name) ? name : name.replace(/(?<=.)[-$].*/, '');
}

/** Kotlin's own types, apart from its value classes, are compiled to Java types. */
function isMappedToJava(typeName: string): boolean {
  return /^kotlin\.(?!U[A-Z]|Result$|time\.)/.test(typeName);
}
