// The parts of `module-info.class` that matter when a module gains a class or an annotation (JVMS 4.7.25, 4.7.26).
import { fail } from '../model/diagnostic.js';
import { ByteWriter } from './format/bytes.js';
import { PoolAppender } from './format/constant-pool.js';
import {
  findAttribute,
  newAttribute,
  readerOf,
  readStructure,
  writeStructure,
  type RawAttribute,
  type RawClass,
} from './format/structure.js';

export interface Requirement {
  readonly name: string;
  readonly isTransitive: boolean;
  readonly isStatic: boolean;
}

export interface ModuleDeclaration {
  readonly name: string;
  readonly requires: readonly Requirement[];
}

const RequiresFlag = { transitive: 0x0020, static: 0x0040 };

function moduleAttribute({ constant_pool, attributes }: RawClass): RawAttribute {
  return findAttribute(constant_pool, attributes, 'Module') ?? fail('damaged-class', 'it has no Module attribute');
}

export function readModule(moduleInfo: Buffer): ModuleDeclaration {
  const raw = readStructure(moduleInfo);
  const reader = readerOf(moduleAttribute(raw));
  const name = raw.constant_pool.moduleName(reader.u2());
  const [flagsAndVersion, version] = [4, 2];
  reader.skip(flagsAndVersion);
  const requires = reader.table(() => {
    const [index, flags] = [reader.u2(), reader.u2()];
    reader.skip(version);
    return {
      name: raw.constant_pool.moduleName(index),
      isTransitive: (flags & RequiresFlag.transitive) !== 0,
      isStatic: (flags & RequiresFlag.static) !== 0,
    };
  });
  return { name, requires };
}

/** Makes the module require the named modules at run time. An existing `requires static` loses its `static`. */
export function withRequires(moduleInfo: Buffer, names: readonly string[]): Buffer {
  const raw = readStructure(moduleInfo);
  const old = moduleAttribute(raw);
  const reader = readerOf(old);
  const nameFlagsAndVersion = reader.slice(6);
  const requires = reader.table(() => ({ index: reader.u2(), flags: reader.u2(), version: reader.u2() }));
  const appender = new PoolAppender(raw.constant_pool);
  const byName = new Map(requires.map((each) => [raw.constant_pool.moduleName(each.index), each]));
  for (const name of names) {
    const present = byName.get(name);
    if (present) present.flags &= ~RequiresFlag.static;
    else requires.push({ index: appender.moduleName(name), flags: 0, version: 0 });
  }
  const writer = new ByteWriter().bytes(nameFlagsAndVersion);
  writer.table(requires, 'required modules', ({ index, flags, version }) => writer.u2(index).u2(flags).u2(version));
  const content = writer.bytes(reader.slice(old.end - reader.offset)).finish();
  return withContent(raw, old, content, appender);
}

export function exportedPackages(moduleInfo: Buffer): string[] {
  const { constant_pool: pool, attributes } = readStructure(moduleInfo);
  const module = findAttribute(pool, attributes, 'Module');
  if (!module) return [];
  const reader = readerOf(module);
  const [nameFlagsAndVersion, requirement, flags] = [6, 6, 2];
  reader.skip(nameFlagsAndVersion);
  reader.table(() => reader.skip(requirement));
  return reader.table(() => {
    const name = pool.packageName(reader.u2());
    reader.skip(flags);
    reader.table(() => reader.u2());
    return name;
  });
}

/**
 * Adds packages to the `ModulePackages` attribute, because the JVM loads no class from a package that is not listed.
 * Returns undefined if all are listed already, or if there is no such attribute: the JVM then finds the packages
 * itself.
 */
export function withModulePackages(moduleInfo: Buffer, packages: readonly string[]): Buffer | undefined {
  const raw = readStructure(moduleInfo);
  const pool = raw.constant_pool;
  const old = findAttribute(pool, raw.attributes, 'ModulePackages');
  if (!old) return undefined;
  const reader = readerOf(old);
  const indexes = reader.table(() => reader.u2());
  const listed = new Set(indexes.map((index) => pool.packageName(index)));
  const appender = new PoolAppender(pool);
  const added = packages.filter((name) => !listed.has(name)).map((name) => appender.packageName(name));
  if (added.length === 0) return undefined;
  const rows = [...indexes, ...added].map((index) => [index]);
  return withContent(raw, old, new ByteWriter().rows(rows, 'packages').finish(), appender);
}

function withContent(raw: RawClass, old: RawAttribute, content: Buffer, appender: PoolAppender): Buffer {
  const attributes = raw.attributes.map((each) => (each === old ? newAttribute(old.nameIndex, content) : each));
  return writeStructure({ ...raw, attributes }, appender);
}
