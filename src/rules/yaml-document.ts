// A YAML or JSON file as data, with the way back from each part of the data to its place in the file.
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type Document,
  type Node,
  type YAMLError,
} from 'yaml';
import { fault, type Fault, type TextLocation } from '../model/diagnostic.js';
import type { KeyPath } from '../resolve/rule-reader.js';
import { locate, type SourceText } from '../syntax/source-text.js';

export class YamlDocument {
  readonly faults: Fault[] = [];
  /** Undefined where the syntax is too broken to go on from. */
  readonly data: { value: unknown } | undefined;
  private readonly document: Document;

  constructor(private readonly source: SourceText) {
    this.document = parseDocument(source.text, { merge: true, prettyErrors: false, logLevel: 'silent' });
    const errors = [
      ...this.document.errors,
      ...this.document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
    ];
    const lines = new Set<number>();
    for (const error of errors) {
      const found = this.faultAt(error.pos[0], this.adviceFor(error));
      // What else the parser finds on a line follows from the first.
      if (!lines.has(found.location?.line ?? 0)) this.faults.push(found);
      lines.add(found.location?.line ?? 0);
    }
    const isReadable = this.findMisquoted() && errors.every(({ code }) => code === 'BAD_SCALAR_START');
    try {
      this.data = isReadable ? { value: this.document.toJS() as unknown } : undefined;
    } catch (error) {
      this.faults.push(this.faultAt(0, (error as Error).message));
    }
  }

  locationOf(path: KeyPath, at: 'key' | 'value'): TextLocation {
    const { key, value } = this.find(path);
    const isEmpty = value?.range?.[0] === value?.range?.[1];
    const [start = 0, end = 0] = (at === 'key' || isEmpty ? (key ?? value) : value)?.range ?? [];
    return locate({ source: this.source, start, end });
  }

  /** The text of a scalar, able to point into the file through quotes, escapes and folded lines. */
  textAt(path: KeyPath, text: string): SourceText {
    const offsetOf = (offset: number): number => {
      const { value } = this.find(path);
      const [start = 0, end = 0] = value?.range ?? [];
      const raw = this.source.text;
      const type = isScalar(value) ? value.type : undefined;
      let at = type?.startsWith('BLOCK') ? raw.indexOf('\n', start) + 1 : type?.startsWith('QUOTE') ? start + 1 : start;
      for (let index = 0; at < end; index++) {
        const character = text.charAt(index);
        while (/\S/.test(character) && /\s/.test(raw.charAt(at))) at++;
        if (index >= offset) break;
        if (type === 'QUOTE_DOUBLE' && raw[at] === '\\') at += { x: 4, u: 6 }[raw.charAt(at + 1)] ?? 2;
        else if (type === 'QUOTE_SINGLE' && character === "'") at += 2;
        else if (/\S/.test(character) || /\s/.test(raw.charAt(at))) at++;
      }
      return at;
    };
    return { text, host: { source: this.source, offsetOf } };
  }

  /** The deepest nodes on the path that the document has. */
  private find(path: KeyPath): { key?: Node | undefined; value?: Node | undefined } {
    let found: { key?: unknown; value?: unknown } = { value: this.document.contents };
    for (const step of path) {
      const node = isAlias(found.value) ? found.value.resolve(this.document) : found.value;
      const item = isSeq(node) && typeof step === 'number' ? node.items[step] : undefined;
      const next = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : item && { value: item };
      if (!next) break;
      found = next;
    }
    const value = isAlias(found.value) ? found.value.resolve(this.document) : found.value;
    return { key: isNode(found.key) ? found.key : undefined, value: isNode(value) ? value : undefined };
  }

  private adviceFor({ code, message, pos: [start] }: YAMLError): string {
    const { lineText } = locate({ source: this.source, start, end: start });
    if (code === 'TAB_AS_INDENT' || /^[ -]*\t/.test(lineText))
      return 'this line is indented with a tab; YAML needs spaces';
    if (code === 'BAD_SCALAR_START' && this.source.text[start] === '@') {
      return 'YAML does not let a value begin with @; put it in single quotes, as in \'@Name("text")\'';
    }
    if (lineText.includes('\u00a0')) return 'this line has a no-break space (U+00A0); YAML needs plain spaces';
    if (/[“”‘’]/.test(lineText)) return `this line has curly quotes; use the straight ' and " (${message})`;
    if (code === 'BAD_DQ_ESCAPE') return `${message}; in single quotes, a backslash stays a backslash`;
    return code === 'MULTIPLE_DOCS' ? 'a rules file holds one document, but another begins here' : message;
  }

  /** Finds values that YAML reads as something else for want of quotes. Gives whether the data can still be read. */
  private findMisquoted(): boolean {
    let isReadable = true;
    const report = (node: Node, message: string): void =>
      void this.faults.push(this.faultAt(node.range?.[0] ?? 0, message));
    visit(this.document, {
      Alias: (_, node) => {
        if (node.resolve(this.document)) return;
        report(node, 'YAML reads a value that begins with * as an alias; put it in single quotes');
        isReadable = false;
      },
      Map: (_, node) => {
        if (!node.flow || !this.source.text.startsWith('{{', node.range?.[0])) return undefined;
        report(node, 'YAML reads a value that begins with {{ as a map; put it in single quotes');
        isReadable = false;
        return visit.SKIP;
      },
      Scalar: (_, node) => {
        if (node.type === 'PLAIN' && /^[“„‘]/.test(String(node.value)))
          report(node, `this begins with a curly quote; use the straight ' or "`);
      },
    });
    return isReadable;
  }

  private faultAt(start: number, message: string): Fault {
    return fault('bad-rules', message, { location: locate({ source: this.source, start, end: start + 1 }) });
  }
}
