import {
  Access,
  declarationAnnotations,
  hasAccess,
  type ClassModel,
  type Member,
  type StoredAnnotation,
} from '../model/class-model.js';
import { fail } from '../model/diagnostic.js';
import { kindOf, sameWithinMember } from '../model/site.js';
import {
  annotationAttributes,
  annotationAttributesByName,
  isStoredIn,
  writeAnnotationAttribute,
  type AnnotationAttribute,
} from './annotations/annotation-attributes.js';
import { writeValue, type Encoding } from './annotations/annotation-codec.js';
import { OriginalBytes } from './annotations/original-bytes.js';
import { belongsInCode } from './annotations/type-annotation-codec.js';
import { ByteWriter } from './format/bytes.js';
import { writeCode } from './format/code.js';
import { PoolAppender } from './format/constant-pool.js';
import { emptyMethod, writeInnerClasses } from './format/new-parts.js';
import {
  findAttribute,
  hasAttribute,
  newAttribute,
  withAttributes,
  writeStructure,
  type RawAttribute,
  type RawMember,
} from './format/structure.js';
import type { ClassFileMember } from './members/member.js';
import { withPrologue } from './members/prologue.js';
import { writeComponents } from './members/records.js';
import { mayHaveAnnotations } from './quick-look.js';
import { writeRaised } from './raise/raise-version.js';
import type { ClassFile } from './read-class.js';

type Attributes = readonly RawAttribute[];

/**
 * Returns the bytes of `file`, changed to match `edited`, which must be derived from `file.model`. Only attributes
 * whose content differs are written again, and in those only the annotations and values that differ are encoded.
 */
export function writeClass(file: ClassFile, edited: ClassModel): Buffer {
  return new ClassPatch(file, edited).write();
}

class ClassPatch {
  private readonly appender: PoolAppender;
  private readonly original = new OriginalBytes();
  private readonly encoding: Encoding;

  constructor(
    private readonly file: ClassFile,
    private readonly edited: ClassModel,
  ) {
    this.appender = new PoolAppender(file.raw.constant_pool);
    this.encoding = { pool: this.appender, originalOf: this.original.of };
  }

  write(): Buffer {
    const { raw, members } = this.file;
    assertNoRepeatedAttribute(this.file);
    const patched = members.map((member) => this.patchMember(member));
    const componentCount = members.length - raw.fields.length - raw.methods.length;
    const components = patched.slice(0, componentCount);
    let attributes = this.patchDeclaration(raw.attributes, undefined);
    if (components.some((component, index) => component !== members[index]?.raw)) {
      attributes = this.put(attributes, 'Record', writeComponents(components));
    }
    const fields = patched.slice(componentCount, componentCount + raw.fields.length);
    if (this.edited.nestedClasses !== this.file.model.nestedClasses) {
      attributes = this.put(attributes, 'InnerClasses', writeInnerClasses(this.edited.nestedClasses(), this.appender));
    }
    const methods = this.withEditedMethodList(patched.slice(componentCount + fields.length));
    const result = { ...raw, fields, methods, attributes };
    const isRaised = this.edited.majorVersion !== raw.major_version;
    return isRaised
      ? writeRaised(this.file, this.edited, result, this.appender)
      : writeStructure(result, this.appender);
  }

  /** Adds and removes methods. Rules do that only with the empty methods that exist to hold annotations. */
  private withEditedMethodList(methods: RawMember[]): RawMember[] {
    const [old, next] = [this.file.model.members, this.edited.members];
    if (old === next) return methods;
    const [wasThere, isThere] = [new Set(old), new Set(next)];
    const oldMethods = old.slice(old.length - methods.length);
    const added = next
      .filter((member) => !wasThere.has(member))
      .map((member) => {
        const method = emptyMethod(member, this.appender);
        return { ...method, attributes: this.patchAnnotations(method.attributes, member, false) };
      });
    const result = [...methods.filter((_, index) => isThere.has(oldMethods[index] as Member)), ...added];
    if (result.length > 0xffff) fail('class-file-limit', 'the table of methods is full');
    return result;
  }

