import type { Connection } from '@/lib/aws/connection/connection'
import { readProfiles, type Profiles } from '@/lib/aws/connection/profiles'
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

const TEAM_FILES_KEPT_MS = 1000
let teamFiles: { readAt: number; profiles: Promise<Profiles> } | undefined

/** One person edits the AWS files and reloads at once. A team's are rarely edited, and asked for by every request. */
function currentProfiles(): Promise<Profiles> {
  if (!getRuntime().team) return readProfiles()
  const now = performance.now()
  if (!teamFiles || now - teamFiles.readAt > TEAM_FILES_KEPT_MS) teamFiles = { readAt: now, profiles: readProfiles() }
  return teamFiles.profiles
}

export async function connectionFor(listed: ConnectionSettings): Promise<Connection> {
  const sandbox = listed.credentials.kind === 'sandbox' ? await getRuntime().sandbox?.open() : undefined
  const settings = sandbox
    ? { ...sandbox, trails: listed.trails ?? sandbox.trails }
    : await withRoute(listed, currentProfiles)
  return openAccounts().connectionTo(settings)
}

/** Drops the resolved credentials, so that the next call looks for them again. */
export function forgetConnection(connection: Connection): void {
  openAccounts().forget(connection)
}
