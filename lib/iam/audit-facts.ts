import type { AuditFacts } from '@/lib/model/audit'
import { getAccountSummary } from './account'
import { getAccountCredentials } from './account-credentials'
import { listCertificates } from './certificates'
import type { Connection } from './connection'
import { attempt } from './errors'
import { getInventory } from './inventory'
import { listUsers } from './users'

/** Reads all that an audit looks at. Each part fails by itself; only credentials that do not work fail the whole. */
export async function getAuditFacts(connection: Connection): Promise<AuditFacts> {
  const identity = await connection.identity()
  const readAt = new Date().toISOString()
  const [inventory, certificates, summary] = await Promise.all([
    attempt(getInventory(connection)),
    attempt(listCertificates(connection)),
    attempt(getAccountSummary(connection)),
  ])
  const users = inventory.ok ? Promise.resolve(inventory.value.users) : listUsers(connection)
  const credentials = await attempt(users.then((all) => getAccountCredentials(connection, all)))
  return { identity, readAt, inventory, credentials, certificates, summary }
}
