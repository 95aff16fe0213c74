/** The keys of each level, in the order in which new ones are written. */
export const POLICY_KEYS = ['Version', 'Id', 'Statement'] as const
export const STATEMENT_KEYS = [
  'Sid',
  'Effect',
  'Principal',
  'NotPrincipal',
  'Action',
  'NotAction',
  'Resource',
  'NotResource',
  'Condition',
] as const
export const PRINCIPAL_TYPES = ['AWS', 'Service', 'Federated', 'CanonicalUser'] as const

export const CURRENT_VERSION = '2012-10-17'

export type Effect = 'Allow' | 'Deny'

/** `*` is the type of the bare `"Principal": "*"`, whose id is `*` too. */
export type PrincipalType = (typeof PRINCIPAL_TYPES)[number] | '*'

export interface Principal {
  readonly type: PrincipalType
  readonly id: string
}

/** One key under one operator. */
export interface Condition {
  /** With its prefix and suffix. What was read may hold a name that IAM does not know. */
  readonly operator: string
  readonly key: string
  /** As IAM compares them: an unquoted `true` or `1.50` is `'true'` or `'1.50'`. */
  readonly values: readonly string[]
}

/** What a statement says, apart from how it is written. An absent element is an empty list. */
export interface StatementFields {
  readonly sid: string | undefined
  readonly effect: Effect
  readonly principals: readonly Principal[]
  readonly notPrincipals: readonly Principal[]
  readonly actions: readonly string[]
  readonly notActions: readonly string[]
  readonly resources: readonly string[]
  readonly notResources: readonly string[]
  readonly conditions: readonly Condition[]
}
