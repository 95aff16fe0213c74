import { LONGEST_PAGES } from '../operations/paging'

interface Contents {
  users: number
  groups: number
  roles: number
  /** The account's own, and those of AWS's that are in use. */
  policies: number
}

/**
 * The fewest calls that hold what an audit of a large account looks at, if every page were full and no report had to
 * be made: the entities, and one call each for the caller, the credential report, the certificates and the summary.
 */
export function fewestAuditCalls({ users, groups, roles, policies }: Contents): number {
  return Math.ceil((users + groups + roles + policies) / LONGEST_PAGES.GetAccountAuthorizationDetails!) + 4
}

export const totalOf = (calls: Record<string, number>): number => Object.values(calls).reduce((a, b) => a + b, 0)
