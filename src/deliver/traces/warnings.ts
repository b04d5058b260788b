// The words for each kind of trace.
import { readClass } from '../../classfile/read-class.js';
import { likelyCopy } from '../../language/compilers/compiler.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import { counterpartOf, lastNameOf } from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import { listSome } from '../../model/suggest.js';
import { sourceOf, type Edit } from '../frameworks/framework.js';
import type { AnnotationEdit, Origin } from './annotation-edits.js';
import { isCurable, type CodeTrace } from './code-trace.js';
import { obstacleToChange } from './constants.js';
import type { LikelyCopy } from './likely-copies.js';
import type { WovenTrace } from './woven-code.js';

export function warnOfCode(
  traces: readonly CodeTrace[],
  origin: Origin,
  { destination, artifact }: Edit,
  notices: Notices,
): void {
  const isInOrigin = ({ holder }: CodeTrace): boolean => holder.model.name === origin.name;
  for (const [isOwn, group] of groupBy(traces, isInOrigin)) {
    const [{ holder }] = group as [CodeTrace];
    const names = listSome([...new Set(group.map((each) => each.holder.model.name))], 3);
    const methods = holder
      .strings()
      .filter(({ value }) => group.some(({ held }) => held.includes(value)))
      .flatMap((each) => each.methods);
    const hasOldValue = group.every(({ held }) => held.length > 0);
    const reason = !hasOldValue
      ? `${isOwn ? 'some of its code' : `the code of ${names}`} seems to be generated from the old annotations`
      : `the old value is also in the code of ${isOwn && methods.length ? listSome([...new Set(methods)], 3) : names}`;

    const canChange = (trace: CodeTrace): boolean => {
      if (!isCurable(trace)) return false;
      const classFile = readClass(artifact.read(trace.holder.file));
      const constants = trace.holder.strings().filter(({ value }) => trace.held.includes(value));
      return constants.every((each) => !obstacleToChange(each, classFile));
    };
    const rewrite = destination.editsLoadedClasses ? ', using --output or --in-place' : '';
    const cure = group.every(canChange)
      ? `to change it there too, edit the original with \`set\` or \`substitute\` and --constants${rewrite}`
      : 'make the edit in the source and build again';
    const edits = describeEdits(
      origin,
      group.map(({ edit }) => edit),
    );
    notices.warn('stale-code', `the edit to ${edits} may have no effect: ${reason}; ${cure}`, {
      source: sourceOf(holder.file),
    });
  }
}

export function warnOfCopies(copies: readonly LikelyCopy[], { model }: Origin, notices: Notices): void {
  for (const { edit, copy } of copies) {
    const member = edit.member && counterpartOf(edit.member, model);
    const { message } = likelyCopy(copy, `${copy.owner.name} seems to be generated from this class`);
    notices.warn('split-copies', message, {
      target: printSelector({ owner: model, member, parameter: edit.parameter }),
    });
  }
}

export function warnOfWeaving(found: readonly WovenTrace[], origin: Origin, notices: Notices): void {
  if (!found[0]) return;
  const edits = describeEdits(
    origin,
    found.map(({ edit }) => edit),
  );
  const message =
    `the edit to ${edits} may have no effect, or lose updates: the class was woven for the old annotations, as its ` +
    `method ${found[0].woven.name} shows; make the edit before the build weaves the class`;
  notices.warn('stale-code', message, { source: origin.place.source });
}

/** Such as `@Named in com.acme.Client`. */
function describeEdits({ name }: Origin, edits: readonly AnnotationEdit[]): string {
  return `${listSome([...new Set(edits.map(({ type }) => `@${lastNameOf(type)}`))], 3)} in ${name}`;
}
