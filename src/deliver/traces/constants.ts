// `--constants`: gives the new value to the string constants in code that equal a replaced one.
import {
  isHashedBySwitch,
  stringConstantsOf,
  withStrings,
  type StringConstant,
} from '../../classfile/constants/string-constants.js';
import { readClass, type ClassFile } from '../../classfile/read-class.js';
import { printValue } from '../../language/syntax/print-annotation.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import { sameValue, type Constant } from '../../model/annotation.js';
import type { AnnotationState } from '../../model/change.js';
import { Access, hasAccess, type ClassModel, type Member } from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import { fail, within } from '../../model/diagnostic.js';
import { prefixOf } from '../../model/place.js';
import type { EditedClass, Plan } from '../../model/plan.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Draft } from '../draft.js';
import { sourceOf } from '../frameworks/framework.js';
import { checksumOutside } from '../verify/untouched-parts.js';
import type { ReplacedString } from './replaced-strings.js';
import { hasWovenFields } from './woven-code.js';

/** The replacements that are due in one class file. */
export interface ConstantsRequest {
  readonly file: Located;
  readonly replacements: readonly ReplacedString[];
}

/** Changes the draft's patch, and returns its plan with the further classes and changes. */
export function replaceConstants(requests: readonly ConstantsRequest[], { plan, patch, places }: Draft): Plan {
  if (requests.length === 0) return plan;
  const edited = [...plan.edited];
  const changes = [...plan.changes];
  const plannedByEntry = new Map(plan.edited.map((each) => [places.locate(each.place).entry, each]));
  for (const ofFile of groupBy(requests, ({ file }) => file.entry).values()) {
    const [{ file }] = ofFile as [ConstantsRequest];
    const planned = plannedByEntry.get(file.entry);
    const classFile = readClass(patch.read(file));
    const { model } = classFile;
    const where = { source: sourceOf(file), target: printSelector({ owner: model }) };
    const byOld = groupBy(
      ofFile.flatMap(({ replacements }) => replacements),
      ({ old }) => old,
    );

    const texts = new Map<number, string>();
    for (const constant of stringConstantsOf(classFile.bytes)) {
      const candidates = byOld.get(constant.value) ?? [];
      const replacement = candidates.find(({ isAsked }) => isAsked);
      if (!replacement || toolsShareIn(constant, model) === 'all') continue;
      const others = candidates.filter((each) => each.isAsked || each.new);
      const old: Constant = { kind: 'string', value: constant.value };
      const { new: next, element, change } = replacement;
      const obstacle =
        disagreement(replacement, others) ??
        obstacleToChange(constant, classFile) ??
        obstacleOfInitFields(old, planned);
      if (obstacle !== undefined || !next)
        fail('constants-impossible', `--constants cannot change ${printValue(old, true)}: ${obstacle ?? ''}`, where);

      texts.set(constant.index, String(next.value));
      const type = change.new?.annotation.type ?? '';
      const side = (value: Constant): AnnotationState => ({
        text: printValue(value),
        annotation: { type, elements: [{ name: element, value }] },
      });
      changes.push({
        rule: change.rule,
        ...where,
        kind: 'class',
        subject: 'constant',
        old: side(old),
        new: side(next),
      });
    }
    if (texts.size === 0) continue;

    patch.replace(
      file,
      within(
        () => where,
        () => withStrings(classFile, texts),
      ),
    );
    const place = places.placeOf(file, prefixOf(file.entry.name, model.name));
    if (!planned)
      edited.push({ name: model.name, place, declarations: [], checksumOfRest: checksumOutside(classFile, []) });
  }
  return { ...plan, edited, changes: changes.sort((a, b) => a.rule - b.rule) };
}

/**
 * How many of a constant's uses a compiler or weaver wrote, to name a member. A rebuild would keep those as they are:
 * in a record's `toString`, in the code that reads a serialised lambda, and wherever a woven class names a field.
 */
function toolsShareIn(
  { value, methods, isForBootstrap, isInField }: StringConstant,
  model: ClassModel,
): 'all' | 'some' | 'none' {
  const names = (kind: Member['kind']): boolean =>
    model.members.some((member) => member.kind === kind && member.name === value);
  const byTools =
    names('field') && hasWovenFields(model) ? methods : methods.filter((name) => name === '$deserializeLambda$');
  const isForRecord = isForBootstrap && names('record-component');
  if (byTools.length === 0 && !isForRecord) return 'none';
  return byTools.length === methods.length && !isInField && isForBootstrap === isForRecord ? 'all' : 'some';
}

function disagreement(first: ReplacedString, others: readonly ReplacedString[]): string | undefined {
  const unpaired = [first, ...others].find((each) => !each.new);
  if (unpaired)
    return `no one new string takes its place in ${unpaired.change.target}; keep the array's length and order`;
  const rival = others.find((other) => !sameValue(other.new, first.new));
  const describe = ({ new: next, change }: ReplacedString): string =>
    `${next ? printValue(next, true) : ''} for ${change.target}`;
  return rival && `it would have to become both ${describe(first)} and ${describe(rival)}`;
}

/** Why the class would break if only the text of this constant changed. */
export function obstacleToChange(constant: StringConstant, classFile: ClassFile): string | undefined {
  if (isHashedBySwitch(classFile, constant)) return 'it is a case of a `switch`, which has stored its hash code';
  if (constant.isForBootstrap)
    return 'the compiler also passes it to `invokedynamic`, where it may mean something else';
  if (toolsShareIn(constant, classFile.model) !== 'none')
    return 'code that a compiler or weaver wrote uses it as the name of a member';
  const isEnumName = classFile.members.some(
    (member) => hasAccess(member, Access.enum) && member.name === constant.value,
  );
  return isEnumName ? 'it is also the name that a constant of this enum has at run time' : undefined;
}

function obstacleOfInitFields(old: Constant, planned: EditedClass | undefined): string | undefined {
  const field = planned?.declarations.find(({ initialValue }) => sameValue(initialValue, old))?.member;
  return field && `\`init-fields\` has given it to the field ${field.name}`;
}
