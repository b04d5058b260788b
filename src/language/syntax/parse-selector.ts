import type { Address } from '../../model/nested-annotation.js';
import { suggest } from '../../model/suggest.js';
import { StepKind, typeTargets, type PathStep, type TypePosition, type TypeTarget } from '../../model/type-position.js';
import { NamePattern } from './name-pattern.js';
import { adviceForPasted } from './pasted-selectors.js';
import { failAt, wholeOf, type SourceText, type Span } from './source-text.js';
import { translateEscapes } from './tokens.js';

export interface Selector {
  readonly classes: NamePattern;
  readonly member?: NamePattern | undefined;
  /** Type names as written, where `*` is any one parameter and `..` any number. */
  readonly parameterTypes?: readonly string[] | undefined;
  /** Which parameter: its index as counted in the source, its name, or `*` for all. */
  readonly parameter?: number | string | undefined;
  /** `:field` leaves out the methods of that name. */
  readonly fieldsOnly?: boolean | undefined;
  /** `:property` means a Kotlin property itself, and not its field or accessors. */
  readonly propertiesOnly?: boolean | undefined;
  readonly position?: TypePosition | undefined;
  /** Selects an annotation that is nested in another. The outer annotation's type is a name as written. */
  readonly address?: Address | undefined;
  readonly span: Span;
}

export const stepNames = new Map<number, string>([
  [StepKind.element, 'element'],
  [StepKind.inner, 'inner'],
  [StepKind.wildcardBound, 'bound'],
]);

