// The types in the source of an annotation type, as descriptors and signatures (JLS 9.6.1, JVMS 4.7.9.1).
import { parseSignature } from '../../../classfile/format/signature.js';
import type { Binder } from '../../../language/resolve/values/binder.js';
import type { TypeSyntax } from '../../../language/syntax/parse-source.js';
import { failAt } from '../../../language/syntax/source-text.js';
import { constantKindOf } from '../../../model/annotation.js';
import { Access, hasAccess, packageOf } from '../../../model/class-model.js';
import { descriptorOfType, isPrimitive } from '../../../model/descriptor.js';

export class ElementTypes {
  /** Every class that the types mention. */
  readonly mentioned = new Set<string>();

  constructor(
    private readonly binder: Binder,
    private readonly packageName: string,
  ) {}

  element(syntax: TypeSyntax): { descriptor: string; signature: string | undefined } {
    const name = this.resolve(syntax);
    const model = isPrimitive(name) ? undefined : this.binder.declarations.classNamed(name);
    const isPlain = constantKindOf(name) !== undefined || name === 'java.lang.Class';
    const isUnverifiable = !model && !isPrimitive(name) && this.binder.unchecked;
    const isAllowed = isPlain || isUnverifiable || (model && hasAccess(model, Access.enum | Access.annotation));
    const type = name + '[]'.repeat(syntax.dimensions);
    if (syntax.dimensions > 1 || !isAllowed) {
      const allowed = 'a primitive, String, Class, an enum, an annotation, or a one-dimensional array of those';
      failAt(syntax.span, 'bad-declaration', `an element cannot be of type ${type}; it can be ${allowed}`);
    }
    const descriptor = descriptorOfType(type);
    return { descriptor, signature: syntax.arguments.length ? this.signatureOf(syntax) : undefined };
  }

  resolve(syntax: TypeSyntax): string {
    const name = this.binder.names.classType(syntax);
    const model = isPrimitive(name) ? undefined : this.binder.declarations.classNamed(name);
    if (model && !hasAccess(model, Access.public) && packageOf(name) !== this.packageName) {
      failAt(syntax.span, 'bad-declaration', `${name} is not public, and cannot be used from another package`);
    }
    const expected = isPrimitive(name) ? 0 : model && (parseSignature(model.signature)?.typeParameters.length ?? 0);
    if (syntax.arguments.length && expected !== undefined && syntax.arguments.length !== expected) {
      const message = `${name} takes ${expected || 'no'} type argument${expected === 1 ? '' : 's'}`;
      failAt(syntax.span, 'bad-declaration', message);
    }
    this.mentioned.add(name);
    return name;
  }

  private signatureOf(syntax: TypeSyntax): string {
    const erased = descriptorOfType(this.resolve(syntax) + '[]'.repeat(syntax.dimensions));
    const typeArguments = syntax.arguments.map(({ relation, type }) => {
      if (!type) return '*';
      if (isPrimitive(type.name) && (type.dimensions === 0 || type.name === 'void')) {
        failAt(type.span, 'bad-declaration', 'a type argument cannot be primitive');
      }
      return { exact: '', any: '', extends: '+', super: '-' }[relation] + this.signatureOf(type);
    });
    return typeArguments.length ? `${erased.slice(0, -1)}<${typeArguments.join('')}>;` : erased;
  }
}
