// The parts of `module-info.class` that matter when a class is added to a module (JVMS 4.7.25, 4.7.26).
import { ByteWriter } from './bytes.js';
import { PoolAppender } from './constant-pool.js';
import { findAttribute, newAttribute, readerOf, readStructure, writeStructure } from './structure.js';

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
 * Adds packages to the `ModulePackages` attribute, because the JVM loads no class from a package that it leaves out.
 * Returns undefined if they are all listed already, or if there is no such attribute: the JVM then finds the packages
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
  const writer = new ByteWriter();
  const content = writer.table([...indexes, ...added], 'packages', (index) => writer.u2(index)).finish();
  const attributes = raw.attributes.map((attribute) =>
    attribute === old ? newAttribute(old.nameIndex, content) : attribute,
  );
  return writeStructure({ ...raw, attributes }, appender);
}
