import { createHash } from 'node:crypto'
import { TEAM_ROLES, type Rights } from '@/lib/model/rights'
import type { Team } from './settings'

export interface Member {
  name: string
  /** The provider's `sub`, which outlasts a change of name. Sessions of earlier releases lack it. */
  personId?: string
  groups: string[]
}

/** The most that any of a member's groups may do in an account. Undefined is no access. */
export function rightsOf(team: Pick<Team, 'accounts'>, { groups }: Member, account: string): Rights | undefined {
  const { access = [], approval } = team.accounts.find(({ name }) => name === account) ?? {}
  const grants = access.filter(({ group }) => groups.includes(group))
  const role = TEAM_ROLES.findLast((candidate) => grants.some((grant) => grant.role === candidate))
  const paths = grants.filter((grant) => grant.role === 'key-operator').map(({ path = '/' }) => path)
  return role && { role, paths, ...(approval && { approval: { mayAsk: approval.viewersMayAsk } }) }
}

/** A name as STS takes it for a session and a source identity. Two people never get the same. */
export function sessionNameOf(name: string): string {
  if (/^[\w+=,.@-]{2,64}$/.test(name)) return name
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 12)
  return `${name.replaceAll(/[^\w+=,.@-]/g, '_').slice(0, 51)}=${digest}`
}
