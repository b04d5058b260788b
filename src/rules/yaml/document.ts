// A YAML or JSON file as data, with the location in the file of each part of the data.
import { isMap, isNode, isScalar, isSeq, visit, YAMLParseError, type Document, type Node } from 'yaml';
import type { KeyPath } from '../../language/resolve/rule-reader.js';
import { locate, type SourceText } from '../../language/syntax/source-text.js';
import { fault, type Fault, type TextLocation } from '../../model/diagnostic.js';
import { addFault } from '../fault-list.js';
import { adviceFor, errorsOf, spanAt } from './errors.js';
import { parseYaml } from './tree.js';

export class YamlDocument {
  readonly faults: Fault[] = [];
  /** Undefined if the syntax errors leave no data worth validating. */
  readonly data: { value: unknown } | undefined;
  private readonly document: Document;

  constructor(private readonly source: SourceText) {
    const [document, second] = parseYaml(source);
    this.document = document;
    const errors = errorsOf(document);
    if (second) {
      const [start] = second.range;
      const message = 'a rules file holds one document, but another begins here';
      errors.push(new YAMLParseError([start, start + 1], 'MULTIPLE_DOCS', message));
    }
    let lineEnd = -1;
    for (const error of errors.toSorted((a, b) => a.pos[0] - b.pos[0])) {
      const [start] = error.pos;
      // Only one error is reported for a line, because further errors on that line follow from the first.
      if (start <= lineEnd) continue;
      lineEnd = source.text.includes('\n', start) ? source.text.indexOf('\n', start) : Infinity;
      const first = errors.find(({ pos }) => pos[0] >= start && pos[0] <= lineEnd) ?? error;
      this.report(first.pos[0], adviceFor(first, source));
    }
    const isReadable = this.findMisquoted() && errors.every(({ code }) => code === 'BAD_SCALAR_START');
    try {
      this.data = isReadable ? { value: this.document.toJS() as unknown } : undefined;
    } catch (error) {
      this.faults.push(fault('bad-rules', (error as Error).message, { location: locate(spanAt(source, 0)) }));
    }
  }

  locationOf(path: KeyPath, at: 'key' | 'value'): TextLocation {
    const { key, value } = this.find(path);
    const isEmpty = value?.range?.[0] === value?.range?.[1];
    const [start = 0, end = 0] = (at === 'key' || isEmpty ? (key ?? value) : value)?.range ?? [];
    return locate({ source: this.source, start, end });
  }

  /** A scalar's text, with a mapping from its offsets to those in the file, across quotes, escapes and folded lines. */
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

  /** The key and value at the path. If the document has only the start of the path, those at the end of that start. */
  private find(path: KeyPath): { key?: Node | undefined; value?: Node | undefined } {
    let found: { key?: unknown; value?: unknown } = { value: this.document.contents };
    for (const step of path) {
      const node = found.value;
      const item = isSeq(node) && typeof step === 'number' ? node.items[step] : undefined;
      const next = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : item && { value: item };
      if (!next) break;
      found = next;
    }
    const { key, value } = found;
    return { key: isNode(key) ? key : undefined, value: isNode(value) ? value : undefined };
  }

  /** Reports values that YAML misreads because they lack quotes. Returns whether the data can still be read. */
  private findMisquoted(): boolean {
    let isReadable = true;
    visit(this.document, {
      Alias: (_, node) => {
        this.report(node, 'YAML reads a value that begins with * as an alias; put it in single quotes');
        isReadable = false;
      },
      Map: (_, node) => {
        if (!node.flow || !this.source.text.startsWith('{{', node.range?.[0])) return undefined;
        this.report(node, 'YAML reads a value that begins with {{ as a map; put it in single quotes');
        isReadable = false;
        return visit.SKIP;
      },
      Scalar: (_, node) => {
        if (node.type === 'PLAIN' && /^[“„‘]/.test(String(node.value)))
          this.report(node, `this begins with a curly quote; use the straight ' or "`);
      },
    });
    return isReadable;
  }

  private report(at: Node | number, message: string): void {
    addFault(this.faults, fault('bad-rules', message, { location: locate(spanAt(this.source, at)) }));
  }
}
