import { download } from '@/components/ui/download'
import { toCsv, type CsvColumns } from '@/lib/model/csv'
import type { KeyUse, Timestamp } from '@/lib/model/entities'
import type { KeyRow } from '@/lib/model/key-list'
import { daysSince } from '@/lib/model/time'

const ofUse =
  (field: keyof KeyUse, ifNever = '') =>
  ({ lastUse }: KeyRow): string =>
    lastUse.ok ? (lastUse.value?.[field] ?? ifNever) : 'unknown'

function sourceOf(row: KeyRow): string {
  if (row.id === undefined) return 'credential report'
  return row.useIsReported ? 'live, with last use from the credential report' : 'live'
}

const keysCsv = (reportedAt: Timestamp | undefined): CsvColumns<KeyRow> => ({
  user: ({ userName }) => userName,
  key_id: ({ id }) => id ?? 'unknown',
  status: ({ status }) => status,
  created: ({ createdAt }) => createdAt,
  age_days: ({ createdAt }) => Math.max(0, Math.floor(daysSince(createdAt, Date.now()))),
  last_used: ofUse('at', 'never'),
  last_used_service: ofUse('service'),
  last_used_region: ofUse('region'),
  source: sourceOf,
  as_of: ({ id, owner }) => (id && owner.triedAt ? new Date(owner.triedAt).toISOString() : reportedAt),
  description: (row) => (row.id !== undefined && row.description.ok ? row.description.value : 'unknown'),
})

export async function downloadKeys(accountId: string, rows: readonly KeyRow[], reportedAt?: string): Promise<void> {
  download(`access-keys-${accountId}.csv`, await toCsv(keysCsv(reportedAt), rows), 'text/csv')
}