  private patchMember(member: ClassFileMember): RawMember {
    const { defaults, newInitialValues } = this.edited;
    if (!this.annotationsDiffer(member) && defaults === this.file.model.defaults && !newInitialValues)
      return member.raw;
    let attributes = this.patchDeclaration(member.raw.attributes, member);
    const defaultValue = defaults.get(member);
    const oldDefault = this.file.model.defaults.get(member);
    if (defaultValue !== oldDefault) {
      const old = member.attribute('AnnotationDefault');
      if (old && oldDefault) this.original.addDefault(old, oldDefault);
      const content = defaultValue && writeValue(new ByteWriter(), this.encoding, defaultValue).finish();
      attributes = this.put(attributes, 'AnnotationDefault', content);
    }
    const initialValue = newInitialValues?.get(member);
    if (initialValue && hasAccess(member, Access.static)) {
      const content = new ByteWriter().u2(this.appender.loadable(initialValue)).finish();
      attributes = this.put(attributes, 'ConstantValue', content);
    }
    attributes = this.patchCode(attributes, member);
    return attributes === member.raw.attributes ? member.raw : withAttributes(member.raw, attributes);
  }

  private patchDeclaration(attributes: Attributes, member: Member | undefined): Attributes {
    if (!this.annotationsDiffer(member)) return attributes;
    const patched = this.patchAnnotations(attributes, member, false);
    // For `@Deprecated`, javac also writes a `Deprecated` attribute (JVMS 4.7.15), and reads it when it compiles other
    // code against this class. So the attribute is added and removed together with the annotation.
    const [was, is] = [this.file.model, this.edited].map((model) =>
      declarationAnnotations(model, member).some(({ type }) => type === 'java.lang.Deprecated'),
    );
    if (was === is || !this.takesDeprecatedMark(member)) return patched;
    return this.put(patched, 'Deprecated', is ? Buffer.alloc(0) : undefined);
  }

  private takesDeprecatedMark(member: Member | undefined): boolean {
    if (!member) return kindOf({ owner: this.edited }) === 'class';
    return member.kind !== 'record-component' && !member.bridged;
  }

  private patchCode(attributes: Attributes, member: ClassFileMember): Attributes {
    const { newInitialValues, name: owner } = this.edited;
    const values = [...(newInitialValues && member.kind === 'constructor' ? newInitialValues : [])]
      .filter(([field]) => !hasAccess(field, Access.static))
      .map(([{ name, descriptor }, value]) => ({ field: { owner, name, descriptor }, value }));
    const hasAnnotationsInCode = [this.file.model, this.edited].some((model) =>
      model.annotations.get(member)?.some(({ position }) => position && belongsInCode(position)),
    );
    const old = (values.length > 0 || (hasAnnotationsInCode && this.annotationsDiffer(member))) && member.code;
    if (!old) return attributes;
    const codeAttributes = this.patchAnnotations(old.attributes, member, true);
    if (codeAttributes === old.attributes && values.length === 0) return attributes;
    const code = { ...old, attributes: codeAttributes };
    return this.put(attributes, 'Code', writeCode(values.length ? withPrologue(code, values, this.appender) : code));
  }

  private annotationsDiffer(member: Member | undefined): boolean {
    return this.file.model.annotations.get(member) !== this.edited.annotations.get(member);
  }

