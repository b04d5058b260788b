// `metadata-complete="true"` makes a servlet container ignore annotations that have an XML equivalent (Servlet 8.1).
import { isOnApplicationClassPath, loaderOf } from '../../../loading/loaders.js';
import type { Root } from '../../../loading/roots.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { classesTouching, type ChangedRoot } from '../changed-classes.js';
import { commandToChange } from '../commands.js';
import { stale, type Framework, type StaleCopy } from '../framework.js';

const servletAnnotations =
  /^(?:javax|jakarta)\.servlet\.annotation\.(?:WebServlet|WebFilter|WebListener|MultipartConfig|ServletSecurity)$/;
/** Spring and CDI still read these on their own beans, so they are ignored only on a class that the XML names. */
const commonAnnotations =
  /^(?:javax|jakarta)\.(?:annotation\.(?:PostConstruct|PreDestroy|Resources?|security\.(?:DeclareRoles|RunAs))|ejb\.EJBs?|persistence\.Persistence(?:Context|Unit)s?|xml\.ws\.WebServiceRefs?)$/;
const completeRoot = /<(?:\w+:)?web-(?:app|fragment)\s[^<>]*?\bmetadata-complete\s*=\s*["']\s*(?:true|1)\s*["']/;
const switchOff = `sed -i.bak -E 's/(metadata-complete *= *.)(true|1)/\\1false/'`;

export const webXml: Framework = {
  follow: ({ roots, artifact }) =>
    roots.flatMap((root) => descriptorsOf(root, artifact).flatMap((file) => ignoredEdits(root, file, artifact))),
};

function ignoredEdits({ classes }: ChangedRoot, file: Located, artifact: Artifact): StaleCopy[] {
  const xml = artifact.read(file).toString();
  const text = xml.replace(/<!--.*?(?:-->|$)/gs, '');
  if (!completeRoot.test(text)) return [];
  const names = text.match(/(?<=<(?:\w+:)?(?:servlet|filter|listener)-class>)[^<]+/g)?.map((name) => name.trim());
  const declared = classes.filter(({ name }) => names?.includes(name));
  const ignored = [...classesTouching(classes, servletAnnotations), ...classesTouching(declared, commonAnnotations)];
  const reason = 'metadata-complete="true" makes the servlet container ignore its annotations';
  const repair = `make the same change in this file, or to have all annotations read, ${commandToChange(file, switchOff)}`;
  return stale(file, ignored, reason, repair);
}

/** `web.xml` applies to the whole application, and `web-fragment.xml` to its own JAR. */
function descriptorsOf(root: Root, artifact: Artifact): Located[] {
  const { archive, folder = '' } = loaderOf(root);
  const isInWar = isOnApplicationClassPath(root) && folder.endsWith('WEB-INF/');
  const main = isInWar ? artifact.resource(archive, `${folder}web.xml`) : undefined;
  const fragment = artifact.resource(root.archive, `${root.prefix}META-INF/web-fragment.xml`);
  return (isInWar && root.archive === archive ? [main] : [main, fragment]).filter((file) => file !== undefined);
}
