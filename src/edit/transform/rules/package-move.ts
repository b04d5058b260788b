// `replace '@javax.persistence.**' '@jakarta.persistence.**'`: each type becomes its namesake in another package.
import { guessAdvice } from '../../../language/resolve/values/names.js';
import type { AnnotationSyntax } from '../../../language/syntax/expression.js';
import { failAt } from '../../../language/syntax/source-text.js';
import type { Annotation, Value } from '../../../model/annotation.js';
import { mapValues, withNested } from '../../../model/nested-annotation.js';
import { counted } from '../../../model/suggest.js';
import type { Step } from '../step.js';
import type { Observations } from '../transform.js';

const wholePackage = /^([^*]+\.)(\*\*?)$/;
const missing = 'no namesake ';

export class PackageMove {
  private readonly from: string;
  private readonly to: string;

  constructor(
    old: AnnotationSyntax,
    private readonly next: AnnotationSyntax,
  ) {
    const [, from, oldStars] = wholePackage.exec(old.type.name) ?? [];
    const [, to, newStars] = wholePackage.exec(next.type.name) ?? [];
    if (!from || !to || oldStars !== newStars)
      failAt(next.span, 'usage', "to move a package, end both names alike: '@old.pack.**' '@new.pack.**'");
    if (next.elements.length) failAt(next.span, 'usage', 'a whole package takes no values; `set` them in another rule');
    [this.from, this.to] = [from, to];
  }

  /** The annotation with the types of the new package. If a type is missing there, logs it and gives undefined. */
  moved(old: Annotation, { declarations, setting, log }: Step): Annotation | undefined {
    const absent = withNested(old)
      .map(({ type }) => type)
      .filter((type) => type.startsWith(this.from) && !declarations.annotationType(this.namesakeOf(type)));
    if (setting.unchecked || absent.length === 0) return this.inAnnotation(old);
    for (const type of absent) log.observe(missing + type, type);
    return undefined;
  }

  refuseMissing(observations: Observations): void {
    const types = [...observations].flatMap(([key, type]) => (key.startsWith(missing) ? `@${type}` : [])).sort();
    if (types.length === 0) return;
    const message = `no namesake was found in ${this.to.slice(0, -1)} for ${counted(types.length, 'type')}: ${types.join(', ')}`;
    failAt(this.next.span, 'unknown-type', `${message}; \`replace\` or \`remove\` those first, or ${guessAdvice}`);
  }

  private namesakeOf(type: string): string {
    const hasArrived = this.to.startsWith(this.from) && type.startsWith(this.to);
    return type.startsWith(this.from) && !hasArrived ? this.to + type.slice(this.from.length) : type;
  }

  /** Class literals are not moved: they name classes that the program's code uses, and code is never edited. */
  private inAnnotation(annotation: Annotation): Annotation {
    const inValue = (value: Value): Value =>
      value.kind === 'enum' ? { ...value, type: this.namesakeOf(value.type) } : value;
    const { elements } = mapValues(annotation, inValue, (nested) => this.inAnnotation(nested));
    return { type: this.namesakeOf(annotation.type), elements };
  }
}
