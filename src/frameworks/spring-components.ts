import { stale, withMetaInf, type Framework } from './framework.js';

const cure = 'Spring reads this list in place of scanning; make it again, or run with -Dspring.index.ignore=true';

export const springComponents: Framework = {
  follow: (edit) =>
    withMetaInf(edit, 'spring.components').flatMap(({ file, classes }) =>
      stale(
        file,
        classes.filter(({ declarations }) => declarations.some(({ member }) => !member)),
        cure,
      ),
    ),
};
