// Runs rules over an input in memory, to see what they would make of it.
import { readClass } from '../../classfile/read-class.js';
import { makePlan } from '../../edit/engine/make-plan.js';
import type { RuleOrigin } from '../../language/resolve/rule-reader.js';
import { faultsOf, hasCode, type Fault } from '../../model/diagnostic.js';
import type { ClasspathOptions } from '../../model/options.js';
import type { RuleObject } from '../../model/rule.js';
import { validateRules } from '../../rules/rule-set.js';
import { readTextFile } from '../../rules/text-file.js';
import type { Archive } from '../../storage/archive/archive.js';
import { InputClasses } from '../input-classes.js';
import { Job } from '../job.js';
import type { CommonOptions } from '../options.js';
import { sideClass, type SideClass } from './pairs.js';

export interface TrialInput {
  readonly root: Archive;
  readonly classes: readonly SideClass[];
  readonly options: ClasspathOptions & Pick<CommonOptions, 'signal'>;
}

export interface Refusal {
  /** The rule's index, if the fault is that of one rule. */
  readonly rule: number | undefined;
  readonly fault: Fault;
}

export interface TrialResult {
  /** All classes of the input, as the rules leave them. */
  readonly classes: readonly SideClass[];
  /** The indexes of the rules that changed something. */
  readonly effective: ReadonlySet<number>;
  /** The indexes of the rules that matched nothing, or only copies of a declaration in another class. */
  readonly unmatched: ReadonlySet<number>;
}

export async function tryRules(rules: readonly RuleObject[], input: TrialInput): Promise<TrialResult | Refusal[]> {
  try {
    return await Job.run({ signal: input.options.signal }, (job) => plan(rules, input, job));
  } catch (error) {
    if (hasCode(error, 'aborted', 'internal', 'unreadable-input', 'input-changed', 'write-failed')) throw error;
    return faultsOf(error).map((fault) => {
      const file = fault.location?.file;
      return { rule: file === undefined ? undefined : Number(file), fault };
    });
  }
}

async function plan(
  rules: readonly RuleObject[],
  { root, classes, options }: TrialInput,
  job: Job,
): Promise<TrialResult> {
  const { notices } = job;
  const source = new InputClasses([root], options, job);
  const given = validateRules(rules);
  const result = await makePlan(
    {
      ...given,
      rules: given.rules.map((rule) => ({ ...rule, origin: originOf(rule.number - 1) })),
      selection: undefined,
      allowNoMatch: true,
      setting: { variables: undefined, unchecked: false, notices, readFile: (path) => readTextFile(path, notices) },
    },
    source,
  );
  const models = new Map(
    result.edited.map(({ place }) => [place.source, readClass(source.patch.read(source.places.locate(place))).model]),
  );
  return {
    classes: [
      ...classes.map((each) => ({ ...each, content: models.get(each.place.source) ?? each.content })),
      ...result.generated.flatMap(({ model, place }) => (place ? sideClass(root, model.name, place, model) : [])),
    ],
    effective: new Set(result.changes.map(({ rule }) => rule - 1)),
    unmatched: new Set(result.rules.flatMap(({ rule, matched }) => (matched === 0 ? rule - 1 : []))),
  };
}

/** Gives a rule its index as its file name, so that the location of an error shows which rule caused the error. */
function originOf(index: number): RuleOrigin {
  const file = String(index);
  return {
    folder: '.',
    textAt: (_, text) => ({ text, file }),
    locationOf: () => ({ file, line: 1, column: 1, length: 0, lineText: '' }),
  };
}
