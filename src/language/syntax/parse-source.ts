// Java source that declares annotation types (JLS 7.3, 9.6).
import { lazyRegExp } from '../../model/collections.js';
import { limits } from '../../model/limits.js';
import type { AnnotationSyntax, Expression, NameSyntax } from './expression.js';
import { ValueParser } from './parse-annotation.js';
import { failAt, type SourceText } from './source-text.js';
import { Tokens, type Token } from './tokens.js';
import type { Variables } from './variables.js';

export interface CompilationUnit {
  readonly packageName: string;
  readonly imports: readonly Import[];
  readonly types: readonly TypeDeclaration[];
}

export interface Import extends NameSyntax {
  readonly isStatic: boolean;
  /** Whether it ends in `.*`, which is not part of `name`. */
  readonly onDemand: boolean;
}

export interface Declaration extends NameSyntax {
  readonly annotations: readonly AnnotationSyntax[];
}

export interface TypeDeclaration extends Declaration {
  readonly isPublic: boolean;
  readonly elements: readonly ElementDeclaration[];
  readonly constants: readonly ConstantDeclaration[];
  readonly nested: readonly TypeDeclaration[];
}

export interface ElementDeclaration extends Declaration {
  readonly type: TypeSyntax;
  readonly defaultValue: Expression | undefined;
}

export interface ConstantDeclaration extends Declaration {
  readonly type: TypeSyntax;
  readonly value: Expression;
}

export interface TypeSyntax extends NameSyntax {
  readonly arguments: readonly TypeArgumentSyntax[];
  readonly dimensions: number;
}

interface TypeArgumentSyntax {
  /** `any` is a bare `?`. */
  readonly relation: 'exact' | 'extends' | 'super' | 'any';
  readonly type: TypeSyntax | undefined;
}

const modifiers =
  'public protected private abstract static final strictfp native synchronized transient volatile default sealed';
const keywords = new Set(
  `${modifiers.replace(' sealed', '')} _ assert boolean break byte case catch char class const continue do double else enum
  extends false finally float for goto if implements import instanceof int interface long new null package return short
  super switch this throw throws true try void while`.split(/\s+/),
);
const reservedTypeNames = ['permits', 'record', 'sealed', 'var', 'yield'];

const identifier = lazyRegExp(String.raw`^[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}]*$`, 'u');

export function isIdentifier(text: string): boolean {
  return identifier().test(text) && !keywords.has(text);
}

export function parseSource(source: SourceText, variables?: Variables): CompilationUnit {
  return new SourceParser(new Tokens(source, variables)).unit();
}

/** An import as a rules file lists it: `a.B`, `a.*` or `static a.B.C`. */
export function parseImport(source: SourceText): Import {
  const tokens = new Tokens(source);
  const parsed = new SourceParser(tokens).importedName();
  tokens.expectEnd();
  return parsed;
}

interface Modifiers {
  readonly annotations: readonly AnnotationSyntax[];
  readonly words: readonly Token[];
}

class SourceParser {
  constructor(private readonly tokens: Tokens) {}

  unit(): CompilationUnit {
    const { tokens } = this;
    const segments = [];
    if (tokens.take('package')) {
      do segments.push(this.identifier('a package name').name);
      while (tokens.take('.'));
      tokens.expect(';');
    }
    const imports = [];
    while (tokens.take('import')) {
      if (tokens.is('module') && tokens.peek().kind === 'name') this.unsupported('module imports');
      imports.push(this.importedName());
      tokens.expect(';');
    }
    const types = [];
    while (tokens.current.kind !== 'end') {
      if (!tokens.take(';')) types.push(this.type(this.modifiers(), 0));
    }
    if (types.length === 0) tokens.unexpected('`@interface`');
    return { packageName: segments.join('.'), imports, types };
  }

  importedName(): Import {
    const { tokens } = this;
    const isStatic = tokens.take('static');
    const imported = tokens.qualifiedName('a name to import');
    const onDemand = tokens.take('.');
    if (onDemand) tokens.expect('*', 'a name or `*`');
    return { ...imported, isStatic, onDemand };
  }

  private modifiers(): Modifiers {
    const { tokens } = this;
    const [annotations, words]: [AnnotationSyntax[], Token[]] = [[], []];
    for (;;) {
      if (tokens.is('@') && !tokens.is('interface', tokens.peek()))
        annotations.push(new ValueParser(tokens).annotation());
      else if (!modifiers.split(' ').some((modifier) => tokens.is(modifier))) return { annotations, words };
      else if (words.some(({ text }) => text === tokens.current.text))
        failAt(tokens.current, 'syntax', 'this modifier is repeated');
      else words.push(tokens.next());
    }
  }

  private allow({ words }: Modifiers, allowed: string, what: string): void {
    const wrong = words.find(({ text }) => !allowed.split(' ').includes(text));
    if (wrong) failAt(wrong, 'bad-declaration', `${what} cannot be \`${wrong.text}\``);
  }

  private startsType(): boolean {
    const { tokens } = this;
    if (tokens.is('record')) return tokens.peek().kind === 'name';
    return ['@', 'class', 'interface', 'enum'].some((word) => tokens.is(word));
  }

