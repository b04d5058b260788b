import { annotatedClasses, byResource, type Framework } from './framework.js';

const cure = 'Spring Boot filters and orders auto-configurations by this file; change its lines for the class too';

export const springAutoconfigure: Framework = {
  follow: (draft) =>
    byResource(annotatedClasses(draft), 'spring-autoconfigure-metadata.properties').flatMap(([file, classes]) => {
      const text = `\n${file.container.read(file.entry).toString()}`;
      return classes
        .filter(({ name, onClass }) => onClass && (text.includes(`\n${name}=`) || text.includes(`\n${name}.`)))
        .map(({ name }) => ({ kind: 'stale', file, className: name, cure }));
    }),
};
