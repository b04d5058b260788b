// Frameworks that keep a copy of annotations and read that, so that an edit may have no effect.
import type { Container, Located } from '../../archive/container.js';
import { rootOf } from '../../archive/layout.js';
import { elementValue, itemsOf } from '../../model/annotation.js';
import { entryNameOf, declarationAnnotations, type ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { descriptorOfType } from '../../model/descriptor.js';
import type { Notices } from '../../model/diagnostic.js';
import { listSome } from '../../model/suggest.js';
import type { Outcome } from '../../transform/class-editor.js';

const Cure = {
  jandex:
    'Quarkus, WildFly and Hibernate read this index; make it again from the edited classes (java -jar jandex.jar -m)',
  components: 'Spring reads this list in place of scanning; make it again, or run with -Dspring.index.ignore=true',
  autoconfigure: 'Spring Boot filters and orders auto-configurations by this file; change its lines for the class too',
  springAot:
    "Spring's AOT code was generated from the old annotations; run without spring.aot.enabled, or edit before the AOT step",
  micronaut: 'Micronaut compiled the old annotations into this class; change the source, or use its configuration',
  quarkus: 'Quarkus generated this from the old annotations; edit the classes before the Quarkus build',
  kotlin:
    'kotlin-reflect and kotlinc go by @kotlin.Metadata and may miss this edit, though Java reflection sees it; to be sure, change the source',
  scala:
    "scalac and Scala's reflection read their own copy of annotations, though Java reflection sees this edit; for them, change the source",
};

/** Gathers the edited classes by the copy that concerns them, so that each copy gets one warning. */
export class StaleIndexes {
  private readonly stale = new Map<string, { source: string; cure: string; classes: Set<string> }>();
  private readonly texts = new Map<string, string>();
  private readonly generatedCode = new Map<Container, Map<string, { name: string; cure: string }>>();
  private readonly quarkusOutput: Located | undefined;

  constructor(private readonly root: Container) {
    const entry = root.entries.find(({ name }) =>
      /(?:^|\/)(?:quarkus\/generated-bytecode\.jar|quarkus-application\.dat|io\/quarkus\/runner\/ApplicationImpl\.class)$/.test(
        name,
      ),
    );
    this.quarkusOutput = entry && { container: root, entry };
  }

  /** `changes` are those of one class, which `before` is without them. */
  consider(located: Located, before: ClassModel, changes: readonly Outcome[]): void {
    const edits = changes.filter(({ subject }) => subject !== 'initial-value');
    if (edits.length === 0) return;
    const { container } = located;
    const mark = (source: string, cure: string): void =>
      void cached(this.stale, source + cure, () => ({ source, cure, classes: new Set<string>() })).classes.add(
        before.name,
      );
    const prefix = rootOf(located, entryNameOf(before.name))?.prefix ?? '';
    const resource = (name: string): Located | undefined => {
      const entry = container.find(`${prefix}META-INF/${name}`) ?? container.find(`META-INF/${name}`);
      return entry && { container, entry };
    };
    const lists = (file: Located, ending: string): boolean => this.textOf(file).includes(`\n${before.name}${ending}`);
    const onClass = edits.filter(({ site }) => !site.member);

    const jandex = resource('jandex.idx');
    if (jandex) mark(container.labelOf(jandex.entry), Cure.jandex);
    const components = resource('spring.components');
    // Only the types of a class's annotations decide whether it is listed.
    if (components && onClass.some((edit) => (edit.old?.type !== edit.new?.type ? true : lists(components, '='))))
      mark(container.labelOf(components.entry), Cure.components);
    const conditions = resource('spring-autoconfigure-metadata.properties');
    if (conditions && onClass.length && (lists(conditions, '=') || lists(conditions, '.')))
      mark(container.labelOf(conditions.entry), Cure.autoconfigure);
    const generated = this.generatedCodeIn(container).get(prefix + entryNameOf(before.name.replace(/\$.*/, '')));
    if (generated) mark(container.labelOf(generated), generated.cure);
    if (this.quarkusOutput) mark(this.root.labelOf(this.quarkusOutput.entry), Cure.quarkus);
    if (concernsKotlin(before, edits)) mark(container.label, Cure.kotlin);
    if (before.isScala) mark(container.label, Cure.scala);
  }

  report(notices: Notices): void {
    for (const { source, cure, classes } of this.stale.values()) {
      notices.warn('stale-index', `the edit to ${listSome([...classes], 3)} may have no effect: ${cure}`, { source });
    }
  }

  private textOf({ container, entry }: Located): string {
    return cached(this.texts, container.labelOf(entry), () => `\n${container.read(entry).toString()}`);
  }

  /** Classes that a build step generated for another, by the entry name of that other's top-level class. */
  private generatedCodeIn(container: Container): Map<string, { name: string; cure: string }> {
    const patterns = [
      [/^(.*\/|)([^/$]+)__(?:\w*BeanDefinitions|Autowiring|ResourceAutowiring)\b[^/]*\.class$/, Cure.springAot],
      [/^(.*\/|)\$([^/$]+)\$[^/]*(?:Definition|Introspection)[^/]*\.class$/, Cure.micronaut],
      [/^(.*\/|)([^/$]+)_(?:Bean|ClientProxy)\.class$/, Cure.quarkus],
    ] as const;
    return cached(this.generatedCode, container, () => {
      const found = new Map<string, { name: string; cure: string }>();
      for (const { name } of container.entries) {
        if (!/__|_Bean|_Client|(?:^|\/)\$/.test(name)) continue;
        for (const [pattern, cure] of patterns) {
          const [, folder, simpleName] = pattern.exec(name) ?? [];
          if (simpleName) found.set(`${folder ?? ''}${simpleName}.class`, { name, cure });
        }
      }
      return found;
    });
  }
}

/**
 * Kotlin's metadata holds type annotations, from 2.4 on all others too, and a flag for whether a declaration has any.
 * The types that it holds are among the strings of `d2`.
 */
function concernsKotlin(before: ClassModel, edits: readonly Outcome[]): boolean {
  const metadata = declarationAnnotations(before).find(({ type }) => type === 'kotlin.Metadata');
  if (!metadata) return false;
  const strings = itemsOf(elementValue(metadata, 'd2')).flatMap((item) => (item.kind === 'string' ? item.value : []));
  return edits.some(
    ({ old, site }) => !old || site.position !== undefined || strings.includes(descriptorOfType(old.type)),
  );
}