  private patchAnnotations(attributes: Attributes, member: Member | undefined, inCode: boolean): Attributes {
    const storedIn = (model: ClassModel, attribute: AnnotationAttribute): StoredAnnotation[] =>
      (model.annotations.get(member) ?? []).filter(
        (stored) =>
          isStoredIn(attribute, stored) && (stored.position ? belongsInCode(stored.position) : false) === inCode,
      );
    const both = [this.file.model, this.edited].flatMap((model) => model.annotations.get(member) ?? []);
    const changed = annotationAttributes
      .filter((attribute) => both.some((stored) => isStoredIn(attribute, stored)))
      .map((attribute) => ({
        attribute,
        before: storedIn(this.file.model, attribute),
        after: storedIn(this.edited, attribute),
      }))
      .filter(
        ({ before, after }) =>
          before.length !== after.length || before.some((stored, index) => stored !== after[index]),
      );
    // The old bytes of all attributes are recorded first, because an annotation can move from one to another.
    for (const { attribute, before } of changed) {
      if (this.file.model.junkAttributes?.includes(attribute.name)) {
        fail('damaged-class', `the edit would overwrite a ${attribute.name} attribute that cannot be decoded`);
      }
      const old = before.length > 0 && findAttribute(this.file.raw.constant_pool, attributes, attribute.name);
      if (old) this.original.addAttribute(old, attribute, before);
    }
    let patched = attributes;
    for (const { attribute, before, after } of changed) {
      if (attribute.visible && attribute.form !== 'type') assertStoredOnce(before, after, member);
      const content = after.length
        ? writeAnnotationAttribute(after, attribute, this.encoding, member, before.length === 0)
        : undefined;
      patched = this.put(patched, attribute.name, content);
    }
    return patched;
  }

  /** Replaces the named attribute in its position, or appends it if it is new. With no `content`, removes it. */
  private put(attributes: Attributes, name: string, content: Buffer | undefined): Attributes {
    const pool = this.file.raw.constant_pool;
    const hasName = ({ nameIndex }: RawAttribute): boolean => nameIndex < pool.count && pool.utf8(nameIndex) === name;
    const index = attributes.findIndex(hasName);
    const others = attributes.filter((attribute) => !hasName(attribute));
    if (!content) return others;
    if (others.length === 0xffff) fail('class-file-limit', 'the table of attributes is full');
    const attribute = newAttribute(attributes[index]?.nameIndex ?? this.appender.utf8(name), content);
    return others.toSpliced(index < 0 ? others.length : index, 0, attribute);
  }
}

/** Refuses a repeated annotation attribute, as the JVM does from version 49 on. We cannot tell which one counts. */
function assertNoRepeatedAttribute({ raw, members }: ClassFile): void {
  const nameOf = (attribute: RawAttribute | undefined): string => raw.constant_pool.utf8(attribute?.nameIndex ?? 0);
  const mayRepeat = (nameIndex: number): boolean => raw.constant_pool.utf8(nameIndex).includes('Annotation');
  if (!mayHaveAnnotations(raw.constant_pool.raw)) return;
  for (const member of [undefined, ...members.filter((each) => hasAttribute(each.raw, mayRepeat))]) {
    const { attributes } = member?.raw ?? raw;
    for (let index = 1; index < attributes.length; index++) {
      const name = nameOf(attributes[index]);
      for (let earlier = 0; earlier < index; earlier++) {
        if (nameOf(attributes[earlier]) === name && holdsAnnotations(name, member))
          fail('damaged-class', `${member?.name ?? 'the class'} has two ${name} attributes`);
      }
    }
  }
}

function holdsAnnotations(attributeName: string, member: Member | undefined): boolean {
  const form = annotationAttributesByName.get(attributeName)?.form;
  return (form === 'parameter' || attributeName === 'AnnotationDefault' ? member?.parameters : form) !== undefined;
}

/** Refuses to edit an annotation whose type is stored twice on one declaration, because reflection throws there. */
function assertStoredOnce(
  before: readonly StoredAnnotation[],
  after: readonly StoredAnnotation[],
  member: Member | undefined,
): void {
  const old = new Set(before);
  for (const stored of after.filter((each) => !old.has(each))) {
    const { type } = stored.annotation;
    if (after.some((other) => other !== stored && other.annotation.type === type && sameWithinMember(other, stored))) {
      const holder = member?.name ?? 'the class';
      fail(
        'duplicate',
        `@${type} is stored twice on ${holder}, so reflection throws; remove it, and add the right one`,
      );
    }
  }
}
