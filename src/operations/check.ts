import { fitsParameters } from '../classfile/annotations/annotation-attributes.js';
import { sourceOf } from '../deliver/frameworks/framework.js';
import { disagreementsIn } from '../deliver/frameworks/frameworks.js';
import type { Declarations } from '../language/resolve/types/declarations.js';
import { Validator } from '../language/resolve/values/validate.js';
import { printSelector, printSelectorName } from '../language/syntax/print-selector.js';
import type { ClassModel } from '../model/class-model.js';
import { cached, listOf } from '../model/collections.js';
import type { Diagnostic, ErrorCode } from '../model/diagnostic.js';
import type { KeysOf } from '../model/keys.js';
import type { ClasspathOptions } from '../model/options.js';
import type { OneOrMore } from '../model/rule.js';
import { kindOf, sameWithinMember, storedAnnotations, type Site, type TargetKind } from '../model/site.js';
import { counted } from '../model/suggest.js';
import { InputClasses } from './input-classes.js';
import { Job } from './job.js';
import { assertOptions, classpathKeys, commonKeys } from './option-keys.js';
import type { CommonOptions, InputSource } from './options.js';

export interface CheckOptions extends CommonOptions, ClasspathOptions {}

/** Something that would fail, or be skipped, at run time. */
export interface Finding {
  readonly source: string;
  readonly target: string;
  readonly kind: TargetKind;
  readonly code: ErrorCode | 'bad-parameter-table' | 'retention' | 'stale-index';
  readonly message: string;
}

export interface CheckResult {
  readonly findings: readonly Finding[];
  /** Types that were not found, so that what uses them could not be checked. */
  readonly missingTypes: readonly string[];
  /** How many stored annotations were looked at. */
  readonly annotations: number;
  readonly diagnostics: readonly Diagnostic[];
}

type Fault = Pick<Finding, 'code' | 'message'> & { readonly site: Site };

const checkKeys: KeysOf<CheckOptions> = { ...commonKeys, ...classpathKeys };

/** Checks every stored annotation against its declaration. */
export function check(inputs: OneOrMore<InputSource>, options: CheckOptions = {}): Promise<CheckResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, checkKeys);
    const roots = listOf<InputSource>(inputs).flatMap((source) => job.openListLeniently(source));
    const classes = new InputClasses(roots, options, job);
    const validators = new Map<Declarations, Validator>();
    let annotations = 0;
    const findings = await classes.collect({
      visit: ({ model, place }) => {
        const declarations = classes.declarationsAt(place);
        const validator = cached(validators, declarations, () => new Validator(declarations));
        for (const stored of model.annotations.values()) annotations += stored.length;
        const faults = [
          ...annotationFaults(model, validator),
          ...defaultFaults(model, validator),
          ...tableFaults(model),
        ];
        const described = faults.map(({ site, code, message }): Finding => ({
          source: place.source,
          target: printSelector(site),
          kind: kindOf(site),
          code,
          message,
        }));
        return described.length ? described : undefined;
      },
    });
    const disagreements = await disagreementsIn(classes.artifact());
    findings.push(
      disagreements.map((each): Finding => ({
        source: sourceOf(each.file),
        target: printSelectorName(each.className),
        kind: 'class',
        code: 'stale-index',
        message: each.message,
      })),
    );
    job.refuseWarningsIfStrict();
    const missingTypes = [
      ...new Set([...validators.values()].flatMap((validator) => [...validator.missingTypes])),
    ].sort();
    return { findings: findings.flat(), missingTypes, annotations, diagnostics: job.diagnostics };
  });
}

function annotationFaults(model: ClassModel, validator: Validator): Fault[] {
  return storedAnnotations(model).flatMap(({ site, stored }) => {
    const { type } = stored.annotation;
    const faults: Omit<Fault, 'site'>[] = validator.annotation(stored.annotation);
    const first = model.annotations
      .get(site.member)
      ?.find((other) => other.visible && other.annotation.type === type && sameWithinMember(other, stored));
    // Reflection never reads code, where compilers do repeat an annotation when they copy a block.
    if (stored.visible && first !== stored && !site.position?.storage?.inCode) {
      faults.push({
        code: 'duplicate',
        message: `@${type} is stored twice, so reflection throws when it reads this declaration`,
      });
    }
    const retention = validator.declarations.annotationType(type)?.retention;
    if (retention !== undefined && stored.visible !== validator.declarations.isVisible(type)) {
      const how = stored.visible ? 'visible' : 'invisible';
      faults.push({
        code: 'retention',
        message: `@${type} is stored ${how} but its retention is ${retention}, so reflection skips it`,
      });
    }
    return faults.map((fault) => ({ ...fault, site }));
  });
}

function defaultFaults(owner: ClassModel, validator: Validator): Fault[] {
  return [...owner.defaults].flatMap(([member, value]) =>
    validator.defaultOf(member, value, owner.name).map((violation) => ({ ...violation, site: { owner, member } })),
  );
}

function tableFaults(owner: ClassModel): Fault[] {
  if (owner.mentions?.('ParameterAnnotations') === false) return [];
  return owner.members.flatMap((member) => {
    const { parameters } = member;
    if (!parameters) return [];
    const { tables, types } = parameters;
    return tables
      .filter(({ visible, length }) => visible && !fitsParameters(length, parameters))
      .map(({ length }) => ({
        site: { owner, member },
        code: 'bad-parameter-table' as const,
        message: `its annotation table is for ${counted(length, 'parameter')}, but it has ${types.length}; reflection throws or misplaces them`,
      }));
  });
}
