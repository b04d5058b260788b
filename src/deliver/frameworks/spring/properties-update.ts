import type { Located } from '../../../storage/archive/archive.js';
import type { Update } from '../framework.js';
import { lineUpdate } from '../indexed-classes.js';
import { printProperty, readProperties, withProperties, type PropertyChanges } from './properties-file.js';

/** Collects the changes to one properties file that the edited classes call for. */
export class PropertiesUpdate {
  readonly stored: ReadonlyMap<string, string>;
  private readonly changes = new Map<string, string | undefined>();
  private readonly classNames = new Set<string>();

  constructor(
    private readonly file: Located,
    private readonly content: Buffer,
  ) {
    this.stored = readProperties(content);
  }

  /** An undefined `value` deletes the key. */
  set(className: string, key: string, value: string | undefined): void {
    if (this.stored.get(key) === value) return;
    this.changes.set(key, value);
    this.classNames.add(className);
  }

  verdicts(reader: string): Update[] {
    const linesIn = (values: PropertyChanges): string[] =>
      [...this.changes.keys()].flatMap((key) => {
        const value = values.get(key);
        return value === undefined ? [] : printProperty(key, value);
      });
    const [classNames, content] = [[...this.classNames], withProperties(this.content, this.changes)];
    const [added, removed] = [linesIn(this.changes), linesIn(this.stored)];
    return lineUpdate(this.file, { classNames, content, added, removed }, reader);
  }
}

export function commaSeparated(value: string | undefined): string[] {
  return (value ?? '')
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}
