// Updates a Kotlin class after an edit: its `@kotlin.Metadata`, and the `$annotations` methods of its properties.
import { containedIn, type Annotation } from '../../../model/annotation.js';
import { Access, hasAccess, newClassModel, type ClassModel, type Member } from '../../../model/class-model.js';
import { once } from '../../../model/collections.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { ClassEdit, EditLookup, Finished, StaleForm } from '../compiler.js';
import { withReceiver } from '../forwarders.js';
import { defaultImplsSuffix } from './kotlin-class.js';
import { isEdited } from './metadata/annotation-lists.js';
import { readKotlinMetadata, type KotlinMetadata } from './metadata/declarations.js';
import {
  isKnownVersion,
  metadataAnnotationOf,
  metadataType,
  newestKnownVersion,
  syntheticClassMetadata,
  versionOf,
} from './metadata/header.js';
import { holderIn, type Surroundings } from './metadata/metadata-editor.js';
import { updateMetadata, type Updated } from './metadata/update.js';
import {
  annotationsMethodOf,
  declaringClassOf,
  hasDefaultImpls,
  isAnnotationsMethod,
  keepsMethodsInDefaultImpls,
} from './properties.js';

/**
 * The classes whose metadata and members belong with this one's. A companion object's fields are in the outer class,
 * and an interface's `$annotations` methods and private methods can be in its `DefaultImpls`.
 */
export function kotlinRelatives(edit: ClassEdit): string[] {
  const { name, members } = edit.after;
  const metadata = readKotlinMetadata(edit.after);
  if (!metadata) return [];
  const edits = (test: (member: Member) => boolean): boolean =>
    members.some((member) => test(member) && isEdited({ edit, member }));
  if (metadata.kind === 'synthetic') {
    const isOnlyHere = (member: Member): boolean => isAnnotationsMethod(member) || hasAccess(member, Access.private);
    return name.endsWith(defaultImplsSuffix) && edits(isOnlyHere) ? [outerNameOf(name)] : [];
  }
  const { companionName, classKind, properties } = metadata;
  const isStaticField = (member: Member): boolean => member.kind === 'field' && hasAccess(member, Access.static);
  return [
    ...(companionName !== undefined && edits(isStaticField) ? [`${name}$${companionName}`] : []),
    ...(classKind === 'companion' && properties.length > 0 ? [outerNameOf(name)] : []),
    ...(hasDefaultImpls(edit.before) ? [name + defaultImplsSuffix] : []),
  ];
}

export function finishKotlinClass(edit: ClassEdit, editOf: EditLookup, declarations: Declarations): Finished {
  const annotation = metadataAnnotationOf(edit.after);
  const metadata = readKotlinMetadata(edit.after);
  const owner = declaringClassOf(edit.after, declarations);
  // An emptied `$annotations` method is kept if metadata that we cannot update may still name it.
  const model = withoutBareMethods(edit, owner !== undefined && readKotlinMetadata(owner) !== undefined);
  if (!annotation) return { model };
  if (!metadata) return { model, stale: editsMoreThanMetadata(edit) ? unreadable(annotation) : undefined };
  if (metadata.kind === 'synthetic' || metadata.kind === 'multi-file-facade') {
    return { model, stale: missingRelative(edit, metadata, editOf) };
  }
  let updated: Updated;
  try {
    updated = updateMetadata(annotation, metadata, surroundingsOf(edit, metadata, editOf, declarations));
  } catch {
    return { model, stale: unreadable(annotation) };
  }
  const described = updated.metadata === annotation ? model : withMetadata(model, updated.metadata);
  return {
    ...(keepsMethodsInDefaultImpls(metadata) ? withNewDefaultImpls(edit.before, described) : { model: described }),
    stale: updated.missesTypeAnnotation ? missedType : (missingRelative(edit, metadata, editOf) ?? newDefault(edit)),
  };
}

function surroundingsOf(
  edit: ClassEdit,
  { classKind, properties }: KotlinMetadata,
  editOf: EditLookup,
  declarations: Declarations,
): Surroundings {
  const { name } = edit.after;
  const defaultImpls = hasDefaultImpls(edit.before) ? editOf(name + defaultImplsSuffix) : undefined;
  const outer = once(() => (classKind === 'companion' ? editOf(outerNameOf(name)) : undefined));
  const editsMembers = (each: ClassEdit | undefined): boolean =>
    each?.after.members.some((member) => isEdited({ edit: each, member })) ?? false;
  return {
    edit,
    editsMembers: editsMembers(edit) || editsMembers(defaultImpls) || (properties.length > 0 && editsMembers(outer())),
    methodOf: (method) => {
      const own = holderIn(edit, method);
      if (own || !method) return own;
      const moved = holderIn(defaultImpls, withReceiver(name, method));
      return moved?.member && hasAccess(moved.member, Access.private) ? moved : undefined;
    },
    fieldOf: ({ field }) => holderIn(edit, field) ?? (field && holderIn(outer(), field)),
    annotationsMethodOf: (property) => {
      const method = annotationsMethodOf(property);
      return holderIn(edit, method) ?? holderIn(defaultImpls, method);
    },
    repetitionsOf: (annotation) => (declarations.isContainer(annotation) ? containedIn(annotation) : [annotation]),
    isUnsigned: (type, element) => {
      const declared = declarations.classNamed(type);
      const property = declared && readKotlinMetadata(declared)?.properties.find((each) => each.name === element);
      return /^kotlin\.U(Byte|Short|Int|Long)(Array)?$/.test(property?.typeName ?? '');
    },
  };
}

