import type { Annotation, Value } from '../../../model/annotation.js';

/** Equal annotations and values have equal keys. All NaNs count as equal, because an index does not keep their bits. */
export function keyOf(subject: Annotation | Value): string {
  return JSON.stringify(plainData(subject));
}

function plainData(subject: Annotation | Value): unknown {
  if (!('kind' in subject)) return [subject.type, subject.elements.map(({ name, value }) => [name, plainData(value)])];
  switch (subject.kind) {
    case 'annotation':
      return [subject.kind, plainData(subject.annotation)];
    case 'array':
      return [subject.kind, subject.items.map(plainData)];
    case 'enum':
      return [subject.kind, subject.type, subject.name];
    case 'class':
      return [subject.kind, subject.type];
    default:
      return [subject.kind, Object.is(subject.value, -0) ? '-0' : String(subject.value)];
  }
}
