import type { CompiledPolicy } from '../evaluate/compile'
import type { AccessRequest, PrincipalPolicies, RequestContext } from '../evaluate/types'

/** All that one principal holds. */
export type Holdings = Pick<PrincipalPolicies, 'identity' | 'boundary'>

export type Direction = 'gained' | 'lost'

/** The known actions, such as the console's catalogue. With it, a wildcard is reported action by action. */
export interface ActionCatalogue {
  action(id: string): { id: string } | undefined
  expand(patterns: readonly string[]): { id: string }[]
}

/** What is known of every request. Any other condition key may have any value. */
export interface Subject {
  /** Settles the keys that follow from it, and says that it has no tags but those in `context`. */
  readonly principal?: string
  readonly context?: RequestContext
}

/** Actions that every statement treats alike. */
export interface ActionGroup {
  /** Named by the catalogue or by a policy. */
  actions: string[]
  /** Wildcards under which the group has further actions that nobody names, such as ones that AWS has yet to add. */
  unlisted: { pattern: string; example: string }[]
}

export interface Extent {
  /** A pattern as the policies write it, or `*`. */
  resource: string
  /** Patterns within `resource` that this is not about. */
  except: string[]
  /** It is about less than `resource` and `except` can say: where two patterns overlap. */
  partly: boolean
  /** For resource and trust policies: whom it is about. `*` is anyone. */
  principal?: string
}

interface StatementRef {
  policy: CompiledPolicy
  statementIndex: number
  layer: 'identity' | 'boundary'
}

export interface Difference extends Extent {
  /** It holds for only some values of these keys. Empty when it always holds. */
  conditionKeys: string[]
  /** With the subject's principal and context, and any action of the group, this is a request that it holds for. */
  example: Partial<AccessRequest> & { resource: string }
  /** The Allows that grant the example, on the side that has the access. */
  statements: StatementRef[]
}

export interface Doubt extends Extent {
  /** What might happen. */
  direction: Direction
  reason: string
}

/** Equal subjects get the same object, so treat it as read-only. */
export interface Comparison {
  gained: (ActionGroup & Difference)[]
  lost: (ActionGroup & Difference)[]
  undecided: (ActionGroup & Doubt)[]
}
