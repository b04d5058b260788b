// Maven runs a plugin from its `plugin.xml`, and never reads the annotations that the file was made from.
import { classesTouching } from '../changed-classes.js';
import { repairInEditor } from '../commands.js';
import { stale, type Framework } from '../framework.js';

const sources = /^org\.apache\.maven\.plugins\.annotations\.(?:Mojo|Execute|Parameter|Component)$/;

export const mavenPlugin: Framework = {
  follow: ({ roots, artifact }) =>
    roots.flatMap(({ archive, prefix, classes }) => {
      const file = artifact.resource(archive, `${prefix}META-INF/maven/plugin.xml`);
      const advice = 'Maven reads this file and not the annotations';
      return file ? stale(file, classesTouching(classes, sources), advice, repairInEditor(file)) : [];
    }),
};
