// One class from kotlinc: which of its members the source declares, and which classes belong with it.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { cached } from '../../../model/collections.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { JvmSignature } from '../forwarders.js';
import { readKotlinMetadata, type KotlinMetadata } from './metadata/declarations.js';
import type { KotlinFunction, KotlinProperty } from './metadata/members.js';

export const defaultImplsSuffix = '$DefaultImpls';
export const constructorMarker = 'kotlin.jvm.internal.DefaultConstructorMarker';

/** The declaration in the source that a member was compiled from. */
export type Declared =
  | { readonly role: 'function'; readonly source: KotlinFunction }
  | { readonly role: 'getter' | 'setter' | 'field' | 'annotationsMethod'; readonly source: KotlinProperty };

class KotlinClass {
  private readonly members = new Map<string, Member>();
  private readonly declared = new Map<string, Declared>();

  constructor(
    { members }: ClassModel,
    readonly metadata: KotlinMetadata | undefined,
  ) {
    for (const member of members) if (member.kind !== 'record-component') this.members.set(keyOf(member), member);
    for (const source of [...(metadata?.constructors ?? []), ...(metadata?.functions ?? [])]) {
      if (source.method) this.declared.set(keyOf(source.method), { role: 'function', source });
    }
    for (const source of metadata?.properties ?? []) {
      for (const role of ['getter', 'setter', 'field', 'annotationsMethod'] as const) {
        const signature = source[role];
        if (signature) this.declared.set(keyOf(signature), { role, source });
      }
    }
  }

  memberAt(signature: JvmSignature | undefined): Member | undefined {
    return signature && this.members.get(keyOf(signature));
  }

  declarationOf(signature: JvmSignature): Declared | undefined {
    return this.declared.get(keyOf(signature));
  }

  get primaryConstructor(): Member | undefined {
    return this.memberAt(this.metadata?.constructors.find((each) => each.isPrimaryConstructor)?.method);
  }
}

/** Keyed by the members, which all edited forms of a class share. */
const known = new WeakMap<readonly Member[], KotlinClass>();

export function kotlinClassOf(model: ClassModel): KotlinClass {
  return cached(known, model.members, () => new KotlinClass(model, readKotlinMetadata(model)));
}

/** For `Face$DefaultImpls`, the name `Face`. Undefined for any other class. */
export function interfaceNameOf(className: string): string | undefined {
  return className.endsWith(defaultImplsSuffix) ? className.slice(0, -defaultImplsSuffix.length) : undefined;
}

function companionNameOf(model: ClassModel): string | undefined {
  const name = kotlinClassOf(model).metadata?.companionName;
  return name && `${model.name}$${name}`;
}

export function companionObjectOf(model: ClassModel, declarations: Declarations): ClassModel | undefined {
  const name = companionNameOf(model);
  return name === undefined ? undefined : declarations.inputClassNamed(name);
}

/** The class in which a companion object's `@JvmStatic` members appear again. */
export function hostNameOf(model: ClassModel): string | undefined {
  if (kotlinClassOf(model).metadata?.classKind !== 'companion') return undefined;
  return model.nestedClasses().find(({ name }) => name === model.name)?.outer;
}

export function relatedClassesOf(model: ClassModel): string[] {
  const { facade, parts = [] } = kotlinClassOf(model).metadata ?? {};
  const defaultImpls = hasAccess(model, Access.interface) ? model.name + defaultImplsSuffix : undefined;
  const others = [defaultImpls, interfaceNameOf(model.name), companionNameOf(model), hostNameOf(model)];
  return [facade, ...parts, ...others].filter((name) => name !== undefined);
}

function keyOf({ name, descriptor }: JvmSignature): string {
  return `${name};${descriptor}`;
}
