import { BUCKET_TEMPLATES } from './buckets'
import { PEOPLE_TEMPLATES } from './people'
import { TABLE_TEMPLATES } from './tables'
import type { Template } from './template'
import { TRUST_TEMPLATES } from './trust'

export type { Template } from './template'

export const TEMPLATES: readonly Template[] = [
  ...PEOPLE_TEMPLATES,
  ...TABLE_TEMPLATES,
  ...BUCKET_TEMPLATES,
  ...TRUST_TEMPLATES,
]
