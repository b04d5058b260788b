// Quarkus reads the annotations of an application and its libraries while it builds, and generates code from them.
import { entryNameOf } from '../../../model/class-model.js';
import { ZipArchive, type Archive, type Located } from '../../../storage/archive/archive.js';
import { isClassEntry } from '../../../storage/archive/entry.js';
import type { Input } from '../../../storage/archive/input.js';
import { mainAttribute } from '../../../storage/archive/manifest.js';
import { enclosingFolderWith } from '../../../storage/files/enclosing-folder.js';
import { below, realPath } from '../../../storage/files/paths.js';
import type { ChangedRoot } from '../changed-classes.js';
import { stale, staleMessage, type Edit, type Framework, type Remark, type Verdict } from '../framework.js';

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
  preview: remarkOnLauncher,
  follow(edit): Verdict[] {
    const classNames = (): string[] => edit.roots.flatMap(({ classes }) => classes.map(({ name }) => name));
    const folder = applicationAround(edit.draft.input);
    if (folder === undefined) return edit.roots.flatMap((root) => staleIn(root, edit));
    return [warning('stale-index', staleMessage(classNames(), cure), below(folder, applicationData))];
  },
};

function staleIn(root: ChangedRoot, edit: Edit): Verdict[] {
  const { archive, prefix, classes } = root;
  const output = applicationDataAbove(archive, prefix, edit) ?? located(archive, prefix + applicationClass);
  if (output) return stale(output, classes, cure);

  const beans = new Set(archive.entriesNamedWith('_Bean.class').map(({ name }) => name));
  return (beans.size ? classes : []).flatMap((changed) => {
    const name = prefix + entryNameOf(`${changed.name}_Bean`);
    const bean = beans.has(name) && located(archive, name);
    return bean ? stale(bean, [changed], cure) : [];
  });
}

/** Finds a `quarkus-app` inside the input that holds `path`. What merely lies beside one, as in `target`, is not built. */
function applicationDataAbove(archive: Archive, path: string, edit: Edit): Located | undefined {
  for (const [name, entry] of edit.artifact.resourcesOf(archive)) {
    const isData = name === applicationData || name.endsWith(`/${applicationData}`);
    if (isData && path.startsWith(name.slice(0, -applicationData.length))) return { archive, entry };
  }
  const { parent } = archive;
  return parent && applicationDataAbove(parent.archive, parent.entry.name, edit);
}

/** The `quarkus-app` that the input is a part of. The deepest of its JARs are those in `lib/main`. */
function applicationAround(input: Input | undefined): string | undefined {
  const path = input?.path;
  const folder = path === undefined ? undefined : enclosingFolderWith(applicationData, path, 3);
  if (path === undefined || folder === undefined) return undefined;
  const isLoaded = /^[/\\]?(?:(?:app|lib|quarkus)(?:[/\\]|$)|quarkus-run\.jar$)/.test(
    realPath(path).slice(folder.length),
  );
  return isLoaded ? folder : undefined;
}

function remarkOnLauncher(input: Input): Remark[] {
  const { root } = input;
  if (!(root instanceof ZipArchive) || root.entries.some(isClassEntry)) return [];
  if (mainAttribute(root, 'Main-Class') !== launcherClass) return [];
  const folder = applicationAround(input) ?? 'the quarkus-app folder that it comes from';
  const message =
    `this JAR has no classes, and only starts the Quarkus application in ${folder}; give that folder as the input, ` +
    'or edit before the build what Quarkus itself reads';
  return [warning('launcher-only', message, root.label)];
}

function warning(code: 'stale-index' | 'launcher-only', message: string, source: string): Remark {
  return { kind: 'remark', diagnostic: { severity: 'warning', code, message, source } };
}

function located(archive: Archive, name: string): Located | undefined {
  const entry = archive.find(name);
  return entry && { archive, entry };
}
