// Warns when a scanner will miss an agent's edit, because it reads class files and not loaded classes.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import type { StoredAnnotation } from '../../../model/class-model.js';
import { arriving, leaving } from '../../../model/plan.js';
import type { ChangedClass } from '../changed-classes.js';
import type { Framework } from '../framework.js';
import { beanDiscoveryTypes, entityTypes, ofEnterprise, ofSpring, standsFor } from './scanned-types.js';
import { unseenEdits } from './unseen-edits.js';

interface Scanner {
  readonly name: string;
  /** The annotations that the scanner looks for on a class, directly or as meta-annotations. */
  readonly types: RegExp;
  /** The annotations that the scanner looks for on methods. */
  readonly onMethods?: RegExp;
  /** Set if the scanner checks only that an annotation is present. The values are read later, by reflection. */
  readonly seesOnlyPresence?: boolean;
}

const onBeanMethods = new RegExp(
  `^${ofSpring}(?:context\\.annotation\\.(?:Bean|Conditional|Profile|Scope|Lazy|Primary|Fallback|DependsOn)$|boot\\.autoconfigure\\.condition\\.)`,
);

const scanners: readonly Scanner[] = [
  {
    name: "Spring's component scan and its conditions read",
    types: new RegExp(
      `^${ofSpring}(?:stereotype\\.|context\\.annotation\\.|boot\\.autoconfigure\\.|web\\.bind\\.annotation\\.RestController$)`,
    ),
    onMethods: onBeanMethods,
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
    seesOnlyPresence: true,
  },
  {
    name: "Bean discovery, such as Weld's, reads",
    types: beanDiscoveryTypes,
    seesOnlyPresence: true,
  },
  {
    name: "The search for entities, Hibernate's or Spring's, reads",
    types: entityTypes,
    seesOnlyPresence: true,
  },
];

export const classScanners: Framework = {
  follow: (edit) =>
    (edit.destination.editsLoadedClasses ? scanners : []).flatMap((scanner) => {
      const reason = `${scanner.name} class files, which an agent leaves as they are`;
      return unseenEdits(edit, 'agent-unseen', reason, (changed, declarations) =>
        missedTypes(changed, scanner, declarations),
      );
    }),
};

function missedTypes({ declarations: edited }: ChangedClass, scanner: Scanner, declarations: Declarations): string[] {
  return edited.flatMap((declaration) => {
    const wanted = declaration.member ? scanner.onMethods : scanner.types;
    if (!wanted || (declaration.member && declaration.member.kind !== 'method')) return [];
    const { before = [], after = [] } = declaration.annotations ?? {};
    const has = (list: readonly StoredAnnotation[], type: string): boolean =>
      list.some(({ annotation }) => annotation.type === type);
    return [...arriving(declaration), ...leaving(declaration)]
      .filter(({ parameter, position }) => parameter === undefined && !position)
      .map(({ annotation }) => annotation.type)
      .filter((type) => !scanner.seesOnlyPresence || has(before, type) !== has(after, type))
      .filter((type) => standsFor(type, wanted, declarations));
  });
}
