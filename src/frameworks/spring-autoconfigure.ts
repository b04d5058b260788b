import type { ChangedClass } from './changed-classes.js';
import { stale, withMetaInf, type Framework } from './framework.js';

const cure = 'Spring Boot filters and orders auto-configurations by this file; change its lines for the class too';

export const springAutoconfigure: Framework = {
  follow: (edit) =>
    withMetaInf(edit, 'spring-autoconfigure-metadata.properties').flatMap(({ file, classes }) => {
      const text = `\n${edit.artifact.read(file).toString()}`;
      const isListed = ({ name }: ChangedClass): boolean => text.includes(`\n${name}=`) || text.includes(`\n${name}.`);
      return stale(
        file,
        classes.filter((each) => isListed(each) && each.declarations.some(({ member }) => !member)),
        cure,
      );
    }),
};