  private type(modifiers: Modifiers, depth: number): TypeDeclaration {
    const { tokens } = this;
    this.checkDepth(depth);
    if (tokens.is('package') && modifiers.annotations.length) this.unsupported('annotations on the package');
    if (this.startsType() && !tokens.is('@'))
      this.unsupported(`\`${tokens.current.text}\` declarations, only \`@interface\``);
    tokens.expect('@', '`@interface`');
    tokens.expect('interface');
    this.allow(modifiers, `public abstract strictfp${depth ? ' static' : ''}`, 'an annotation type');
    const name = this.identifier('the name of the annotation type');
    if (reservedTypeNames.includes(name.name))
      failAt(name.span, 'bad-declaration', `a type cannot be named \`${name.name}\``);
    if (tokens.is('<')) failAt(tokens.current, 'bad-declaration', 'an annotation type cannot be generic');
    if (tokens.is('extends'))
      failAt(tokens.current, 'bad-declaration', 'an annotation type cannot extend another type');
    tokens.expect('{');
    const elements: ElementDeclaration[] = [];
    const constants: ConstantDeclaration[] = [];
    const nested: TypeDeclaration[] = [];
    while (!tokens.take('}')) {
      if (tokens.take(';')) continue;
      const memberModifiers = this.modifiers();
      if (this.startsType()) {
        nested.push(this.type(memberModifiers, depth + 1));
        continue;
      }
      if (tokens.is('<')) failAt(tokens.current, 'bad-declaration', 'an element cannot be generic');
      const type = this.typeSyntax(0);
      if (tokens.is('(', tokens.peek())) elements.push(this.element(memberModifiers, type));
      else {
        do constants.push(this.constant(memberModifiers, type));
        while (tokens.take(','));
      }
      tokens.expect(';');
    }
    const isPublic = depth > 0 || modifiers.words.some(({ text }) => text === 'public');
    return { ...name, annotations: modifiers.annotations, isPublic, elements, constants, nested };
  }

  private element(modifiers: Modifiers, type: TypeSyntax): ElementDeclaration {
    const { tokens } = this;
    this.allow(modifiers, 'public abstract', 'an element');
    const name = this.identifier('the name of an element');
    tokens.expect('(');
    if (!tokens.take(')')) failAt(tokens.current, 'bad-declaration', 'an element cannot have parameters');
    const dimensions = type.dimensions + this.dimensions();
    if (tokens.is('throws')) failAt(tokens.current, 'bad-declaration', 'an element cannot have a `throws` clause');
    if (tokens.is('{')) failAt(tokens.current, 'bad-declaration', 'an element cannot have a body');
    const defaultValue = tokens.take('default') ? new ValueParser(tokens).value() : undefined;
    return { ...name, annotations: modifiers.annotations, type: { ...type, dimensions }, defaultValue };
  }

  private constant(modifiers: Modifiers, type: TypeSyntax): ConstantDeclaration {
    const { tokens } = this;
    this.allow(modifiers, 'public static final', 'a constant');
    const name = this.identifier('the name of an element');
    const dimensions = type.dimensions + this.dimensions();
    tokens.expect('=', '`()` after an element, or `=` after a constant');
    if (tokens.is('new')) this.unsupported('fields that need code to initialise them');
    const value = new ValueParser(tokens).value();
    return { ...name, annotations: modifiers.annotations, type: { ...type, dimensions }, value };
  }

  private typeSyntax(depth: number): TypeSyntax {
    const { tokens } = this;
    this.checkDepth(depth);
    const name = tokens.qualifiedName('a type');
    const typeArguments = [];
    if (tokens.take('<')) {
      do typeArguments.push(this.typeArgument(depth + 1));
      while (tokens.take(','));
      // In `List<List<T>>`, the token `>>` closes two lists of type arguments. Each takes one `>` of it.
      if (tokens.current.kind !== 'symbol' || !tokens.current.text.startsWith('>')) tokens.unexpected('`,` or `>`');
      tokens.skipTo(tokens.current.start + 1);
      if (tokens.is('.')) this.unsupported('inner types of generic types');
    }
    return { ...name, arguments: typeArguments, dimensions: this.dimensions() };
  }

  private typeArgument(depth: number): TypeArgumentSyntax {
    const { tokens } = this;
    this.refuseTypeAnnotation();
    if (!tokens.take('?')) return { relation: 'exact', type: this.typeSyntax(depth) };
    const relation = tokens.take('extends') ? 'extends' : tokens.take('super') ? 'super' : 'any';
    this.refuseTypeAnnotation();
    return { relation, type: relation === 'any' ? undefined : this.typeSyntax(depth) };
  }

  private dimensions(): number {
    let dimensions = 0;
    this.refuseTypeAnnotation();
    for (; this.tokens.take('['); dimensions++) this.tokens.expect(']');
    return dimensions;
  }

  private identifier(wanted: string): NameSyntax {
    if (!isIdentifier(this.tokens.current.text)) this.tokens.unexpected(wanted);
    const span = this.tokens.name(wanted);
    return { name: span.text, span };
  }

  private refuseTypeAnnotation(): void {
    if (this.tokens.is('@')) this.unsupported('annotations inside a type; put them there with `add` afterwards');
  }

  private checkDepth(depth: number): void {
    if (depth > limits.valueNesting) {
      failAt(this.tokens.current, 'limit-exceeded', `this is nested deeper than the limit of ${limits.valueNesting}`);
    }
  }

  private unsupported(what: string): never {
    return failAt(this.tokens.current, 'unsupported', `generate does not support ${what}`);
  }
}
