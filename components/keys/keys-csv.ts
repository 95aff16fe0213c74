import type { CsvColumns } from '@/lib/model/csv'
import type { AccessKeyDetail, KeyUse } from '@/lib/model/entities'
import { daysSince } from '@/lib/model/time'

const ofUse =
  (field: keyof KeyUse, ifNever = '') =>
  ({ lastUse }: AccessKeyDetail): string =>
    lastUse.ok ? (lastUse.value?.[field] ?? ifNever) : 'unknown'

export const KEYS_CSV: CsvColumns<AccessKeyDetail> = {
  user: ({ userName }) => userName,
  key_id: ({ id }) => id,
  status: ({ status }) => status,
  created: ({ createdAt }) => createdAt,
  age_days: ({ createdAt }) => Math.max(0, Math.floor(daysSince(createdAt, Date.now()))),
  last_used: ofUse('at', 'never'),
  last_used_service: ofUse('service'),
  last_used_region: ofUse('region'),
  description: ({ description }) => (description.ok ? description.value : 'unknown'),
}
