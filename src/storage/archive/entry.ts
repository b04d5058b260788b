/** A file or folder inside an archive. Its name has forward slashes, and a folder's ends with one. */
export interface Entry {
  readonly name: string;
  /** In a ZIP, its position among the entries. It tells apart two entries of one name. */
  readonly index?: number;
}

/** Where a ZIP has no `Foo.class`, the JVM loads the content of `Foo.class/`. An entry without content is a folder. */
export function isClassEntry(entry: Entry): boolean {
  return entry.name.endsWith('.class') || (entry.name.endsWith('.class/') && 'size' in entry && entry.size !== 0);
}
