// The public `iamdeck/policy`. Whatever is exported here has to keep working; docs/library.md describes it.
export { PolicyError, type Finding, type Severity } from './finding'
export { checkPolicy, refusalOf } from './grammar/check'
export type { CheckOptions, PolicyType } from './grammar/problem'
export type { Condition, Effect, Principal, PrincipalType } from './document/elements'
export { Policy } from './document/policy'
export type { PolicyBuilder, StatementInput } from './document/policy-builder'
export { Statement } from './document/statement'
export type { ConditionValue, StatementBuilder } from './document/statement-builder'
export { cleanPolicyText, type CleanedPolicy } from './input/clean'
export { decodePolicyFile } from './input/decode'
export { OPERATORS, parseOperator, type ConditionOperator, type OperatorInfo, type ParsedOperator } from './operators'
export { policySize } from './size'
export { matchesWildcard } from './wildcard'
export { compilePolicy, type CompiledPolicy } from './evaluate/compile'
export { evaluate } from './evaluate/evaluate'
export type {
  AccessRequest,
  DecidingStatement,
  Decision,
  Evaluation,
  Layer,
  Policies,
  PolicyInput,
  PrincipalPolicies,
  RequestContext,
} from './evaluate/types'
export { diffPolicies, type AccessDiff, type ChangedAccess, type DiffOptions, type UndecidedAccess } from './diff/diff'
export type { ActionCatalogue, Holdings } from './diff/types'
