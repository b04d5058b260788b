// Where kotlinc keeps the annotations of a property itself:
//
//     @property:A val name: String      // on the synthetic method `static void getName$annotations() {}`
//
// The method exists only while the property has annotations. That of an interface is in its `DefaultImpls`.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { descriptorOfType, parameterTypesOf } from '../../../model/descriptor.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { JvmSignature } from '../forwarders.js';
import { defaultImplsSuffix, interfaceNameOf } from './kotlin-class.js';
import { readKotlinMetadata, type KotlinMetadata } from './metadata/declarations.js';
import type { KotlinProperty } from './metadata/members.js';

const methodSuffix = '$annotations';

export function isAnnotationsMethod(member: Member): boolean {
  return member.kind === 'method' && hasAccess(member, Access.synthetic) && member.name.endsWith(methodSuffix);
}

/** The class whose metadata declares the properties that the `$annotations` methods of `holder` belong to. */
export function declaringClassOf(holder: ClassModel, declarations: Declarations): ClassModel | undefined {
  const face = interfaceNameOf(holder.name);
  if (face === undefined || readKotlinMetadata(holder)?.kind !== 'synthetic') return holder;
  return declarations.inputClassNamed(face);
}

export function keepsMethodsInDefaultImpls(metadata: KotlinMetadata): boolean {
  const needsDefaultImpls = !metadata.hasBodiesInInterface || metadata.isInCompatibilityMode === true;
  return metadata.classKind === 'annotation' || (metadata.classKind === 'interface' && needsDefaultImpls);
}

export function hasDefaultImpls(model: ClassModel): boolean {
  return model.nestedClasses().some(({ name }) => name === model.name + defaultImplsSuffix);
}

/**
 * The `$annotations` method that a property has, or would get. It is named after the getter, and takes the receivers.
 */
export function annotationsMethodOf(property: KotlinProperty): JvmSignature {
  if (property.annotationsMethod) return property.annotationsMethod;
  const { name, getter, receiver, contextParameters } = property;
  const plainGetter = /^is[^a-z]/.test(name) ? name : `get${name.replace(/^[a-z]/, (first) => first.toUpperCase())}`;
  const types = getter ? parameterTypesOf(getter.descriptor) : [];
  const receivers = types.slice(types.length - contextParameters.length - (receiver ? 1 : 0));
  return {
    name: (getter?.name.replace(/-impl(?=$|\$)/, '') ?? plainGetter) + methodSuffix,
    descriptor: `(${receivers.map(descriptorOfType).join('')})V`,
  };
}

/** The site as `User#name:property` names it. */
export function propertySpellings(site: Site, declarations: Declarations): Site[] {
  const { member } = site;
  if (!member || !isAnnotationsMethod(member) || site.parameter !== undefined || site.position) return [];
  const owner = declaringClassOf(site.owner, declarations);
  const metadata = owner && readKotlinMetadata(owner);
  const property = metadata?.properties.find((each) => isSameMethod(annotationsMethodOf(each), member));
  if (!owner || !property) return [];
  const { kind, descriptor, access } = member;
  const spelled: Member = { kind, descriptor, access, name: property.name, isProperty: true };
  const facade = metadata?.facade === undefined ? [] : (declarations.classNamed(metadata.facade) ?? []);
  return [owner, facade].flat().map((each) => ({ owner: each, member: spelled }));
}

/**
 * Adds an `$annotations` method for each property without one, so that a rule has a site to add to. An interface that
 * has no `DefaultImpls` yet holds these methods itself until the rules have run.
 */
export function withPropertyMethods(model: ClassModel, declarations: Declarations): ClassModel {
  const owner = declaringClassOf(model, declarations);
  const metadata = owner && readKotlinMetadata(owner);
  if (!owner || !metadata) return model;
  const areElsewhere = keepsMethodsInDefaultImpls(metadata) && hasDefaultImpls(owner);
  if (areElsewhere !== (owner !== model)) return model;
  const added = metadata.properties
    .filter(({ annotationsMethod, memberKind }) => !annotationsMethod && memberKind === 'declaration')
    .map(newAnnotationsMethod)
    .filter((method) => !model.members.some((member) => isSameMethod(member, method)));
  return added.length > 0 ? { ...model, members: [...model.members, ...added] } : model;
}

function newAnnotationsMethod(property: KotlinProperty): Member {
  const { visibility } = property;
  const signature = annotationsMethodOf(property);
  const types = parameterTypesOf(signature.descriptor);
  const access = visibility === 'private' || visibility === 'protected' ? Access[visibility] : Access.public;
  return {
    kind: 'method',
    ...signature,
    access: access | Access.static | Access.synthetic,
    parameters: { types, leading: 0, total: types.length, certain: true, tables: [] },
  };
}

export function isSameMethod(a: JvmSignature | undefined, b: JvmSignature): boolean {
  return a?.name === b.name && a.descriptor === b.descriptor;
}
