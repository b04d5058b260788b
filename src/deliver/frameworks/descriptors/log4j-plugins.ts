// Log4j finds its plugins in a file that its annotation processor made from `@Plugin` and `@PluginAliases` on classes.
import { ZipArchive } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { typesTouchedOnClass, type ChangedRoot } from '../changed-classes.js';
import { shellWord } from '../commands.js';
import { stale, type Framework } from '../framework.js';
import { annotationTypesOn } from '../indexed-classes.js';

const plugins = 'org.apache.logging.log4j.core.config.plugins';
const index = `${plugins.replaceAll('.', '/')}/Log4j2Plugins.dat`;

export const log4jPlugins: Framework = {
  follow: ({ roots, artifact }) =>
    roots.flatMap((root) => {
      const file = artifact.metaInf(root, index);
      const changed = file ? root.classes.filter((each) => typesTouchedOnClass(each).some(isIndexed)) : [];
      if (!file || changed.length === 0) return [];
      return stale(file, changed, 'Log4j finds its plugins in this file', cureFor(root, artifact));
    }),
};

function isIndexed(type: string): boolean {
  return type === `${plugins}.Plugin` || type === `${plugins}.PluginAliases`;
}

/** javac can run a processor on compiled classes. Log4j's rewrites the whole file, so it is given every plugin. */
function cureFor(root: ChangedRoot, artifact: Artifact): string {
  const names = pluginsIn(root, artifact).map((name) => shellWord(name.replaceAll('$', '.')));
  if (names.length === 0) return 'no plugin is left, so delete it';
  const javac = (classes: string, output: string): string =>
    `javac -proc:only -processor ${plugins}.processor.PluginProcessor -cp "${classes}:$LIBS" -d ${output} ${names.join(' ')}`;
  if (root.archive instanceof ZipArchive && !root.prefix) {
    const commands = `${javac('$JAR', 'log4j-index')} && jar uf "$JAR" -C log4j-index META-INF/${index}`;
    return `with JAR set to the edited JAR and LIBS to its class path, run: ${commands}`;
  }
  return `with DIR set to the folder of the edited classes and LIBS to their class path, run: ${javac('$DIR', '"$DIR"')}`;
}

function pluginsIn(root: ChangedRoot, artifact: Artifact): string[] {
  const names = new Set<string>();
  for (const model of artifact.classesMentioning('/config/plugins/Plugin;', root)) {
    if (annotationTypesOn(model).includes(`${plugins}.Plugin`)) names.add(model.name);
  }
  return [...names];
}