function withoutBareMethods({ before, after }: ClassEdit, mayDropOld: boolean): ClassModel {
  const isDropped = (member: Member): boolean =>
    isAnnotationsMethod(member) &&
    !after.annotations.get(member)?.length &&
    (!before.members.includes(member) || (mayDropOld && isEdited({ edit: { before, after }, member })));
  const members = after.members.filter((member) => !isDropped(member));
  return members.length < after.members.length ? { ...after, members } : after;
}

/** Moves the new `$annotations` methods of an interface to the class that kotlinc would have made for them. */
function withNewDefaultImpls(before: ClassModel, model: ClassModel): Finished {
  const methods = model.members.filter((member) => isAnnotationsMethod(member) && !before.members.includes(member));
  const metadata = metadataAnnotationOf(model);
  if (methods.length === 0 || !metadata) return { model };
  const name = model.name + defaultImplsSuffix;
  const access = Access.public | Access.final;
  const entry = { name, outer: model.name, simpleName: defaultImplsSuffix.slice(1), access: access | Access.static };
  const annotation = syntheticClassMetadata(metadata);
  const enclosing = model.nestedClasses().filter((nested) => name.startsWith(`${nested.name}$`));
  const created = newClassModel({
    name,
    access: access | Access.super,
    majorVersion: model.majorVersion,
    nestedClasses: () => [...enclosing, entry],
    members: methods,
    annotations: new Map([
      [undefined, [{ annotation, visible: true }]],
      ...methods.map((method) => [method, model.annotations.get(method) ?? []] as const),
    ]),
  });
  const members = model.members.filter((member) => !methods.includes(member));
  return { model: { ...model, members, nestedClasses: () => [...model.nestedClasses(), entry] }, created };
}

function withMetadata(model: ClassModel, annotation: Annotation): ClassModel {
  const onClass = (model.annotations.get(undefined) ?? []).map((stored) =>
    stored.annotation.type === metadataType ? { ...stored, annotation } : stored,
  );
  return { ...model, annotations: new Map([...model.annotations, [undefined, onClass]]) };
}

function editsMoreThanMetadata(edit: ClassEdit): boolean {
  const [old = [], next = []] = [edit.before, edit.after].map((model) =>
    (model.annotations.get(undefined) ?? []).filter(({ annotation }) => annotation.type !== metadataType),
  );
  const editsClass = old.length !== next.length || old.some((stored, index) => stored !== next[index]);
  return editsClass || edit.after.members.some((member) => isEdited({ edit, member }));
}

function outerNameOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('$')));
}

function unreadable(metadata: Annotation): StaleForm {
  const version = versionOf(metadata);
  const why = isKnownVersion(version)
    ? 'cannot be decoded'
    : `is of version ${version.join('.') || 'none'}, and reannotate knows 1.1 to ${newestKnownVersion.join('.')}`;
  const message = `its @kotlin.Metadata ${why}, so it stays as it is; kotlin-reflect and kotlinc may miss this edit, though Java reflection sees it`;
  return { severity: 'warning', message };
}

const missedType: StaleForm = {
  severity: 'warning',
  message:
    'kotlin-reflect reads the annotations of types from @kotlin.Metadata, where no type was found for this position; Java reflection sees the edit',
};

/** kotlin-reflect reads a field's annotations from the JVM, but uses the metadata to find those of a property. */
function missingRelative(edit: ClassEdit, metadata: KotlinMetadata, editOf: EditLookup): StaleForm | undefined {
  const { kind, companionName } = metadata;
  const describing = kind === 'synthetic' ? outerNameOf(edit.after.name) : `${edit.after.name}$${companionName ?? ''}`;
  if (!kotlinRelatives(edit).includes(describing) || editOf(describing)) return undefined;
  const reader = kind === 'synthetic' ? 'kotlin-reflect' : 'a later run of kotlinc';
  const message = `${reader} may go by the @kotlin.Metadata of ${describing}, which is not in the input`;
  return { severity: kind === 'synthetic' ? 'warning' : 'note', message };
}

function newDefault({ before, after }: ClassEdit): StaleForm | undefined {
  if ([...after.defaults.keys()].every((element) => before.defaults.has(element))) return undefined;
  const message = 'kotlinc goes by @kotlin.Metadata, and will still ask for the element that now has a default';
  return { severity: 'note', message };
}
