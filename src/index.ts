// The public API. Everything here is permanent.
export { check, type CheckOptions, type CheckResult, type Finding } from './operations/check.js';
export { diff, type Difference, type DiffOptions, type DiffResult } from './operations/diff/diff.js';
export { inspect, type InspectOptions, type InspectResult } from './operations/inspect.js';
export type { FoundAnnotation, InspectedClass } from './operations/listing.js';
export { rewrite, type RewriteOptions, type RewriteResult } from './operations/rewrite.js';
export { loadRules } from './operations/load-rules.js';
export { ReannotateError, type Diagnostic } from './model/diagnostic.js';
export type { Annotation, Value } from './model/annotation.js';
export type { Change, IndexUpdate } from './model/change.js';
export type { Rule, RuleSet } from './model/rule.js';
export type { Progress } from './operations/options.js';
