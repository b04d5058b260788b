// `unset` and `rename` may name an element that the type no longer declares, to clean up old uses that still store it.
// If no use in the whole input stores the element either, the name is a mistake in the rule.
import type { AnnotationType } from '../../../language/resolve/types/annotation-type.js';
import { unknownElementMessage } from '../../../language/resolve/values/validate.js';
import { failAt, wholeOf, type SourceText } from '../../../language/syntax/source-text.js';
import { elementValue, type Annotation } from '../../../model/annotation.js';
import type { StepLog } from '../step-log.js';
import type { Observations } from '../transform.js';

export function observeElement(
  log: StepLog,
  name: string,
  use: Annotation,
  declared: AnnotationType | undefined,
): void {
  if (elementValue(use, name)) log.observe(`stored ${name}`);
  if (declared?.elements.has(name) === false) log.observe(`undeclared ${name}`, unknownElementMessage(name, declared));
}

export function refuseMistakenElement(observations: Observations, name: string, written: SourceText): void {
  const message = observations.get(`undeclared ${name}`);
  if (message && !observations.has(`stored ${name}`)) failAt(wholeOf(written), 'unknown-element', message);
}
