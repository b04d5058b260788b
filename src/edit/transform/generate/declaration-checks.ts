// What javac requires of an annotation type as a whole.
import { allowsTarget, hasMeta, type AnnotationType } from '../../../language/resolve/types/annotation-type.js';
import { Meta } from '../../../language/resolve/types/builtins.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { baseTypeOf } from '../../../model/descriptor.js';

const retentions = ['SOURCE', 'CLASS', 'RUNTIME'];
const declarationTargets =
  'TYPE FIELD METHOD PARAMETER CONSTRUCTOR LOCAL_VARIABLE ANNOTATION_TYPE PACKAGE TYPE_PARAMETER MODULE RECORD_COMPONENT';

/** The methods without parameters that every annotation has from `Object` and `Annotation` (JLS 9.6.1). */
export const inheritedMethods = 'annotationType clone finalize getClass hashCode notify notifyAll toString wait'.split(
  ' ',
);

/** JLS 9.6.1 */
export function cycleFault(declared: AnnotationType, declarations: Declarations): string | undefined {
  const reached = new Set([declared]);
  for (const type of reached) {
    for (const element of type.elements.values()) {
      const name = baseTypeOf(element.type);
      if (name === declared.name) return `@${declared.name} holds itself, through \`${element.name}\` of @${type.name}`;
      const next = declarations.annotationType(name);
      if (next) reached.add(next);
    }
  }
  return undefined;
}

/** What is wrong with a type as a repeatable annotation, or as the container of one. */
export function repetitionFault(declared: AnnotationType, declarations: Declarations): string | undefined {
  const valueType = declared.elements.get('value')?.type;
  const content = valueType?.endsWith('[]') ? declarations.annotationType(baseTypeOf(valueType)) : undefined;
  return (
    containerFault(declared, declarations) ??
    (content?.container === declared.name ? containerFault(content, declarations) : undefined)
  );
}

/** JLS 9.6.3 */
export function containerFault(declared: AnnotationType, declarations: Declarations): string | undefined {
  const container = declared.container === undefined ? undefined : declarations.annotationType(declared.container);
  if (!container) return undefined;
  const needy = [...container.elements.values()].find(({ name, defaultValue }) => name !== 'value' && !defaultValue);
  const lacking = [Meta.documented, Meta.inherited].find(
    (meta) => hasMeta(declared, meta) && !hasMeta(container, meta),
  );
  const wider = (container.targets ?? declarationTargets.split(' ')).find((target) => !allowsTarget(declared, target));
  const faults = [
    container.elements.get('value')?.type !== `${declared.name}[]` &&
      `needs an element \`value\` of type ${declared.name}[]`,
    needy && `needs a default for \`${needy.name}\``,
    retentions.indexOf(container.retention) < retentions.indexOf(declared.retention) &&
      `must be retained as long, ${declared.retention}`,
    lacking && `must be @${lacking} too`,
    wider && `has the target ${wider}, which the repeatable annotation lacks`,
  ];
  const fault = faults.find(Boolean);
  return fault ? `the container @${container.name} ${fault}` : undefined;
}
