// Where each kind of input keeps its classes.
import { cached } from '../model/collections.js';
import type { Container, Located } from './container.js';
import type { Patch } from './patch.js';

/** A folder inside a container that a class loader starts from; `prefix` is empty or ends with a slash. */
export interface ClassRoot {
  readonly container: Container;
  readonly prefix: string;
}

const versionFolder = /(?:^|(?<=\/))META-INF\/versions\/(\d+)\//;

/** The folder of an entry, with its last slash; empty at the top. */
export function folderOf(entryName: string): string {
  return entryName.slice(0, entryName.lastIndexOf('/') + 1);
}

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

const applications = new WeakMap<Container, Container | undefined>();

/** The nested WAR or Boot JAR that a container is or is in. Each has a class loader of its own. */
export function applicationOf(container: Container): Container | undefined {
  const { parent } = container;
  return (
    parent &&
    cached(applications, container, () => (layoutPrefix(container) ? container : applicationOf(parent.container)))
  );
}

/** Whether classes in `from` can load those in `to`. The WARs of an EAR share what lies outside them all. */
export function canSee(from: Container, to: Container): boolean {
  const [own, other] = [applicationOf(from), applicationOf(to)];
  const around = own?.parent?.container;
  const isInEar =
    around !== undefined && (/\.ear\/?$/i.test(around.label) || !!around.find('META-INF/application.xml'));
  return own === other || (other === undefined && isInEar);
}

/** Where a class looks for others from. Equal vantages are the same object. */
export interface Vantage {
  readonly container: Container;
  readonly release: number;
}

const vantages = new WeakMap<Container, Map<number, Vantage>>();

export function vantageOf({ container, entry }: Pick<Located, 'container'> & Partial<Located>): Vantage {
  const release = entry ? releaseOf(entry.name) : 0;
  return cached(
    cached(vantages, container, () => new Map<number, Vantage>()),
    release,
    () => ({ container, release }),
  );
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
