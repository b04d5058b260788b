// Compiles the source of annotation types to class models.
import { SourceView } from '../../../language/compilers/source-view.js';
import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { hasMeta } from '../../../language/resolve/types/annotation-type.js';
import { Meta } from '../../../language/resolve/types/builtins.js';
import { withClasses } from '../../../language/resolve/types/class-finder.js';
import { Declarations } from '../../../language/resolve/types/declarations.js';
import type { Binder } from '../../../language/resolve/values/binder.js';
import type { AnnotationSyntax } from '../../../language/syntax/expression.js';
import type {
  CompilationUnit,
  ConstantDeclaration,
  Declaration,
  TypeDeclaration,
} from '../../../language/syntax/parse-source.js';
import { failAt, locate } from '../../../language/syntax/source-text.js';
import { constantKindOf, isConstant, type Constant, type Value } from '../../../model/annotation.js';
import {
  Access,
  annotationTypeAccess,
  lastNameOf,
  newClassModel,
  newElementMethod,
  packageOf,
  qualify,
  type ClassModel,
  type Member,
  type NestedClass,
} from '../../../model/class-model.js';
import { once } from '../../../model/collections.js';
import { descriptorOfType } from '../../../model/descriptor.js';
import { uneditedState } from '../../select/class-state.js';
import { Filter } from '../../select/filter.js';
import { Step } from '../step.js';
import { containerFault, cycleFault, inheritedMethods } from './declaration-checks.js';
import { ElementTypes } from './element-types.js';
import { annotateGenerated, nestedEntries } from './generated-class.js';

interface SourceType {
  readonly name: string;
  readonly syntax: TypeDeclaration;
  readonly unit: CompilationUnit;
  /** This type and its enclosing types, the innermost first. */
  readonly enclosingTypes: readonly string[];
}

/** A placeholder until defaults are bound. Binding a default needs to know which other elements have one. */
const unboundDefault: Value = { kind: 'array', items: [] };

/** The types can refer to each other, so each step is taken for all of them before the next. */
export class Compilation {
  private readonly types: SourceType[] = [];
  private models = new Map<string, ClassModel>();
  private declarations: Declarations;
  private readonly mentioned = new Map<string, Set<string>>();

  constructor(
    units: readonly CompilationUnit[],
    private readonly reader: RuleReader,
  ) {
    this.declarations = reader.declarations;
    for (const unit of units) for (const syntax of unit.types) this.enter(syntax, unit, []);
  }

  compile(): ClassModel[] {
    this.step((type) => this.bareModel(type));
    for (const type of this.types) this.checkImports(type);
    this.step((type, model) => ({ ...model, ...this.membersOf(type) }));
    const isMeta = (annotation: AnnotationSyntax, type: SourceType): boolean =>
      packageOf(this.binder(type).names.annotationType(annotation.type)) === 'java.lang.annotation';
    this.step((type, model) => this.annotate(type, model, (annotation) => isMeta(annotation, type)));
    this.step((type, model) => this.annotate(type, { ...model, annotations: new Map() }, () => true));
    this.step((type, model) => ({ ...model, defaults: this.defaultsOf(type) }));
    for (const type of this.types) this.check(type);
    return [...this.models.values()].map((model) => {
      const nested = this.nestedClassesOf(model);
      return { ...model, nestedClasses: () => nested };
    });
  }

  private enter(syntax: TypeDeclaration, unit: CompilationUnit, around: readonly string[]): void {
    const name = around[0] ? `${around[0]}$${syntax.name}` : qualify(unit.packageName, syntax.name);
    if (this.types.some((type) => type.name === name) || around.some((outer) => lastNameOf(outer) === syntax.name)) {
      failAt(syntax.span, 'duplicate', `the type ${syntax.name} is declared twice`);
    }
    if (name.startsWith('java.'))
      failAt(syntax.span, 'bad-declaration', 'no class loader accepts a class in a `java` package');
    const enclosingTypes = [name, ...around];
    this.types.push({ name, syntax, unit, enclosingTypes });
    for (const nested of syntax.nested) this.enter(nested, unit, enclosingTypes);
  }

  private step(next: (type: SourceType, model: ClassModel) => ClassModel): void {
    this.models = new Map(
      this.types.map((type) => [type.name, next(type, this.models.get(type.name) ?? this.bareModel(type))]),
    );
    this.declarations = new Declarations(withClasses(this.reader.declarations.finder, this.models));
  }

  private binder({ unit, enclosingTypes }: SourceType): Binder {
    const imports = [...unit.imports, ...this.reader.scope.imports];
    return this.reader.binder(this.declarations, { imports, unit: { packageName: unit.packageName, enclosingTypes } });
  }

  private bareModel({ name, syntax }: SourceType): ClassModel {
    const access = annotationTypeAccess | (syntax.isPublic ? Access.public : 0);
    return newClassModel({ name, access, interfaces: ['java.lang.annotation.Annotation'] });
  }

