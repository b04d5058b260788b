// Lombok copies some annotations of a field to the accessors, constructors and builder that it writes. Which ones
// depends on its version and on `lombok.config`, so we first look at what it copied in the class, and then use its
// defaults.
import { sameAnnotation, type Annotation } from '../../../model/annotation.js';
import type { Outcome } from '../../../model/change.js';
import {
  counterpartOf,
  declarationAnnotations,
  isExecutable,
  lastNameOf,
  membersNamed,
  type ClassModel,
} from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import {
  likelyCopy,
  type Compiler,
  type CopiedMember,
  type Doubt,
  type Part,
  type SpreadDeclaration,
} from '../compiler.js';
import { isAnnotated } from '../forwarders.js';
import { accessorParts, builderParts, builtBy, nestedClassesOf, type FieldPart } from './members.js';

/** Lombok puts this on all that it writes, by default since 1.18.34. */
const generated = 'lombok.Generated';

export const lombok: Compiler = {
  appliesTo: (model) => model.mentions?.('Llombok/Generated;') ?? false,
  copies: {
    spreadDeclarations: fieldsIn,
    copiedMembers: jacksonizedBuilder,
    elsewhere: ({ owner, member }) =>
      !member || !isExecutable(member) ? { classes: nestedClassesOf(owner) } : undefined,
  },
};

const jacksonPackage = /^(?:com\.fasterxml|tools)\.jackson\./;
const ofAccessors =
  'JsonFormat JsonIgnore JsonIgnoreProperties JsonProperty JsonSubTypes JsonTypeInfo JsonUnwrapped JsonView JacksonXmlElementWrapper JacksonXmlProperty JacksonXmlText';
const ofClass =
  'JsonAutoDetect JsonFormat JsonIgnoreProperties JsonIgnoreType JsonPropertyOrder JsonRootName JsonSubTypes JsonTypeInfo JsonTypeName JsonView JsonNaming';
const jacksonCopies = {
  getter: ofAccessors.split(' '),
  setter: `${ofAccessors} JacksonInject JsonAlias JsonSetter JsonDeserialize`.split(' '),
  builderClass: ofClass.split(' '),
};
/**
 * The nullness annotations of some twenty libraries, and the Checker Framework's qualifiers, but not Bean Validation's.
 */
const nullness =
  /^(?!.*\.validation\.)(?:.*\.(?:(?:Recently)?(?:No[nt][Nn]ull|Nullable)(?:Decl|Type)?|CheckForNull)|org\.checkerframework\..*\.qual\..*)$/;

function isJackson(type: string, names: readonly string[]): boolean {
  return jacksonPackage.test(type) && names.includes(lastNameOf(type));
}

function fieldsIn(model: ClassModel, declarations: Declarations): SpreadDeclaration[] {
  const built = builtBy(model, declarations);
  const owner = built ?? model;
  const candidates = built ? builderParts(model, built) : accessorParts(model);
  const parts = candidates.filter(({ member }) => isAnnotated(model, member, generated));
  const evidence = new Evidence(parts, owner, model);
  return [...groupBy(parts, ({ field }) => field)].map(([whole, ofField]) => ({
    owner,
    whole,
    parts: ofField.map((part) => ({ ...part, carries: (type) => evidence.carries(part, type) })),
  }));
}

class Evidence {
  constructor(
    private readonly parts: readonly FieldPart[],
    private readonly ofFields: ClassModel,
    private readonly ofParts: ClassModel,
  ) {}

  carries(part: FieldPart, type: string): boolean {
    const isType = (other: string): boolean => other === type;
    if (annotationsAt(this.ofParts, part).some((each) => isType(each.type)))
      return this.wasCopied(part, isType) ?? false;
    return this.wasCopied(part, isType) ?? this.onOtherFields(part, isType) ?? this.byDefault(part, type);
  }

