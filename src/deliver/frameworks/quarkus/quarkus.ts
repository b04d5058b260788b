// Quarkus reads the annotations of an application and its libraries while it builds, and generates code from them.
import { entryNameOf } from '../../../model/class-model.js';
import { ZipArchive, type Archive, type Located } from '../../../storage/archive/archive.js';
import type { Input } from '../../../storage/archive/input.js';
import { mainAttribute } from '../../../storage/archive/manifest.js';
import { enclosingFolderWith } from '../../../storage/files/enclosing-folder.js';
import { below, realPath } from '../../../storage/files/paths.js';
import type { Artifact } from '../artifact.js';
import type { ChangedRoot } from '../changed-classes.js';
import { remark, stale, staleMessage, type Framework, type Remark, type Verdict } from '../framework.js';

/** Each `quarkus-app` folder has this file. */
const applicationData = 'quarkus/quarkus-application.dat';
/** An uber-JAR has this class, and so has the runner of the `legacy-jar` package type. */
const applicationClass = 'io/quarkus/runner/ApplicationImpl.class';
const launcherClass = 'io.quarkus.bootstrap.runner.QuarkusEntryPoint';

const steps =
  'run `mvn compile`, make this edit in target/classes or in the JAR that the build depends on, and run ' +
  '`mvn quarkus:build` (where only reflection reads the annotation, pass --allow stale-index)';
const cure = `Quarkus built this application from the old annotations; ${steps}`;

export const quarkus: Framework = {
  generatesCode: true,
  preview: remarkOnLauncher,
  follow({ draft, roots, artifact }): Verdict[] {
    return draft.inputs.flatMap((input): Verdict[] => {
      const archives = input.root.withNested();
      const changed = roots.filter(({ archive }) => archives.includes(archive));
      const folder = changed.length ? applicationAround(input) : undefined;
      if (folder === undefined) return changed.flatMap((root) => staleIn(root, artifact));
      const covers = changed.flatMap(({ classes }) => classes.map(({ name }) => name));
      const source = below(folder, applicationData);
      return [{ ...remark('warning', 'stale-index', staleMessage(covers, cure), { source }), covers }];
    });
  },
};

function staleIn({ archive, prefix, classes }: ChangedRoot, artifact: Artifact): Verdict[] {
  const output = applicationDataAbove(archive, prefix, artifact) ?? located(archive, prefix + applicationClass);
  if (output) return stale(output, classes, cure);

  const beans = new Set(archive.entriesNamedWith('_Bean.class').map(({ name }) => name));
  return (beans.size ? classes : []).flatMap((changed) => {
    const name = prefix + entryNameOf(`${changed.name}_Bean`);
    const bean = beans.has(name) && located(archive, name);
    return bean ? stale(bean, [changed], cure) : [];
  });
}

/** The data file of a `quarkus-app` in the input that holds `path`. What lies beside the folder does not count. */
function applicationDataAbove(archive: Archive, path: string, artifact: Artifact): Located | undefined {
  const isAbove = (name: string): boolean =>
    `/${name}`.endsWith(`/${applicationData}`) && path.startsWith(name.slice(0, -applicationData.length));
  const [data] = artifact.resourcesIn(archive, isAbove);
  const { parent } = archive;
  return data ?? (parent && applicationDataAbove(parent.archive, parent.entry.name, artifact));
}

/** The `quarkus-app` folder that the input lies in. Its JARs are at most three levels down, as in `lib/main/a.jar`. */
function applicationAround({ path }: Input): string | undefined {
  const folder = path === undefined ? undefined : enclosingFolderWith(applicationData, path, 3);
  if (path === undefined || folder === undefined) return undefined;
  const loadedParts = /^[/\\]?(?:(?:app|lib|quarkus)(?:[/\\]|$)|quarkus-run\.jar$)/;
  return loadedParts.test(realPath(path).slice(folder.length)) ? folder : undefined;
}

function remarkOnLauncher(input: Input): Remark[] {
  const { root } = input;
  if (!(root instanceof ZipArchive) || root.hasClass(() => true)) return [];
  if (mainAttribute(root, 'Main-Class') !== launcherClass) return [];
  const folder = applicationAround(input) ?? 'the quarkus-app folder that it comes from';
  const message =
    `this JAR has no classes, and only starts the Quarkus application in ${folder}; give that folder as the input, ` +
    'or edit before the build what Quarkus itself reads';
  return [remark('warning', 'launcher-only', message, { source: root.label })];
}

function located(archive: Archive, name: string): Located | undefined {
  const entry = archive.find(name);
  return entry && { archive, entry };
}
