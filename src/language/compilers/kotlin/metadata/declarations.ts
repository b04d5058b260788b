// What `@kotlin.Metadata` says that the source of a class declares, as plain data.
import type { Annotation } from '../../../../model/annotation.js';
import type { ClassModel } from '../../../../model/class-model.js';
import {
  decodePayload,
  isKnownVersion,
  kindOf,
  metadataAnnotationOf,
  stringsOf,
  versionOf,
  type MetadataKind,
  type Payload,
} from './header.js';
import { MemberReader, type KotlinFunction, type KotlinProperty } from './members.js';
import { ClassField, defaultFlags, Flag, PackageField, TypeAliasField, TypeTableField } from './schema.js';

const classKinds = ['class', 'interface', 'enum', 'enum-entry', 'annotation', 'object', 'companion'] as const;

export interface KotlinMetadata {
  readonly kind: MetadataKind;
  /** The binary names of a multi-file facade's parts. */
  readonly parts: readonly string[];
  /** The binary name of a multi-file part's facade. */
  readonly facade?: string | undefined;
  readonly classKind?: (typeof classKinds)[number] | undefined;
  readonly isDataClass?: boolean;
  readonly isValueClass?: boolean;
  /** Whether an interface holds the bodies of its methods, as it does unless `-jvm-default` is `disable`. */
  readonly hasBodiesInInterface?: boolean;
  /** Whether such an interface has a `DefaultImpls` all the same, as with `-jvm-default=enable`. */
  readonly isInCompatibilityMode?: boolean;
  /** The simple name of the companion object. */
  readonly companionName?: string | undefined;
  readonly functions: readonly KotlinFunction[];
  readonly constructors: readonly KotlinFunction[];
  readonly properties: readonly KotlinProperty[];
  readonly typeAliases?: readonly string[];
}

interface Reading {
  readonly annotation: Annotation;
  readonly metadata: KotlinMetadata | undefined;
  /** The messages that `metadata` was read from, until `takePayload` gives them away. */
  payload?: Payload | undefined;
}

/** A small cache is enough: editing a class reads its metadata and a few relatives' many times, and then moves on. */
const recent: Reading[] = [];
const recentLimit = 16;

/** Undefined if the class has no metadata, or if that is damaged or of a version that we do not know. */
export function readKotlinMetadata(model: ClassModel): KotlinMetadata | undefined {
  const annotation = metadataAnnotationOf(model);
  if (!annotation) return undefined;
  const known = recent.find((entry) => entry.annotation === annotation);
  if (known) return known.metadata;
  const reading = { annotation, ...readIfSound(annotation) };
  if (recent.unshift(reading) > recentLimit) recent.pop();
  return reading.metadata;
}

/** Like `decodePayload`, but without decoding again what has just been read. */
export function takePayload(annotation: Annotation): Payload {
  const known = recent.find((entry) => entry.annotation === annotation);
  const payload = known?.payload ?? decodePayload(annotation);
  // The caller will change the messages.
  if (known) known.payload = undefined;
  return payload;
}

function memberReaderOf({ root, strings }: Payload): MemberReader {
  return new MemberReader(strings, root.message(ClassField.typeTable)?.messages(TypeTableField.types) ?? []);
}

function readIfSound(annotation: Annotation): Omit<Reading, 'annotation'> {
  const kind = kindOf(annotation);
  if (!kind || !isKnownVersion(versionOf(annotation))) return { metadata: undefined };
  const names = (element: string): string[] => stringsOf(annotation, element).map((name) => name.replaceAll('/', '.'));
  const empty = { kind, parts: [], functions: [], constructors: [], properties: [] };
  if (kind === 'synthetic') return { metadata: empty };
  if (kind === 'multi-file-facade') return { metadata: { ...empty, parts: names('d1') } };
  try {
    const payload = decodePayload(annotation);
    const reader = memberReaderOf(payload);
    const fields = kind === 'class' ? ClassField : PackageField;
    const metadata = {
      ...empty,
      ...(kind === 'class' && readClass(payload, reader)),
      facade: kind === 'multi-file-part' ? names('xs')[0] : undefined,
      functions: payload.root.messages(fields.functions).map((message) => reader.function(message)),
      properties: payload.root.messages(fields.properties).map((message) => reader.property(message)),
      typeAliases: payload.root
        .messages(fields.typeAliases)
        .map((alias) => payload.strings.get(alias.int(TypeAliasField.name))),
    };
    return { metadata, payload };
  } catch {
    return { metadata: undefined };
  }
}

function readClass({ root, strings }: Payload, reader: MemberReader): Partial<KotlinMetadata> {
  const flags = root.int(ClassField.flags) ?? defaultFlags.declaration;
  const jvmFlags = root.int(ClassField.jvmFlags) ?? 0;
  const companion = root.int(ClassField.companionName);
  return {
    classKind: classKinds[(flags >> 6) & 7],
    isDataClass: (flags & Flag.dataClass) !== 0,
    isValueClass: (flags & Flag.valueClass) !== 0,
    hasBodiesInInterface: (jvmFlags & 1) !== 0,
    isInCompatibilityMode: (jvmFlags & 2) !== 0,
    companionName: companion === undefined ? undefined : strings.get(companion),
    constructors: root.messages(ClassField.constructors).map((message) => reader.constructorOf(message)),
  };
}
