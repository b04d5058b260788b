// Log4j finds its plugins in a file that its annotation processor made from `@Plugin` and `@PluginAliases` on classes.
import { readClass } from '../../../classfile/read-class.js';
import { declarationAnnotations } from '../../../model/class-model.js';
import { unlessDamaged } from '../../../model/diagnostic.js';
import { ZipArchive } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { touchedTypes, type ChangedRoot } from '../changed-classes.js';
import { stale, withMetaInf, type Framework } from '../framework.js';
import { shellWord } from '../made-from.js';

const plugins = 'org.apache.logging.log4j.core.config.plugins';
const index = `${plugins.replaceAll('.', '/')}/Log4j2Plugins.dat`;

export const log4jPlugins: Framework = {
  follow: (edit) =>
    withMetaInf(edit, index).flatMap((root) => {
      const changed = root.classes.filter(({ declarations }) => {
        const types = touchedTypes(declarations.filter(({ member }) => !member));
        return types.has(`${plugins}.Plugin`) || types.has(`${plugins}.PluginAliases`);
      });
      return changed.length
        ? stale(root.file, changed, 'Log4j finds its plugins in this file', cureFor(root, edit.artifact))
        : [];
    }),
};

/** javac runs a processor on compiled classes too. This one writes the whole file, so it must be given every plugin. */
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

function pluginsIn({ archive, prefix }: ChangedRoot, artifact: Artifact): string[] {
  const names = artifact.classesIn({ archive, prefix }).flatMap((place) => {
    const model = unlessDamaged(() => {
      const bytes = artifact.read(artifact.places.locate(place));
      return bytes.includes('/config/plugins/Plugin;') ? readClass(bytes).model : undefined;
    });
    return model && declarationAnnotations(model).some(({ type }) => type === `${plugins}.Plugin`) ? model.name : [];
  });
  return [...new Set(names)];
}
