// An application server such as WildFly reads the annotations of its specifications from class files. So an agent's edit
// of one warns, unless a provider is in sight that the tests have seen obey an agent.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { touchedTypes } from '../changed-classes.js';
import { annotationTypesOn } from '../indexed-classes.js';
import { ofEnterprise, standsFor } from './scanned-types.js';
import type { FileReader } from './unseen-edits.js';

interface Specification {
  readonly name: string;
  readonly types: RegExp;
  /** For each provider that obeys an agent, a class that shows it. */
  readonly providers: Readonly<Record<string, string>>;
}

const typesIn = (packages: string): RegExp => new RegExp(`^${ofEnterprise}(?:${packages})\\.`);
const ejbTypes = typesIn('ejb');

const specifications: readonly Specification[] = [
  { name: 'EJB', types: ejbTypes, providers: {} },
  { name: 'persistence', types: typesIn('persistence'), providers: { Hibernate: 'org.hibernate.SessionFactory' } },
  {
    name: 'CDI',
    types: typesIn('enterprise\\.(?:context|inject|event)|interceptor|decorator'),
    providers: { Weld: 'org.jboss.weld.bootstrap.WeldBootstrap' },
  },
  {
    name: 'security',
    types: typesIn('annotation\\.security|security\\.enterprise'),
    providers: {
      'Spring Security': 'org.springframework.security.authorization.method.Jsr250AuthorizationManager',
      Jersey: 'org.glassfish.jersey.server.filter.RolesAllowedDynamicFeature',
    },
  },
  {
    name: 'servlet',
    types: typesIn('servlet\\.annotation'),
    providers: { Tomcat: 'org.apache.catalina.startup.ContextConfig' },
  },
];

export const containers: readonly FileReader[] = specifications.map(({ name, types, providers }) => {
  const names = Object.keys(providers).join(' or ');
  const exception =
    names && ` (outside an EJB, ${names} reads the loaded class; if that applies, give it with --classpath)`;
  return {
    reason: `A container such as WildFly reads ${name} annotations from class files${exception}`,
    missedTypes(changed, declarations) {
      const touched = [...touchedTypes(changed.declarations)].filter((type) => standsFor(type, types, declarations));
      if (touched.length === 0) return [];
      // The server manages an EJB itself, whatever libraries the application brings along.
      const model = declarations.classNamed(changed.name);
      const isEjb = model !== undefined && annotationTypesOn(model).some((type) => ejbTypes.test(type));
      return !isEjb && Object.values(providers).some((type) => declarations.classNamed(type)) ? [] : touched;
    },
  };
});

export function isOfContainer(type: string, declarations: Declarations): boolean {
  return specifications.some(({ types }) => standsFor(type, types, declarations));
}
