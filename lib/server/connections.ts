import type { Connection } from '@/lib/aws/connection/connection'
import { withRoute } from '@/lib/aws/connection/routing'
import type { ConnectionSettings } from '@/lib/model/connection'
import { OpenAccounts } from './open-accounts'
import { getRuntime } from './runtime'
import { shared } from './shared-state'

const EVICT_EVERY_MS = 15_000

const openAccounts = (): OpenAccounts =>
  shared('accounts', () => {
    const accounts = new OpenAccounts(getRuntime().exchange)
    setInterval(() => accounts.evictIdle(), EVICT_EVERY_MS).unref()
    return accounts
  })

const TEAM_ROUTE_KEPT_MS = 1000
let teamRoute: { at: number; routed: Promise<ConnectionSettings> } | undefined

/**
 * One person edits the AWS files and reloads at once, so they are read for each request. A team's requests are many,
 * and all its accounts are reached from the same credentials, so they share one route for a moment.
 */
async function routed(listed: ConnectionSettings): Promise<ConnectionSettings> {
  if (!getRuntime().team) return withRoute(listed)
  const at = performance.now()
  if (!teamRoute || at - teamRoute.at > TEAM_ROUTE_KEPT_MS) teamRoute = { at, routed: withRoute(listed) }
  const { region, route } = await teamRoute.routed
  return { ...listed, region, route }
}

export async function connectionFor(listed: ConnectionSettings): Promise<Connection> {
  const sandbox = listed.credentials.kind === 'sandbox' ? await getRuntime().sandbox?.open() : undefined
  const settings = sandbox ? { ...sandbox, trails: listed.trails ?? sandbox.trails } : await routed(listed)
  return openAccounts().connectionTo(settings)
}

/** Drops the resolved credentials, so that the next call looks for them again. */
export function forgetConnection(connection: Connection): void {
  openAccounts().forget(connection)
}
