import type { StoredAnnotation } from '../model/class-model.js';
import { annotatedClasses, byResource, type Framework } from './framework.js';

const cure = 'Spring reads this list in place of scanning; make it again, or run with -Dspring.index.ignore=true';

export const springComponents: Framework = {
  follow: (draft) =>
    byResource(annotatedClasses(draft), 'spring.components').flatMap(([file, classes]) => {
      const text = `\n${file.container.read(file.entry).toString()}`;
      // The types of a class's annotations decide whether it is listed.
      const typesOf = (stored: readonly StoredAnnotation[]): string =>
        stored.map(({ annotation }) => annotation.type).join();
      return classes
        .filter(
          ({ name, onClass }) =>
            onClass && (typesOf(onClass.before) !== typesOf(onClass.after) || text.includes(`\n${name}=`)),
        )
        .map(({ name }) => ({ kind: 'stale', file, className: name, cure }));
    }),
};
