// Maven runs a plugin from its `plugin.xml`, and never reads the annotations that the file was made from.
import { stale, type Framework } from '../framework.js';
import { classesTouching, commandToChange, editor } from '../made-from.js';

const sources = /^org\.apache\.maven\.plugins\.annotations\.(?:Mojo|Execute|Parameter|Component)$/;

export const mavenPlugin: Framework = {
  follow: ({ roots, artifact }) =>
    roots.flatMap(({ archive, prefix, classes }) => {
      const entry = artifact.resourcesOf(archive).get(`${prefix}META-INF/maven/plugin.xml`);
      if (!entry) return [];
      const file = { archive, entry };
      const repair = `to make the same change here, ${commandToChange(file, editor)}`;
      return stale(
        file,
        classesTouching(classes, (type) => sources.test(type)),
        'Maven reads this file and not the annotations',
        repair,
      );
    }),
};
