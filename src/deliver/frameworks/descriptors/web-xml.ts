// `metadata-complete="true"` tells a servlet container to ignore the annotations that the XML could state (Servlet 8.1).
import { isOnApplicationClassPath, loaderOf } from '../../../loading/loaders.js';
import type { Root } from '../../../loading/roots.js';
import type { Archive, Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { stale, type Framework } from '../framework.js';
import { classesTouching, commandToChange } from '../made-from.js';

const servletAnnotations =
  /^(?:javax|jakarta)\.servlet\.annotation\.(?:WebServlet|WebFilter|WebListener|MultipartConfig|ServletSecurity)$/;
/** Spring and CDI read these in their own beans, so they are lost only in a class that the XML names. */
const commonAnnotations =
  /^(?:javax|jakarta)\.(?:annotation\.(?:PostConstruct|PreDestroy|Resources?|security\.(?:DeclareRoles|RunAs))|ejb\.EJBs?|persistence\.Persistence(?:Context|Unit)s?|xml\.ws\.WebServiceRefs?)$/;
const completeRoot = /<(?:\w+:)?web-(?:app|fragment)\s[^<>]*?\bmetadata-complete\s*=\s*["']\s*(?:true|1)\s*["']/;
const switchOff = `sed -i.bak -E 's/(metadata-complete *= *.)(true|1)/\\1false/'`;

export const webXml: Framework = {
  follow: ({ roots, artifact }) =>
    roots.flatMap((root) =>
      descriptorsOf(root, artifact).flatMap((file) => {
        const text = artifact
          .read(file)
          .toString()
          .replace(/<!--.*?(?:-->|$)/gs, '');
        if (!completeRoot.test(text)) return [];
        const declared = new Set(
          text.match(/(?<=<(?:\w+:)?(?:servlet|filter|listener)-class>)[^<]+/g)?.map((name) => name.trim()),
        );
        const ignored = [
          ...classesTouching(root.classes, (type) => servletAnnotations.test(type)),
          ...classesTouching(
            root.classes.filter(({ name }) => declared.has(name)),
            (type) => commonAnnotations.test(type),
          ),
        ];
        const reason = 'metadata-complete="true" makes the servlet container ignore its annotations';
        const repair = `make the same change in this file, or to have all annotations read, ${commandToChange(file, switchOff)}`;
        return stale(file, ignored, reason, repair);
      }),
    ),
};

/** `web.xml` speaks for the whole application, and `web-fragment.xml` for its own JAR. */
function descriptorsOf(root: Root, artifact: Artifact): Located[] {
  const fileIn = (holder: Archive, name: string): Located[] => {
    const entry = artifact.resourcesOf(holder).get(name);
    return entry ? [{ archive: holder, entry }] : [];
  };
  const { archive, folder = '' } = loaderOf(root);
  const isInWar = isOnApplicationClassPath(root) && folder.endsWith('WEB-INF/');
  return [
    ...(isInWar ? fileIn(archive, `${folder}web.xml`) : []),
    ...(isInWar && root.archive === archive ? [] : fileIn(root.archive, `${root.prefix}META-INF/web-fragment.xml`)),
  ];
}
