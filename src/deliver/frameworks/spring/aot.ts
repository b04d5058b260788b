// Spring's AOT step decides which beans there are, and how they are made and wired, and generates code for that. An
// edit to any class of the application can outdate that code, because a class that is not a bean may become one.
import { canSee } from '../../../loading/loaders.js';
import { rootAround } from '../../../loading/roots.js';
import { entryNameOf, type StoredAnnotation } from '../../../model/class-model.js';
import { arriving, leaving, type EditedDeclaration } from '../../../model/plan.js';
import { sameWithinMember } from '../../../model/site.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { ChangedClass } from '../changed-classes.js';
import { stale, type Framework } from '../framework.js';

const initializer = /__(?:\w*ApplicationContextInitializer|\w*BeanFactoryRegistrations)\.class$/;
const codeForBean = /__(?:\w*BeanDefinitions|\w*Autowiring)\b[^/]*\.class$/;
const cure =
  "Spring's AOT code was generated from the old annotations; run with -Dspring.aot.enabled=false, or edit the classes before `mvn spring-boot:process-aot` or `gradle processAot`";

/** Annotations that play no part in making beans. */
const neverRead = [
  /^(?:com\.fasterxml\.jackson\.annotation\.|io\.swagger\.|java\.lang\.Deprecated$)/,
  // These say where a value is stored. The code for a repository has queries on entities, and not on tables.
  /^jakarta\.persistence\.(?:\w*Tables?|\w*Columns?|\w+Generators?|GeneratedValue|Enumerated|Lob|Temporal|Basic|OrderBy|Cacheable|AttributeOverrides?)$/,
];

/** The AOT step may record that these annotations are present, but their values are read at run time. */
const valuesReadAtRunTime = [
  /^org\.springframework\.beans\.factory\.annotation\.Value$/,
  /^org\.springframework\.scheduling\.annotation\.Scheduled$/,
  /^org\.springframework\.web\.bind\.annotation\.(?:Request|Get|Post|Put|Patch|Delete)Mapping$/,
  /^org\.springframework\.web\.bind\.annotation\.(?:RequestParam|RequestHeader|PathVariable|CookieValue)$/,
  /^org\.springframework\.web\.bind\.annotation\.(?:CrossOrigin|ResponseStatus)$/,
  /^jakarta\.validation\.constraints\./,
  /^jakarta\.persistence\.(?:One|Many)To(?:One|Many)$/,
  /^org\.hibernate\.annotations\.(?!Named)/,
  /^org\.springframework\.(?:transaction\.annotation\.Transactional|cache\.annotation\.Cache(?:able|Put|Evict))$/,
];

export const springAot: Framework = {
  generatesCode: true,
  follow({ artifact, roots }) {
    const generated = artifact.places.archives.flatMap((archive) =>
      archive
        .entriesNamedWith('__')
        .filter(({ name }) => initializer.test(name) || codeForBean.test(name))
        .map((entry) => ({ archive, entry })),
    );
    if (generated.length === 0) return [];
    return roots.flatMap((root) => {
      const inReach = generated.filter((file) => canSee(rootAround(file), root));
      const application = inReach.find(({ entry }) => initializer.test(entry.name));
      return root.classes.filter(bearsOnGeneratedCode).flatMap((changed) => {
        const file = application ?? inReach.find((each) => isGeneratedFor(each, changed));
        return file ? stale(file, [changed], cure) : [];
      });
    });
  },
};

function isGeneratedFor({ entry }: Located, { name }: ChangedClass): boolean {
  return `/${entry.name.replace(codeForBean, '.class')}`.endsWith(`/${entryNameOf(name.replace(/\$.*/, ''))}`);
}

/** A new annotation type means nothing until it is used. */
function bearsOnGeneratedCode({ declarations, name, place, archive }: ChangedClass): boolean {
  const isNewType = !archive.find(place.entry) && !name.endsWith('package-info');
  return !isNewType && !declarations.every(isLeftToRunTime);
}

function isLeftToRunTime(declaration: EditedDeclaration): boolean {
  if (declaration.defaultValue) return false;
  const isRead = ({ visible, annotation }: StoredAnnotation): boolean =>
    visible && !neverRead.some((types) => types.test(annotation.type));
  const [come, gone] = [arriving(declaration).filter(isRead), leaving(declaration).filter(isRead)];
  const onlyChangesValues = (stored: StoredAnnotation, others: readonly StoredAnnotation[]): boolean =>
    valuesReadAtRunTime.some((types) => types.test(stored.annotation.type)) &&
    others.some((other) => other.annotation.type === stored.annotation.type && sameWithinMember(other, stored));
  return come.every((each) => onlyChangesValues(each, gone)) && gone.every((each) => onlyChangesValues(each, come));
}