const name = /(?:[^\s#()[\]<>:,;/\\@"'“”‘’]|\\u[0-9a-fA-F]{4})+/y;

const classFile = /[^\s#():@\\]+\.class(?=$|[\s#:@])/y;
/** What comes before the package in the path of a class, as `inspect` prints it. */
const classRoot = /^(?:.*!\/|\.?\/)?(?:(?:BOOT|WEB)-INF\/classes\/|META-INF\/versions\/\d+\/)*/;

export function parseSelector(source: SourceText): Selector {
  return new SelectorParser(source).selector();
}

class SelectorParser {
  private offset = 0;

  constructor(private readonly source: SourceText) {}

  selector(): Selector {
    const span = wholeOf(this.source);
    const { classes, memberName } = this.names();
    if (classes.split('.').includes('')) failAt(span, 'syntax', 'a class name has a word on each side of every dot');
    let selector: Selector = { classes: new NamePattern(classes), span };
    if (memberName !== undefined) {
      const member = new NamePattern(memberName);
      const isReference = this.source.text.includes('::');
      const parameterTypes = this.take(/\(/y) ? this.parameterTypes() : isReference ? ['..'] : undefined;
      const parameter = this.take(/\[/y) ? this.parameter() : undefined;
      const suffix = !parameterTypes && parameter === undefined && this.take(/:(?:field|property)\b/y);
      const [fieldsOnly, propertiesOnly] = [suffix === ':field', suffix === ':property'];
      selector = { ...selector, member, parameterTypes, parameter, fieldsOnly, propertiesOnly };
    }
    if (this.take(/:/y)) selector = { ...selector, position: this.position(selector) };
    if (this.take(/@/y)) selector = { ...selector, address: this.address() };
    return this.take(/$/y) === undefined ? this.unexpected('the end of the selector') : selector;
  }

  /** Besides `Foo#bar`, takes what people paste: `com/acme/Foo.class`, `Foo::bar` and `Foo.bar()`. */
  private names(): { classes: string; memberName?: string } {
    const advice = adviceForPasted(this.source.text.trim());
    if (advice) failAt(wholeOf(this.source), 'syntax', `this is not a selector; write ${advice}`);
    const file = this.take(classFile);
    const path = file?.replace(classRoot, '').replace(/\.class$/, '');
    const classes = path?.replaceAll('/', '.') ?? this.expect(name, 'a class name or pattern');
    const memberName = (): string => this.take(/<(?:cl)?init>/y) ?? this.expect(name, 'the name of a member');
    if (this.take(/#/y)) return { classes, memberName: memberName() };
    if (this.take(/::/y)) return { classes, memberName: memberName().replace(/^new$/, '<init>') };

    const rest = this.source.text.slice(this.offset).trim();
    if (rest.startsWith('/')) {
      const dotted = classes + rest.replace(/^[^#:@(]*/, (path) => path.replaceAll('/', '.'));
      this.unexpected(`the end of the selector (a class name is written with dots: ${dotted})`);
    }
    if (classes.endsWith('.') && rest.startsWith('<'))
      return { classes: classes.slice(0, -1), memberName: memberName() };
    if (!rest.startsWith('(')) return { classes };
    // `a.Foo()` could be a constructor or a method named `Foo`, so only a name without a capital is taken as a method.
    const [, owner, method] = /^(.*[^.])\.([^.\p{Lu}][^.]*)$/u.exec(classes) ?? [];
    if (owner && method) return { classes: owner, memberName: method };
    const forms = `\`#\` goes before a method, as in Foo#run(), and a constructor is ${classes}#<init>${rest}`;
    return this.unexpected(`the end of the selector (${forms})`);
  }

  private address(): Address {
    const type = translateEscapes(this.expect(name, 'the type of an annotation'));
    this.expect(/\//y, '`/` and an element, as in @JoinTable/joinColumns/0');
    const steps = [];
    do steps.push(translateEscapes(this.expect(name, 'the name of an element, or the number of an item')));
    while (this.take(/\//y));
    return { type, steps };
  }

  private parameterTypes(): string[] {
    const types: string[] = [];
    if (this.take(/\)/y)) return types;
    do {
      let type = translateEscapes(this.expect(name, 'a parameter type, `*` or `..`'));
      for (let depth = this.take(/</y) ? 1 : 0; depth > 0;) {
        depth += this.expect(/[^<>]*[<>]/y, '`>`').endsWith('<') ? 1 : -1;
      }
      if (type.endsWith('...')) type = `${type.slice(0, -3)}[]`;
      while (this.take(/\[\s*\]|\.\.\./y)) type += '[]';
      // Skips a parameter's name, so that `run(String id)` can be pasted from the output of `inspect`.
      this.take(name);
      types.push(type);
    } while (this.take(/,/y));
    this.expect(/\)/y, '`,` or `)`');
    return types;
  }

  private parameter(): number | string {
    const written = this.expect(name, 'the number or name of a parameter, or `*`');
    this.expect(/\]/y, '`]`');
    return /^-?\d+$/.test(written) ? Number(written) : translateEscapes(written);
  }

  private position({ parameter }: Selector): TypePosition {
    const start = this.offset;
    const target = this.expect(/[a-z-]+/y, 'a type position, such as `type` or `return`');
    const failHere = (message: string): never =>
      failAt({ source: this.source, start, end: this.offset }, 'syntax', message);
    if (!Object.hasOwn(typeTargets, target)) {
      failHere(`there is no type position \`${target}\`${suggest(target, Object.keys(typeTargets), 'positions')}`);
    }
    if (parameter !== undefined && target !== 'type') failHere('the only position in a parameter is `type`');
    const numbers = (this.take(/\([\d\s,]*\)/y)?.match(/\d+/g) ?? []).map(Number);
    const widths = typeTargets[target as TypeTarget];
    if (widths === 'ranges' ? numbers.length % 3 !== 0 : numbers.length !== widths.length) {
      failHere(`\`${target}\` takes ${widths === 'ranges' ? 'triples of' : widths.length} numbers in parentheses`);
    }
    const path = [];
    while (this.take(/\//y)) path.push(this.step());
    return { target: target as TypeTarget, numbers, path };
  }

  private step(): PathStep {
    const wanted = "a type argument's number, `element`, `inner` or `bound`";
    const written = this.expect(/element|inner|bound|\d+(?:\.\d+)?/y, wanted);
    const [named] = [...stepNames].find(([, stepName]) => stepName === written) ?? [];
    if (named !== undefined) return { kind: named, index: 0 };
    const [first = 0, second] = written.split('.').map(Number);
    return second === undefined ? { kind: StepKind.argument, index: first } : { kind: first, index: second };
  }

  private take(pattern: RegExp): string | undefined {
    const { text } = this.source;
    while (/\s/.test(text.charAt(this.offset))) this.offset++;
    pattern.lastIndex = this.offset;
    const taken = pattern.exec(text)?.[0];
    this.offset += taken?.length ?? 0;
    return taken;
  }

  private expect(pattern: RegExp, wanted: string): string {
    return this.take(pattern) ?? this.unexpected(wanted);
  }

  private unexpected(wanted: string): never {
    const { source, offset } = this;
    const character = source.text.charAt(offset);
    const shown = /[“”‘’]/.test(character) ? `the curly quote ${character}` : `\`${character}\``;
    const found = character ? `found ${shown}` : 'the text ends';
    return failAt({ source, start: offset, end: offset + 1 }, 'syntax', `expected ${wanted}, but ${found}`);
  }
}
