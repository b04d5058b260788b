import { annotatedClasses, byResource, type Framework } from './framework.js';

const cure =
  'Quarkus, WildFly and Hibernate read this index; make it again from the edited classes (java -jar jandex.jar -m)';

export const jandex: Framework = {
  follow: (draft) =>
    byResource(annotatedClasses(draft), 'jandex.idx').flatMap(([file, classes]) =>
      classes.map(({ name }) => ({ kind: 'stale', file, className: name, cure })),
    ),
};
