// On the module path the JVM resolves only the modules that are required. Reflection drops an annotation whose type is
// in any other module, so an edited module may need a new `requires`.
import { withRequires } from '../../../classfile/module-info.js';
import { isOnApplicationClassPath } from '../../../loading/loaders.js';
import type { Module } from '../../../loading/module-path.js';
import { holdsPackageOf, type Root } from '../../../loading/roots.js';
import { entryNameOf, packageOf } from '../../../model/class-model.js';
import { groupBy } from '../../../model/collections.js';
import { unlessDamaged } from '../../../model/diagnostic.js';
import { folderOf } from '../../../model/place.js';
import { listSome } from '../../../model/suggest.js';
import { ZipArchive } from '../../../storage/archive/archive.js';
import type { DestinationLimits } from '../../draft.js';
import type { Artifact } from '../artifact.js';
import type { ChangedRoot } from '../changed-classes.js';
import { remark, sourceOf, type Disagreement, type Edit, type Framework, type Verdict } from '../framework.js';
import { typesNeededBy, type NeededType } from '../needed-types.js';
import { ModuleGraph, type Descriptor } from './module-graph.js';

/** A module that the edited module does not read, with the types that the edit needs from it. */
interface Gap {
  readonly module: Module;
  readonly needs: readonly NeededType[];
  /** Text for the warning, to follow the name of the module. It is empty or starts with a space. */
  readonly detail: string;
}

export const moduleRequires: Framework = {
  follow: (edit) => {
    const graph = new ModuleGraph(edit.artifact);
    return edit.roots
      .filter((root) => !isOnApplicationClassPath(root))
      .flatMap((root) => graph.descriptorsOf(root).flatMap((descriptor) => followIn(descriptor, root, graph, edit)));
  },
  check: (artifact) => {
    // With one JAR and no class path there is no other module to find, so reading the classes again is not worthwhile.
    const { archives } = artifact.places;
    const isOneJar = archives.length === 1 && archives[0] instanceof ZipArchive;
    if (isOneJar && artifact.classPath().length === 0) return [];
    const graph = new ModuleGraph(artifact);
    return archives.flatMap((archive) =>
      graph.descriptorsIn(archive).flatMap((descriptor) => checkIn(descriptor, graph, artifact)),
    );
  },
};

function followIn(descriptor: Descriptor, root: ChangedRoot, graph: ModuleGraph, edit: Edit): Verdict[] {
  const { file, name } = descriptor;
  const verdicts: Verdict[] = [];
  const toRequire: Gap[] = [];
  for (const gap of gapsOf(descriptor, root, graph, edit.artifact)) {
    const obstacle = obstacleTo(gap, descriptor, root, graph) ?? obstacleIn(edit.destination);
    if (edit.options.addRequires && !obstacle) {
      toRequire.push(gap);
      graph.addRequires(name, gap.module.name);
      continue;
    }
    const types = listSome([...new Set(gap.needs.map(({ type }) => type))], 3);
    const message =
      `module ${name} does not read ${gap.module.name}${gap.detail}, so on the module path the JVM may not find ${types}; ` +
      `${obstacle ?? 'pass --add-requires'}, or start java with --add-modules ${gap.module.name}`;
    verdicts.push(remark('warning', 'missing-requires', message, { source: sourceOf(file) }));
  }
  if (toRequire.length === 0) return verdicts;
  const names = toRequire.map(({ module }) => module.name).sort();
  return verdicts.concat({
    kind: 'update',
    file,
    content: withRequires(edit.artifact.read(file), names),
    description: `added requires ${names.join(', ')}`,
    classNames: toRequire.flatMap(({ needs }) => needs.map(({ className }) => className)),
    advice: `module ${name} does not read ${names.join(', ')}`,
    repair: `start java with --add-modules ${names.join(',')}`,
  });
}

