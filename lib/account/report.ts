import type { Timestamp } from '@/lib/model/entities'
import type { Connection } from '@/lib/aws/connection/connection'
import { getCredentialReport, type CredentialReport, type ReportRow } from '@/lib/aws/iam/credential-report'
import type { RecentWrite } from '@/lib/aws/connection/recent-writes'

/** Up to this many users are read one by one, which gives key ids and is never out of date. */
export const SMALL_ACCOUNT = 100

const KEPT_MS = 5 * 60_000
// The report's times are cut to the second.
const PRECISION_MS = 1000
// Room for IAM's lag, and for this machine's clock to differ from AWS's.
const MARGIN_MS = 5 * 60_000

/** The credential report, shared by all that read the account. A failure is not kept. */
export async function sharedReport(connection: Connection): Promise<CredentialReport> {
  await connection.identity()
  const slot = connection.memory.cached<{ kept?: { at: number; report: Promise<CredentialReport> } }>(
    'credential report',
    () => ({}),
  )
  if (!slot.kept || Date.now() - slot.kept.at > KEPT_MS) {
    const kept = (slot.kept = { at: Date.now(), report: getCredentialReport(connection) })
    kept.report.catch(() => slot.kept === kept && delete slot.kept)
  }
  return slot.kept.report
}

const indexed = new WeakMap<CredentialReport, Map<string, ReportRow>>()

/** By the user's name. */
export function rowsOf(report: CredentialReport): ReadonlyMap<string, ReportRow> {
  if (!indexed.has(report)) indexed.set(report, new Map(report.users.map((row) => [row.name, row])))
  return indexed.get(report)!
}

/** Whether the row is about this very user. One that was deleted and made again has the same name, but not its keys. */
export const describes = (row: ReportRow, user: { createdAt: Timestamp }): boolean =>
  Math.abs(Date.parse(user.createdAt) - Date.parse(row.createdAt)) <= PRECISION_MS

/** This console's last write to a user's credentials. */
export const lastWriteTo = ({ memory }: Connection, name: string): RecentWrite | undefined =>
  memory.recentWrites('credentials').get(name.toLowerCase())

/** The report is sure to show whatever happened before this time. */
export const coveredUntil = ({ generatedAt }: CredentialReport): number => Date.parse(generatedAt) - MARGIN_MS

export const mayMiss = (report: CredentialReport, write: RecentWrite | undefined): boolean =>
  write !== undefined && write.at > coveredUntil(report)

const LAG_MS = 30_000

/** Whether a live read began late enough after a write to be sure to show it. */
export const isSettled = (readAt: number, write: RecentWrite | undefined): boolean =>
  !write || readAt - write.at > LAG_MS
