// The text form of `inspect`.
import type { FoundAnnotation, InspectedClass } from '../../operations/listing.js';
import { escapeControls, type Paint } from '../terminal.js';

export function printClass(inspected: InspectedClass, paint: Paint): string {
  const printAll = (annotations: readonly FoundAnnotation[], owner: string, indent: string): string => {
    let text = '';
    for (const found of annotations) text += `${indent}${paint('cyan', found.text)}${remarksOn(found, owner, paint)}\n`;
    return text;
  };
  let text = `${paint('bold', inspected.declaration)}  ${paint('dim', `// ${escapeControls(inspected.source)}`)}\n`;
  text += printAll(inspected.annotations, inspected.target, '  ');
  for (const { declaration, target, annotations } of inspected.members) {
    text += `  ${declaration}  ${paint('dim', `// ${target}`)}\n${printAll(annotations, target, '    ')}`;
  }
  return `${text}\n`;
}

function remarksOn(
  { target, kind, visible, container, inheritedFrom }: FoundAnnotation,
  owner: string,
  paint: Paint,
): string {
  let remarks = target === owner ? '' : target;
  const add = (remark: string): string => (remarks += remarks ? ` - ${remark}` : remark);
  if (kind === 'record-component') add('record component');
  if (container) add(`in @${escapeControls(container)}`);
  if (inheritedFrom) add(`inherited from ${escapeControls(inheritedFrom)}`);
  if (!visible) add('invisible');
  return remarks && `  ${paint('dim', `// ${remarks}`)}`;
}