function gapsOf(descriptor: Descriptor, root: ChangedRoot, graph: ModuleGraph, artifact: Artifact): Gap[] {
  const generated = new Set(root.classes.filter(({ isGenerated }) => isGenerated).map(({ name }) => name));
  const all = root.classes.flatMap((each) => typesNeededBy(each, artifact));
  const foreign = [...groupBy(all, ({ type }) => type)].flatMap(([type, needs]) => {
    const module = generated.has(type) ? undefined : graph.moduleOf(type, root);
    return module && module.name !== descriptor.name && module.name !== 'java.base' ? { module, needs } : [];
  });
  return [...groupBy(foreign, ({ module }) => module.name).values()].flatMap((ofModule) => {
    const { module } = ofModule[0] as (typeof foreign)[number];
    const needs = ofModule.flatMap((each) => each.needs);
    const { reads, unknown } = graph.readabilityOf(descriptor, 'run');
    if (reads(module)) return [];
    if (graph.readabilityOf(descriptor, 'compile').reads(module)) {
      // `requires static` makes the module optional on purpose. Warn only if the edit uses a type that is new there.
      const detail = ' at run time (the requires is static)';
      return needs.some(({ isNew }) => isNew) ? { module, needs, detail } : [];
    }
    if (unknown.length === 0) return { module, needs, detail: '' };
    const detail = ` (unless through ${listSome(unknown, 3)}, which --module-path and --classpath lack)`;
    return usedBefore(needs, root, artifact) ? [] : { module, needs, detail };
  });
}

/** Whether the original classes use a package of these types. If so, a module that we cannot see makes it readable. */
function usedBefore(needs: readonly NeededType[], root: Root, artifact: Artifact): boolean {
  const { archive } = root;
  const folders = [...new Set(needs.map(({ type }) => folderOf(entryNameOf(type))))];
  const patterns = folders.map((folder) => new RegExp(`L${folder.replace(/[^\w/]/g, '\\$&')}[\\w$]+[;<]`));
  return artifact.classesIn(root).some((place) => {
    const entry = archive.find(place.entry);
    const text = entry && unlessDamaged(() => archive.read(entry).toString('latin1'));
    return patterns.some((pattern) => pattern.test(text ?? ''));
  });
}

/** Why the JVM would refuse to start with this `requires`, if it would. That is worse than a dropped annotation. */
function obstacleTo({ module, needs }: Gap, { name }: Descriptor, root: Root, graph: ModuleGraph): string | undefined {
  const refusal = '--add-requires cannot help, since';
  if (graph.dependsOn(module.name, name)) return `${refusal} ${module.name} requires ${name}: move the type`;
  const split = [...new Set(needs.map(({ type }) => type))].find((type) => holdsPackageOf(type, root));
  if (split) return `${refusal} both modules have the package ${packageOf(split)}: move the type`;
  if (module.isAutomatic && /(?:^|\.)(?:\d|$)/.test(module.name))
    return `${refusal} that is no name for a module: rename its JAR`;
  return undefined;
}

function obstacleIn({ leavesIndexes }: DestinationLimits): string | undefined {
  return leavesIndexes && `${leavesIndexes} cannot change the descriptor: use --output with --add-requires`;
}

/** Reports only what javac would have refused, and only where every required module was found. */
function checkIn(descriptor: Descriptor, graph: ModuleGraph, artifact: Artifact): Disagreement[] {
  const { file, prefix, name } = descriptor;
  const root = { archive: file.archive, prefix };
  if (isOnApplicationClassPath(root)) return [];
  const { reads, unknown } = graph.readabilityOf(descriptor, 'compile');
  if (unknown.length > 0) return [];
  return [...visibleAnnotationTypes(artifact, root)].flatMap(([type, className]) => {
    const module = unlessDamaged(() => graph.moduleOf(type, root));
    if (!module || module.isAutomatic || reads(module)) return [];
    const message = `module ${name} does not read ${module.name}, so on the module path the JVM may drop @${type}`;
    return { file, className, message };
  });
}

/** The types of the visible annotations under a root, each with the first class that uses it. */
function visibleAnnotationTypes(artifact: Artifact, root: Root): Map<string, string> {
  const users = new Map<string, string>();
  for (const model of artifact.classesMentioning('RuntimeVisible', root)) {
    for (const { visible, annotation } of [...model.annotations.values()].flat()) {
      if (visible && !users.has(annotation.type)) users.set(annotation.type, model.name);
    }
  }
  return users;
}
