import { stale, withMetaInf, type Framework } from './framework.js';

const cure =
  'Quarkus, WildFly and Hibernate read this index; make it again from the edited classes (java -jar jandex.jar -m)';

export const jandex: Framework = {
  follow: (edit) => withMetaInf(edit, 'jandex.idx').flatMap(({ file, classes }) => stale(file, classes, cure)),
};
