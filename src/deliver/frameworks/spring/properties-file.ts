// A Java properties file that is changed line by line, so that all other lines keep their bytes.
import { unicodeEscapes } from '../../../language/syntax/string-literal.js';
import type { Located } from '../../../storage/archive/archive.js';
import { parseProperties, type PropertiesLine } from '../../../storage/files/properties.js';
import type { Artifact } from '../artifact.js';
import type { Update } from '../framework.js';
import { lineUpdate } from '../indexed-classes.js';

export class PropertiesFile {
  readonly stored: ReadonlyMap<string, string>;
  private readonly text: string;
  private readonly lines: readonly PropertiesLine[];
  private readonly changes = new Map<string, string | undefined>();
  private readonly classNames = new Set<string>();

  constructor(
    artifact: Artifact,
    private readonly file: Located,
  ) {
    // Spring reads these files with `Properties.load(InputStream)`, which takes them as ISO 8859-1.
    this.text = artifact.read(file).toString('latin1');
    this.lines = [...parseProperties(this.text)];
    this.stored = new Map(this.lines.flatMap(({ key, value = '' }) => (key === undefined ? [] : [[key, value]])));
  }

  /** Records a change that the edit of a class calls for. An undefined `value` deletes the key. */
  set(className: string, key: string, value: string | undefined): void {
    if (this.stored.get(key) === value) return;
    this.changes.set(key, value);
    this.classNames.add(className);
  }

  verdicts(advice: string): Update[] {
    const linesIn = (values: ReadonlyMap<string, string | undefined>): string[] =>
      [...this.changes.keys()].flatMap((key) => {
        const value = values.get(key);
        return value === undefined ? [] : printProperty(key, value);
      });
    const [added, removed] = [linesIn(this.changes), linesIn(this.stored)];
    return lineUpdate(this.file, { classNames: [...this.classNames], content: this.content(), added, removed }, advice);
  }

  /** A new key is inserted before the first key that sorts after it, so a sorted file stays sorted. */
  private content(): Buffer {
    const lineBreak = this.text.includes('\r\n') ? '\r\n' : '\n';
    const lines = this.lines.filter(({ key }) => key === undefined || !this.changes.has(key));
    for (const [key, value] of this.changes) {
      if (value === undefined) continue;
      const next = lines.findIndex((line) => line.key !== undefined && line.key > key);
      lines.splice(next < 0 ? lines.length : next, 0, { key, text: printProperty(key, value) + lineBreak });
    }
    return Buffer.from(lines.map(({ text }) => (/[\r\n]$/.test(text) ? text : text + lineBreak)).join(''), 'latin1');
  }
}

function printProperty(key: string, value: string): string {
  return `${key.replace(/[^!-~]|[\\=:#!]/g, unicodeEscapes)}=${value.replace(/[^!-~]|\\/g, unicodeEscapes)}`;
}

export function commaSeparated(value: string | undefined): string[] {
  return (value ?? '').split(',').flatMap((item) => item.trim() || []);
}
