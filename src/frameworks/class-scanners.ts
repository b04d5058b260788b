// Scanners that read class files and not loaded classes. They never see what an agent does.
import { lastNameOf, type StoredAnnotation } from '../model/class-model.js';
import { arriving, leaving } from '../model/plan.js';
import { listSome } from '../model/suggest.js';
import type { Declarations } from '../resolve/declarations.js';
import type { ChangedClass } from './changed-classes.js';
import type { Framework, Verdict } from './framework.js';

interface Scanner {
  readonly name: string;
  /** The annotations that it looks for, themselves or as meta-annotations. */
  readonly types: RegExp;
  /** Those that it also reads on methods. */
  readonly onMethods?: RegExp;
  /** Set if it only notices whether they are there, and leaves their values to reflection. */
  readonly seesOnlyPresence?: boolean;
}

const ofSpring = 'org\\.springframework\\.';
const ofEnterprise = '(?:javax|jakarta)\\.';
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
    types: new RegExp(
      `^${ofEnterprise}(?:enterprise\\.(?:context\\.(?:\\w+Scoped|NormalScope|Dependent)|inject\\.(?:Stereotype|Vetoed))|inject\\.Named|interceptor\\.Interceptor|decorator\\.Decorator)$`,
    ),
    seesOnlyPresence: true,
  },
  {
    name: "The search for entities, Hibernate's or Spring's, reads",
    types: new RegExp(`^${ofEnterprise}persistence\\.(?:Entity|Embeddable|MappedSuperclass|Converter)$`),
    seesOnlyPresence: true,
  },
];

export const classScanners: Framework = {
  follow: ({ artifact, roots, editsLoadedClasses }) => {
    const classes = editsLoadedClasses ? roots.flatMap((root) => root.classes) : [];
    return scanners.flatMap((scanner): Verdict[] => {
      const missed = classes.flatMap((changed) =>
        missedTypes(changed, scanner, artifact.declarationsAt(changed.place)).map(
          (type) => `@${lastNameOf(type)} on ${changed.name}`,
        ),
      );
      if (missed.length === 0) return [];
      const message = `the edit to ${listSome([...new Set(missed)], 3)} may have no effect. ${scanner.name} class files, which an agent leaves as they are; use --output or --in-place`;
      return [{ kind: 'remark', diagnostic: { severity: 'warning', code: 'agent-unseen', message } }];
    });
  },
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
      .filter((type) => withMetaTypes(type, declarations).some((each) => wanted.test(each)));
  });
}

function withMetaTypes(type: string, declarations: Declarations): string[] {
  const types = new Set([type]);
  for (const name of types)
    for (const meta of declarations.annotationType(name)?.metaAnnotations ?? []) types.add(meta.type);
  return [...types];
}
