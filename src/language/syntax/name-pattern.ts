import { entryNameOf, lastNameOf, packageOf } from '../../model/class-model.js';
import { fail } from '../../model/diagnostic.js';
import { describeCount, limits } from '../../model/limits.js';
import { translateEscapes } from './tokens.js';

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/**
 * A name with wildcards. `*` matches within one part of the name, and `**` also across dots. A dot also matches the `$`
 * before a nested class, so `a.Outer.Inner` matches `a.Outer$Inner`.
 */
export class NamePattern {
  readonly isWildcard: boolean;
  /** The name with its escapes translated. */
  readonly text: string;
  private readonly expressions: Partial<Record<'name' | 'nameOrNested' | 'path' | 'pathOrNested', RegExp>> = {};

  constructor(private readonly written: string) {
    if (written.length > limits.patternCharacters) {
      const message = `a name is longer than the limit of ${describeCount(limits.patternCharacters)} characters`;
      fail('limit-exceeded', message);
    }
    this.isWildcard = written.includes('*');
    this.text = translateEscapes(written);
  }

  /** Whether `text` is the only name that matches. A dot would also match a `$`. */
  get matchesOneName(): boolean {
    return !this.isWildcard && !this.text.includes('.');
  }

  /** `orNested` also accepts the classes inside those that match. */
  matches(name: string, orNested = false): boolean {
    if (!this.isWildcard && (name === this.text || !name.includes('$'))) return name === this.text;
    return (this.expressions[orNested ? 'nameOrNested' : 'name'] ??= new RegExp(
      `^${this.expression(orNested)}$`,
      's',
    )).test(name);
  }

  /** The regular expression for a whole name. Java reads it as JavaScript does. */
  expression(orNested = false): string {
    return `${this.body('.')}${orNested ? '(?:\\$.*)?' : ''}`;
  }

  /**
   * Whether the class file at this path could match. Any folders may precede the package, such as `BOOT-INF/classes`.
   * The name can also be that of a Scala object, whose class has a `$` at its end.
   */
  matchesPath(path: string, orNested = false): boolean {
    // A shortcut for exact names, so that a thousand rules need not compile a regular expression each.
    if (!this.isWildcard && `/${path}`.endsWith(`/${entryNameOf(this.text)}`)) return true;
    return (this.expressions[orNested ? 'pathOrNested' : 'path'] ??= new RegExp(
      `(?:^|/)${this.body('/')}${orNested ? '(?:\\$[^/]*)?' : '\\$?'}\\.class$`,
      's',
    )).test(path);
  }

  /** The last part that has no wildcard, such as `acme` in `com.acme.*`. Every matching name has this part. */
  get keyword(): string | undefined {
    return this.written.split(/[.$]/).findLast((word) => word !== '' && !/[*\\]/.test(word));
  }

  private body(separator: '.' | '/'): string {
    const translate = (part: string): string => {
      if (part === '**.') return `(?:.*[${separator}$])?`;
      if (part.startsWith('**')) return '.*';
      if (part === '*') return `[^${separator}]*`;
      return part === '.' ? `[${separator}$]` : escapeRegExp(translateEscapes(part));
    };
    const parts = this.written.split(/(^\*\*\.|(?<=\.)\*\*\.|\*+|\.)/);
    return parts.map(translate).join('');
  }
}

/** Whether `written` is the class's full name, with `$` or dots before nested classes. */
export function isFullName(written: string, className: string): boolean {
  return written === className || (written.length === className.length && dotted(written) === dotted(className));
}

/** Whether `written` names the class without its package: `Foo`, `Outer.Inner` or `Inner`. */
export function isShortName(written: string, className: string): boolean {
  if (lastNameOf(written) !== lastNameOf(className)) return false;
  const packageLength = packageOf(className).length;
  return `.${dotted(className.slice(packageLength && packageLength + 1))}`.endsWith(`.${dotted(written)}`);
}

function dotted(name: string): string {
  return name.replaceAll('$', '.');
}

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
