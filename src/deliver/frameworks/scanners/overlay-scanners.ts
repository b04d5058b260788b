// An overlay hides the original class from the class loader, but not from a scanner that goes through each JAR.
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import type { StoredAnnotation } from '../../../model/class-model.js';
import { arriving, type EditedDeclaration } from '../../../model/plan.js';
import type { Framework } from '../framework.js';
import { beanDiscoveryTypes, entityTypes, ofEnterprise, ofSpring, standsFor } from './scanned-types.js';
import { unseenEdits, type FileReader } from './unseen-edits.js';

/** Gives the annotation types on a class declaration that match `wanted`, directly or through a meta-annotation. */
type TypesLike = (wanted: RegExp) => Record<'before' | 'after' | 'arriving', readonly string[]>;

interface Scanner {
  readonly reason: string;
  /** Set if only JARs with this file in `META-INF` are scanned. The overlay has no such file. */
  readonly marker?: string;
  readonly missedTypes: (typesLike: TypesLike) => readonly string[];
}

const components = new RegExp(
  `^${ofSpring}(?:stereotype\\.(?:Component|Service|Repository|Controller)|context\\.annotation\\.Configuration|web\\.bind\\.annotation\\.(?:RestController|(?:Rest)?ControllerAdvice))$`,
);
const conditions = new RegExp(
  `^${ofSpring}(?:context\\.annotation\\.(?:Conditional|Profile)$|boot\\.autoconfigure\\.condition\\.)`,
);
const providers = new RegExp(`^${ofEnterprise}ws\\.rs\\.ext\\.Provider$`);
const autoConfigurations = new RegExp(`^${ofSpring}boot\\.autoconfigure\\.AutoConfiguration$`);

const scanners: readonly Scanner[] = [
  {
    reason: "Spring's component scan takes the original class where it passes over the one in the overlay",
    missedTypes(typesLike) {
      const { before, after } = typesLike(components);
      // Boot loads an auto-configuration by its name, and excludes that class from the scan.
      if (before.length === 0 || typesLike(autoConfigurations).before.length > 0) return [];
      return after.length === 0 ? before : typesLike(conditions).arriving;
    },
  },
  {
    reason: "Bean discovery, such as Weld's, reads the class files of the original JAR",
    marker: 'beans.xml',
    missedTypes(typesLike) {
      const { before, after } = typesLike(beanDiscoveryTypes);
      return [...before, ...after].filter((type) => before.includes(type) !== after.includes(type));
    },
  },
  {
    reason: "Hibernate's search for entities reads the class files of the original JAR",
    marker: 'persistence.xml',
    missedTypes(typesLike) {
      const { before, after } = typesLike(entityTypes);
      return before.length === 0 ? after : [];
    },
  },
  {
    reason: "A search for JAX-RS providers, such as Jersey's, also finds the class in the original JAR",
    missedTypes(typesLike) {
      const { before, after } = typesLike(providers);
      return after.length === 0 ? before : [];
    },
  },
];

export const overlayScanners: Framework = {
  follow(edit) {
    const readers = scanners.map(({ reason, marker, missedTypes }): FileReader => ({
      reason,
      missedTypes(changed, declarations) {
        if (marker && !edit.artifact.metaInf(changed, marker)) return [];
        const itself = changed.declarations.find(({ member }) => !member);
        return itself ? missedTypes(typesOn(itself, declarations)) : [];
      },
    }));
    return edit.destination.needsClassPath ? unseenEdits(edit, 'overlay-unseen', readers) : [];
  },
};

function typesOn(declaration: EditedDeclaration, declarations: Declarations): TypesLike {
  const { before = [], after = [] } = declaration.annotations ?? {};
  return (wanted) => {
    const typesOf = (list: readonly StoredAnnotation[]): string[] =>
      list
        .filter(({ position, annotation }) => !position && standsFor(annotation.type, wanted, declarations))
        .map(({ annotation }) => annotation.type);
    return { before: typesOf(before), after: typesOf(after), arriving: typesOf(arriving(declaration)) };
  };
}
