// Warns when a scanner will miss an agent's edit, because it reads class files and not loaded classes.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { elementValue, sameValue } from '../../../model/annotation.js';
import { groupBy } from '../../../model/collections.js';
import { arriving, leaving } from '../../../model/plan.js';
import type { ChangedClass } from '../changed-classes.js';
import type { Framework } from '../framework.js';
import { containers } from './containers.js';
import { beanDiscoveryTypes, entityTypes, ofEnterprise, ofSpring, standsFor } from './scanned-types.js';
import { unseenEdits, type FileReader } from './unseen-edits.js';

interface Scanner {
  readonly name: string;
  /** The annotations that the scanner looks for on a class, directly or as meta-annotations. */
  readonly types: RegExp;
  /** The annotations that the scanner looks for on methods. */
  readonly onMethods?: RegExp;
  /** The elements that the scanner reads; by default all. The others are read later, by reflection. */
  readonly elements?: readonly string[];
  /** If set, the scanner counts only where this class is in the input or on the class path. */
  readonly needs?: string;
}

const onBeanMethods = new RegExp(
  `^${ofSpring}(?:context\\.annotation\\.(?:Bean|Conditional|Profile|Scope|Lazy|Primary|Fallback|DependsOn)$|boot\\.autoconfigure\\.condition\\.)`,
);

const springScan = "Spring's component scan and its conditions read";

const scanners: readonly Scanner[] = [
  {
    name: springScan,
    types: new RegExp(
      `^${ofSpring}(?:context\\.annotation\\.|boot\\.autoconfigure\\.|cloud\\.openfeign\\.FeignClient$|integration\\.annotation\\.MessagingGateway$)`,
    ),
    onMethods: onBeanMethods,
  },
  {
    name: springScan,
    types: new RegExp(`^${ofSpring}(?:stereotype\\.(?!Indexed$)|web\\.bind\\.annotation\\.RestController$)`),
    elements: ['value', 'name'],
  },
  {
    name: springScan,
    types: new RegExp(
      `^${ofSpring}(?:stereotype\\.Indexed|data\\.repository\\.(?:NoRepositoryBean|RepositoryDefinition))$`,
    ),
    elements: [],
  },
  {
    name: springScan,
    types: new RegExp(`^${ofEnterprise}(?:inject\\.Named|annotation\\.ManagedBean)$`),
    needs: 'org.springframework.context.annotation.ClassPathBeanDefinitionScanner',
  },
  {
    name: "A servlet container's scan, such as Tomcat's, reads",
    types: new RegExp(`^${ofEnterprise}servlet\\.annotation\\.Web(?:Servlet|Filter|Listener)$`),
  },
  {
    name: "A servlet container's search for endpoints and applications reads",
    types: new RegExp(
      `^${ofEnterprise}(?:websocket\\.server\\.ServerEndpoint|ws\\.rs\\.(?:ApplicationPath|ext\\.Provider))$`,
    ),
    elements: [],
  },
  {
    name: "Bean discovery, such as Weld's, reads",
    types: beanDiscoveryTypes,
    elements: [],
  },
  {
    name: "The search for entities, Hibernate's or Spring's, reads",
    types: entityTypes,
    elements: [],
  },
];

export const classScanners: Framework = {
  follow: (edit) => {
    if (!edit.destination.editsLoadedClasses) return [];
    const ofScanners = [...groupBy(scanners, ({ name }) => name)].map(([name, sameName]): FileReader => ({
      reason: `${name} class files, which an agent leaves as they are`,
      missedTypes: (changed, declarations) =>
        sameName.flatMap((scanner) => missedTypes(changed, scanner, declarations)),
    }));
    return unseenEdits(edit, 'agent-unseen', [...ofScanners, ...containers]);
  },
};

/** Whether we know how a scanner treats this type, so that its lack of a warning means something. */
export function isScanned(type: string, declarations: Declarations): boolean {
  return scanners.some(({ types, needs }) => !needs && standsFor(type, types, declarations));
}

function missedTypes({ declarations: edited }: ChangedClass, scanner: Scanner, declarations: Declarations): string[] {
  const missed = edited.flatMap((declaration) => {
    const wanted = declaration.member ? scanner.onMethods : scanner.types;
    if (!wanted || (declaration.member && declaration.member.kind !== 'method')) return [];
    const isReadPartChanged = (type: string): boolean => {
      const { before = [], after = [] } = declaration.annotations ?? {};
      const [old, next] = [before, after].map(
        (list) => list.find(({ annotation }) => annotation.type === type)?.annotation,
      );
      if (!scanner.elements || !old || !next) return true;
      return scanner.elements.some((name) => !sameValue(elementValue(old, name), elementValue(next, name)));
    };
    return [...arriving(declaration), ...leaving(declaration)]
      .filter(({ parameter, position }) => parameter === undefined && !position)
      .map(({ annotation }) => annotation.type)
      .filter((type) => isReadPartChanged(type) && standsFor(type, wanted, declarations));
  });
  return missed.length && scanner.needs && !declarations.classNamed(scanner.needs) ? [] : missed;
}
