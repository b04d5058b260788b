// One annotation type for an enum: `@interface ColorAnnotation { Color value(); }`.
import { SourceView } from '../../../language/compilers/source-view.js';
import type { AnnotationMatcher } from '../../../language/resolve/annotation-matcher.js';
import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { Meta, retentionOf } from '../../../language/resolve/types/builtins.js';
import type { AnnotationSyntax } from '../../../language/syntax/expression.js';
import { isIdentifier } from '../../../language/syntax/parse-source.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import { failAt, wholeOf, type SourceText } from '../../../language/syntax/source-text.js';
import type { Value } from '../../../model/annotation.js';
import {
  Access,
  annotationTypeAccess,
  declarationAnnotations,
  hasAccess,
  lastNameOf,
  newClassModel,
  newElementMethod,
  packageOf,
  qualify,
  type ClassModel,
} from '../../../model/class-model.js';
import { descriptorOfClass } from '../../../model/descriptor.js';
import { fail, within } from '../../../model/diagnostic.js';
import type { Generation } from '../../../model/rule.js';
import { suggest } from '../../../model/suggest.js';
import { uneditedState } from '../../select/class-state.js';
import { Filter } from '../../select/filter.js';
import { Step } from '../step.js';
import { annotateGenerated, nestedEntries } from './generated-class.js';

export class EnumGenerator {
  readonly filter: Filter;
  private readonly name: SourceText;
  private readonly meta: readonly AnnotationSyntax[];
  private readonly defaultName: SourceText | undefined;
  private readonly defaultMarker: AnnotationMatcher | undefined;

  constructor(
    { forEnum, annotatedWith, name, meta, default: defaultName, defaultMarker }: Generation,
    reader: RuleReader,
    outer: Filter | undefined,
  ) {
    const filled = (source: SourceText): SourceText => reader.filled(source);
    this.filter = new Filter({ on: forEnum, annotatedWith }, reader, outer);
    this.name = reader.each('name', name, filled)[0] ?? { text: '{enum}Annotation' };
    this.meta = reader.each('meta', meta, (source) => reader.annotation(source));
    [this.defaultName] = reader.each('default', defaultName, filled);
    [this.defaultMarker] = reader.each('defaultMarker', defaultMarker, (source) => reader.matcher(source));
  }

  /** The annotation type for the step's enum, or undefined if that enum is not selected. */
  generate(step: Step): ClassModel | undefined {
    const [target] = step.select([{ site: { owner: step.state.source.model } }]);
    if (!target) return undefined;
    step.logSelectors(target);
    return within(
      () => ({ target: printSelector(target.site) }),
      () => this.annotationTypeFor(step),
    );
  }

  private annotationTypeFor(onEnum: Step): ClassModel {
    const { declarations, setting, log, binder } = onEnum;
    const enumModel = onEnum.editor.model;
    const simpleName = this.name.text.replace(/\{enum\}/gi, () => lastNameOf(enumModel.name));
    if (!isIdentifier(simpleName)) {
      const message = `\`${simpleName}\` is not a class name; a template is written like {enum}Annotation`;
      failAt(wholeOf(this.name), 'syntax', message);
    }
    const element = newElementMethod('value', descriptorOfClass(enumModel.name));
    const defaultValue = this.defaultOf(onEnum);
    const bare = newClassModel({
      name: qualify(packageOf(enumModel.name), simpleName),
      // The JDK puts the proxy of a public annotation type in its own package, from which it can reach only a public
      // enum.
      access: annotationTypeAccess | (enumModel.access & Access.public),
      interfaces: ['java.lang.annotation.Annotation'],
      members: [element],
      defaults: new Map(defaultValue ? [[element, defaultValue]] : []),
    });
    const step = new Step(uneditedState(new SourceView(bare, declarations)), this.filter, declarations, setting, log);
    const { editor } = step;
    if (!this.meta.some(({ type }) => binder.names.annotationType(type) === Meta.retention)) {
      editor.insert({ owner: editor.model }, retentionOf('RUNTIME'), true);
    }
    for (const syntax of this.meta) annotateGenerated(step, undefined, binder.annotation(syntax), syntax);
    const model = editor.finish();
    const nested = nestedEntries(model, [enumModel.name], declarations);
    return { ...model, nestedClasses: () => nested };
  }

  /** The default: the constant that has the `defaultMarker` annotation, or else the one that `default` names. */
  private defaultOf({ editor: { model }, declarations, notices, log }: Step): Value | undefined {
    const { defaultMarker: marker, defaultName } = this;
    const constants = model.members.filter((member) => member.kind === 'field' && hasAccess(member, Access.enum));
    for (const { type } of constants.flatMap((constant) => declarationAnnotations(model, constant))) {
      if (marker?.matchesType(type)) log.meet(marker, type, { owner: model });
    }
    const marked = constants.filter((constant) =>
      declarationAnnotations(model, constant).some((annotation) =>
        marker?.matches({ annotation, visible: true }, declarations, notices),
      ),
    );
    if (marked.length > 1) {
      const message = `more than one constant is marked as the default: ${marked.map(({ name }) => name).join(', ')}`;
      fail('duplicate', message);
    }
    const name = marked[0]?.name ?? defaultName?.text;
    const names = constants.map((constant) => constant.name);
    if (name === undefined && marker) {
      const message = `no constant bears @${marker.syntax.type.name} in the class file, so the annotation has no default`;
      notices.note('unused-selector', message, { target: printSelector({ owner: model }) });
    }
    if (name !== undefined && !names.includes(name)) {
      const message = `the enum has no constant \`${name}\`${suggest(name, names, 'constants')}`;
      failAt(wholeOf(defaultName ?? this.name), 'unknown-constant', message);
    }
    return name === undefined ? undefined : { kind: 'enum', type: model.name, name };
  }
}
