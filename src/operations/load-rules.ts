import { failIfAny } from '../model/diagnostic.js';
import type { RuleSet } from '../model/rule.js';
import { readRulesFile } from '../rules/rule-set.js';
import { Job } from './job.js';

/**
 * Reads a rules file and checks its shape, for a program that wants to look at the rules or add its own. Annotation text
 * and variables are checked by `rewrite`, which has the input.
 */
export function loadRules(path: string): Promise<RuleSet> {
  return Job.run({}, async (job) => {
    const { rules, classpath, imports, allow, erase, faults } = await readRulesFile(path, job.notices);
    failIfAny(faults);
    return {
      version: 1,
      classpath,
      imports: imports.map(({ text }) => text),
      ...(allow.length > 0 && { allow }),
      ...(erase && { erase }),
      rules: rules.map(({ rule }) => rule),
    };
  });
}