  private byDefault(part: FieldPart, type: string): boolean {
    const { role } = part;
    if (type === 'java.lang.Deprecated') return role !== 'parameter';
    if (nullness.test(type)) return role === 'getter' || role === 'parameter';
    if (role === 'builder') return isJackson(type, jacksonCopies.setter);
    if (role !== 'getter' && role !== 'setter') return false;
    // Versions 1.18.16 to 1.18.38 copy Jackson's annotations to accessors, and later ones only if they are told to.
    const isListed = (other: string): boolean => isJackson(other, jacksonCopies[role]);
    return isListed(type) && (this.onOtherFields(part, isListed) ?? false);
  }

  private onOtherFields({ role }: FieldPart, isWanted: (type: string) => boolean): boolean | undefined {
    return this.parts
      .filter((other) => other.role === role)
      .map((other) => this.wasCopied(other, isWanted))
      .find((answer) => answer !== undefined);
  }

  /** Whether the part has a copy of the field's annotation. Undefined if the field has no such annotation. */
  private wasCopied(part: FieldPart, isWanted: (type: string) => boolean): boolean | undefined {
    const original = annotationsAt(this.ofFields, { member: part.field }).find(({ type }) => isWanted(type));
    return original && annotationsAt(this.ofParts, part).some((each) => sameAnnotation(each, original));
  }
}

/** `member` may belong to another model of the same class, so it is looked up by name and descriptor. */
function annotationsAt(model: ClassModel, { member, parameter }: Part): Annotation[] {
  const same = counterpartOf(member, model);
  const stored = (same && model.annotations.get(same)) ?? [];
  return stored.filter((each) => each.parameter === parameter).map(({ annotation }) => annotation);
}

/** `@Jacksonized` copies Jackson's annotations of the class to its builder. */
function jacksonizedBuilder(model: ClassModel, declarations: Declarations): CopiedMember[] {
  const isJacksonized = declarationAnnotations(model).some(({ type }) => isJackson(type, ['JsonPOJOBuilder']));
  const owner = isJacksonized && isAnnotated(model, undefined, generated) && builtBy(model, declarations);
  if (!owner) return [];
  const carries = (_: Site, type: string): boolean => isJackson(type, jacksonCopies.builderClass);
  return [{ member: undefined, original: () => ({ owner, member: undefined, carries }) }];
}

/** Dependency injection annotations, which `lombok.config` is often told to copy to constructors. */
const injection = /^(?:org\.springframework\..*\.(?:Qualifier|Value|Lazy)|(?:javax|jakarta)\.inject\.Named)$/;

/** Without `@lombok.Generated`, a member with the field's annotation may be Lombok's or the author's. */
export function unmarkedLombokCopies({ site, old }: Outcome, declarations: Declarations): Doubt[] {
  const { owner, member: field } = site;
  if (field?.kind !== 'field' || !old || site.position || owner.superName === 'java.lang.Record') return [];
  const hasMethod = (name: string): boolean => membersNamed(owner, name).some(({ kind }) => kind === 'method');
  const isReadFromCopies = isJackson(old.type, jacksonCopies.setter) || injection.test(old.type);
  // `@Deprecated` is often written by hand on both a field and its getter, and a stale copy does no harm.
  if (!isReadFromCopies && (old.type === 'java.lang.Deprecated' || !(hasMethod('canEqual') || hasMethod('builder'))))
    return [];
  const names = nestedClassesOf(owner).filter((name) => name.endsWith('Builder'));
  const builders = names.flatMap((name) => declarations.inputClassNamed(name) ?? []);
  return [owner, ...builders].flatMap((holder) =>
    (holder === owner ? accessorParts(owner) : builderParts(holder, owner))
      .filter((part) => part.field === field && !isAnnotated(holder, part.member, generated))
      .filter((part) => annotationsAt(holder, part).some((each) => sameAnnotation(each, old)))
      .map(({ member, parameter }) =>
        likelyCopy({ owner: holder, member, parameter }, "Lombok copies a field's annotations there"),
      ),
  );
}
