import { rightsOf, sessionNameOf, type Member, type Rights } from '@/lib/auth/team/rights'
import type { ConnectionSettings } from '@/lib/model/connection'
import { getRuntime } from './runtime'

/** An account as one visitor may use it. */
export interface OpenAccount {
  settings: ConnectionSettings
  rights: Rights
}

const OWNER: Rights = { role: 'administrator', paths: [] }

/** The accounts that a visitor may open, the default one first. None is contacted. */
export async function accountsOf(member: Member | undefined): Promise<OpenAccount[]> {
  const { team, connections } = getRuntime()
  if (!team) return connections.map((settings) => ({ settings, rights: OWNER }))
  const [source] = connections
  return team.accounts.flatMap(({ name, roleArn, externalId }): OpenAccount[] => {
    const rights = member && rightsOf(team, member, name)
    if (!rights || !source) return []
    const credentials = {
      kind: 'role',
      roleArn,
      externalId,
      person: sessionNameOf(member.name),
      source: source.credentials,
    } as const
    return [{ settings: { ...source, slug: name, label: name, credentials }, rights }]
  })
}
