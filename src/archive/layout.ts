// Where each kind of input keeps its classes.
import type { Container, Located } from './container.js';
import type { Patch } from './patch.js';

/** A folder inside a container that a class loader starts from; `prefix` is empty or ends with a slash. */
export interface ClassRoot {
  readonly container: Container;
  readonly prefix: string;
}

const versionFolder = /(?:^|(?<=\/))META-INF\/versions\/(\d+)\//;

/** The Java version that an entry of a multi-release JAR is for, or 0. */
export function releaseOf(entryName: string): number {
  return Number(versionFolder.exec(entryName)?.[1] ?? 0);
}

export function withoutRelease(entryName: string): string {
  return entryName.replace(versionFolder, '');
}

/** The folder that a Spring Boot JAR, a WAR or a JMOD has for its own classes. */
export function layoutPrefix(container: Container): string | undefined {
  if (container.label.endsWith('.jmod')) return 'classes/';
  const top = ['BOOT-INF/', 'WEB-INF/'].find((folder) => container.entries.some(({ name }) => name.startsWith(folder)));
  return top && `${top}classes/`;
}

/** The root that a class was found under, or undefined if its path does not end with its name. */
export function rootOf({ container, entry }: Located, classPath: string): ClassRoot | undefined {
  const name = withoutRelease(entry.name);
  return `/${name}`.endsWith(`/${classPath}`) ? { container, prefix: name.slice(0, -classPath.length) } : undefined;
}

/** Spring Boot extracts an entry into the first layer that lists it or a folder above it, and fails on any other. */
export function listInLayers(container: Container, name: string, patch: Patch): void {
  const entry = container.find('BOOT-INF/layers.idx') ?? container.find('WEB-INF/layers.idx');
  if (!entry) return;
  const index = patch.read({ container, entry }).toString();
  const lines = index.split(/(?<=\n)/);
  const listed = lines.map((line) => /^ {2}- "(.*)"/.exec(line)?.[1]);
  if (listed.some((path) => path === name || (path?.endsWith('/') && name.startsWith(path)))) return;
  const sharedLength = (path = ''): number => path.split('').findIndex((character, at) => character !== name[at]);
  const nearest = listed.reduce(
    (best, path, at) => (path && sharedLength(path) >= sharedLength(listed[best]) ? at : best),
    lines.length - 1,
  );
  const before = lines
    .slice(0, nearest + 1)
    .join('')
    .replace(/(?<!\n)$/, '\n');
  patch.replace({ container, entry }, Buffer.from(`${before}  - "${name}"\n${lines.slice(nearest + 1).join('')}`));
}
