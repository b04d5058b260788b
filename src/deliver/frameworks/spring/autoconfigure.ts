// Spring Boot filters and orders auto-configurations by this file before it reads their classes. For each class, its
// processor writes `a.B=` and lines such as `a.B.ConditionalOnClass=x.Y`.
import { elementValue, itemsOf, type Annotation, type Value } from '../../../model/annotation.js';
import { declarationAnnotations, type ClassModel } from '../../../model/class-model.js';
import type { Artifact } from '../artifact.js';
import type { Disagreement, Edit, Framework, Update } from '../framework.js';
import {
  classesOf,
  editsAnyClassItself,
  indexFilesIn,
  isSeenByProcessors,
  transitionsIn,
  type IndexFile,
} from '../indexed-classes.js';
import { commaSeparated, PropertiesFile } from './properties-file.js';

const fileName = 'spring-autoconfigure-metadata.properties';
const boot = 'org.springframework.boot.autoconfigure';

interface Property {
  readonly name: string;
  /** For each annotation type that the property is made from, a function that gives the values to list. */
  readonly sources: Readonly<Record<string, (annotation: Annotation) => string[]>>;
  readonly isOmittedIfEmpty?: boolean;
  /** The processors of Boot 1.5 and 2.0 do not write this property. */
  readonly isRecent?: boolean;
}

const condition = (name: string, values: (annotation: Annotation) => string[]): Property => ({
  name,
  sources: { [`${boot}.condition.${name}`]: values },
  isRecent: name !== 'ConditionalOnClass',
});

const ordering = (name: string, element: string): Property => ({
  name,
  sources: {
    [`${boot}.${name}`]: (annotation) => valuesOf(annotation, 'value', 'name'),
    [`${boot}.AutoConfiguration`]: (annotation) => valuesOf(annotation, element, `${element}Name`),
  },
  isOmittedIfEmpty: true,
});

const properties: readonly Property[] = [
  condition('ConditionalOnClass', (annotation) => valuesOf(annotation, 'value', 'name').sort(springClassesLast)),
  condition('ConditionalOnBean', beanTypes),
  condition('ConditionalOnSingleCandidate', beanTypes),
  condition('ConditionalOnWebApplication', (annotation) => valuesOf(annotation, 'type')),
  ordering('AutoConfigureBefore', 'before'),
  ordering('AutoConfigureAfter', 'after'),
  { name: 'AutoConfigureOrder', sources: { [`${boot}.AutoConfigureOrder`]: (order) => valuesOf(order, 'value') } },
];

export const springAutoconfigure: Framework = {
  follow: (edit) =>
    editsAnyClassItself(edit) ? indexFilesIn(edit.artifact, fileName).flatMap((index) => update(edit, index)) : [],
  check: (artifact) => indexFilesIn(artifact, fileName).flatMap((index) => disagreements(artifact, index)),
};

function update(edit: Edit, index: IndexFile): Update[] {
  const file = new PropertiesFile(edit.artifact, index.file);
  for (const { before, after } of transitionsIn(edit, index)) {
    const { name } = after.model;
    const [old, wanted] = [before ? linesFor(before.model) : new Map<string, string>(), linesFor(after.model)];
    // The processor never saw this class, so Boot reads its annotations.
    if (old.size > 0 && ![...old.keys()].some((key) => file.stored.has(key))) continue;
    for (const key of new Set([...old.keys(), ...wanted.keys()])) {
      // Up to Boot 2.1, the processor writes the line `a.B=` for every `@Configuration` class, so that line stays.
      if (key === name && file.stored.has(`${name}.Configuration`)) continue;
      if (old.get(key) !== wanted.get(key)) file.set(name, key, wanted.get(key));
    }
  }
  return file.verdicts('Spring Boot filters and orders auto-configurations by this file');
}

function disagreements(artifact: Artifact, index: IndexFile): Disagreement[] {
  const { stored } = new PropertiesFile(artifact, index.file);
  const inUse = new Set([...stored.keys()].map((key) => key.slice(key.lastIndexOf('.') + 1)));
  const asSet = (value: string | undefined): string => [...new Set(commaSeparated(value))].sort().join(',');
  const found = [];
  for (const { model } of classesOf(artifact, index)) {
    const wanted = linesFor(model);
    for (const { name, isRecent } of properties) {
      const key = `${model.name}.${name}`;
      if (!stored.has(key) && (!stored.has(model.name) || (isRecent && !inUse.has(name)))) continue;
      const [inFile, inClass] = [asSet(stored.get(key)), asSet(wanted.get(key))];
      if (inFile === inClass) continue;
      const message = `${name} is ${inFile || 'absent'} in this file, which Spring Boot reads first, but ${inClass || 'absent'} in the class`;
      found.push({ file: index.file, className: model.name, message });
    }
  }
  return found;
}

/** The lines that the processor writes for a class. The processor looks at neither meta-annotations nor defaults. */
function linesFor(model: ClassModel): Map<string, string> {
  const lines = new Map<string, string>();
  const annotations = declarationAnnotations(model).filter(({ type }) => type.startsWith(boot));
  if (annotations.length === 0 || !isSeenByProcessors(model)) return lines;
  for (const { name, sources, isOmittedIfEmpty } of properties) {
    const lists = Object.entries(sources).flatMap(([type, values]) =>
      annotations.filter((annotation) => annotation.type === type).map(values),
    );
    if (lists.length === 0) continue;
    lines.set(model.name, '');
    if (lists.flat().length > 0 || !isOmittedIfEmpty) lines.set(`${model.name}.${name}`, lists.flat().join(','));
  }
  return lines;
}

function valuesOf({ elements }: Annotation, ...names: string[]): string[] {
  return elements.filter(({ name }) => names.includes(name)).flatMap(({ value }) => itemsOf(value).flatMap(textOf));
}

function textOf(value: Value): string[] {
  if (value.kind === 'class') return [value.type];
  if (value.kind === 'enum') return [value.name];
  return 'value' in value ? [String(value.value)] : [];
}

/** The processor lists no types for a condition that also has a `name`, since classes alone cannot decide that one. */
function beanTypes(annotation: Annotation): string[] {
  return elementValue(annotation, 'name') ? [] : [...valuesOf(annotation, 'value'), ...valuesOf(annotation, 'type')];
}

function springClassesLast(a: string, b: string): number {
  const keyOf = (name: string): string => `${Number(name.startsWith('org.springframework'))}${name.toLowerCase()}`;
  return Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b));
}