  private checkImports(type: SourceType): void {
    const emptyScope = { imports: [], unit: { packageName: '', enclosingTypes: [] } };
    const { names } = this.reader.binder(this.declarations, emptyScope);
    for (const { name, span, isStatic, onDemand } of type.unit.imports) {
      if (isStatic || !onDemand) names.classType({ name: isStatic && !onDemand ? packageOf(name) : name, span });
    }
  }

  private membersOf(type: SourceType): Pick<ClassModel, 'members' | 'defaults'> {
    const { elements, constants } = type.syntax;
    const types = new ElementTypes(this.binder(type), type.unit.packageName);
    this.mentioned.set(type.name, types.mentioned);
    for (const list of [elements, constants] as readonly (readonly Declaration[])[]) {
      const repeated = list.find(({ name }, index) => list.findIndex((other) => other.name === name) < index);
      if (repeated) failAt(repeated.span, 'duplicate', `\`${repeated.name}\` is declared twice`);
    }
    const defaults = new Map<Member, Value>();
    const methods = elements.map(({ name, span, type: syntax, defaultValue }) => {
      if (inheritedMethods.includes(name))
        failAt(span, 'bad-declaration', `an element cannot be named \`${name}\`: every annotation has that method`);
      const { descriptor, signature } = types.element(syntax);
      const method = newElementMethod(name, descriptor, signature);
      if (defaultValue) defaults.set(method, unboundDefault);
      return method;
    });
    return {
      members: [...constants.map((constant) => this.constantField(constant, type, types)), ...methods],
      defaults,
    };
  }

  private constantField(constant: ConstantDeclaration, owner: SourceType, types: ElementTypes): Member {
    const { name, span, type: syntax, value } = constant;
    const type = types.resolve(syntax) + '[]'.repeat(syntax.dimensions);
    if (!constantKindOf(type))
      failAt(span, 'unsupported', 'generate does not support fields other than string and primitive constants');
    let started = false;
    // Bound on demand, because one constant can use another.
    const bound = once((): Constant | undefined => {
      if (started) failAt(span, 'bad-declaration', `the constant \`${name}\` depends on itself`);
      started = true;
      const result = this.binder(owner).value(value, { element: name, type });
      return isConstant(result) ? result : undefined;
    });
    return {
      kind: 'field',
      name,
      descriptor: descriptorOfType(type),
      access: Access.public | Access.static | Access.final,
      get initialValue() {
        return bound();
      },
    };
  }

  private annotate(type: SourceType, model: ClassModel, wanted: (annotation: AnnotationSyntax) => boolean): ClassModel {
    const { syntax } = type;
    const { reader } = this;
    const state = uneditedState(new SourceView(model, this.declarations));
    const step = new Step(state, new Filter({}, reader), this.declarations, reader.setting);
    const declarations: readonly Declaration[] = [syntax, ...syntax.constants, ...syntax.elements];
    [undefined, ...model.members].forEach((member, index) => {
      for (const annotation of declarations[index]?.annotations.filter(wanted) ?? []) {
        annotateGenerated(step, member, this.binder(type).annotation(annotation), annotation);
      }
    });
    for (const notice of step.notices.all) reader.notices.add(notice);
    return step.editor.finish();
  }

  private defaultsOf(type: SourceType): Map<Member, Value> {
    const elements = this.declarations.annotationType(type.name)?.elements;
    return new Map(
      type.syntax.elements.flatMap(({ name, defaultValue }) => {
        const element = elements?.get(name);
        return element && defaultValue
          ? [[element.member, this.binder(type).value(defaultValue, { ...element, element: name })]]
          : [];
      }),
    );
  }

  private check({ name, syntax }: SourceType): void {
    const declared = this.declarations.annotationType(name);
    if (!declared) return;
    const fault = cycleFault(declared, this.declarations) ?? containerFault(declared, this.declarations);
    if (fault) failAt(syntax.span, 'bad-declaration', fault);
    // Binding reports the faults of constants that nothing uses.
    for (const bind of this.declarations.constantsOf(name).values()) bind();
    if (hasMeta(declared, Meta.retention)) return;
    const message = `@${name} has no @Retention, so reflection will not see its uses; write @Retention(RUNTIME) before it`;
    this.reader.notices.warn('retention', message, { location: locate(syntax.span) });
  }

  private nestedClassesOf(model: ClassModel): NestedClass[] {
    const own = this.types.flatMap(({ name, syntax, enclosingTypes: [, outer] }) =>
      outer
        ? { name, outer, simpleName: syntax.name, access: Access.public | Access.static | annotationTypeAccess }
        : [],
    );
    const children = own.filter(({ outer }) => outer === model.name).map(({ name }) => name);
    return nestedEntries(model, [...children, ...(this.mentioned.get(model.name) ?? [])], this.declarations, own);
  }
}
