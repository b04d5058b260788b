import { entryNameOf, lastNameOf, packageOf } from '../model/class-model.js';
import { translateEscapes } from './tokens.js';

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** A name in which `*` stops at a dot and `**` does not. A dot also stands for the `$` before a nested class. */
export class NamePattern {
  readonly isWildcard: boolean;
  /** The name with its escapes translated. */
  readonly text: string;
  private readonly expressions: Partial<Record<'name' | 'nameOrNested' | 'path' | 'pathOrNested', RegExp>> = {};

  constructor(private readonly written: string) {
    this.isWildcard = written.includes('*');
    this.text = translateEscapes(written);
  }

  /** `orNested` also accepts the classes inside those that match. */
  matches(name: string, orNested = false): boolean {
    if (!this.isWildcard && (name === this.text || !name.includes('$'))) return name === this.text;
    return (this.expressions[orNested ? 'nameOrNested' : 'name'] ??= new RegExp(
      `^${this.body('.')}${orNested ? '(?:\\$.*)?' : ''}$`,
      's',
    )).test(name);
  }

  /** Whether a class file with this path could match, under whichever folder its loader starts from. */
  matchesPath(path: string, orNested = false): boolean {
    // A thousand rules would each compile an expression to find the one path that plainly is theirs.
    if (!this.isWildcard && `/${path}`.endsWith(`/${entryNameOf(this.text)}`)) return true;
    return (this.expressions[orNested ? 'pathOrNested' : 'path'] ??= new RegExp(
      `(?:^|/)${this.body('/')}${orNested ? '(?:\\$[^/]*)?' : ''}\\.class$`,
      's',
    )).test(path);
  }

  /** The last whole word without a wildcard: every match has it between two separators. */
  get keyword(): string | undefined {
    return this.written.split(/[.$]/).findLast((word) => word !== '' && !/[*\\]/.test(word));
  }

  private body(separator: '.' | '/'): string {
    const wildcards: Record<string, string> = { '.': `[${separator}$]`, '*': `[^${separator}]*` };
    return this.written
      .split(/(^\*\*\.|(?<=\.)\*\*\.|\*+|\.)/)
      .map((part) =>
        part === '**.'
          ? `(?:.*[${separator}$])?`
          : part.startsWith('**')
            ? '.*'
            : Object.hasOwn(wildcards, part)
              ? wildcards[part]
              : escapeRegExp(translateEscapes(part)),
      )
      .join('');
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
