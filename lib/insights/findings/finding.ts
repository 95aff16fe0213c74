import { FINDING_KINDS, type Finding, type FindingCode, type Gap } from '@/lib/model/audit'
import type { Timestamp } from '@/lib/model/entities'
import type { Paths } from '@/lib/model/paths'
import type { Problem } from '@/lib/model/problem'
import { daysSince } from '@/lib/model/time'
import { count } from '@/lib/model/words'

export interface Setting {
  paths: Paths
  now: number
}

export interface About {
  type: Finding['type']
  name: string
  arn: string
  keyId?: string
  since?: Timestamp
}

export function finding(code: FindingCode, about: About, message: string, fix: Finding['fix']): Finding {
  const { severity, cis } = FINDING_KINDS[code]
  const { arn: entity, type, name, keyId, since } = about
  return { code, severity, entity, type, name, keyId, since, message, cis, fix }
}

export function gap(what: string, { kind, message, action }: Problem): Gap {
  return { what, message, action, denied: kind === 'denied' }
}

/** Whole days between a time and now, in either direction. */
export const days = (time: Timestamp, now: number): string => count(Math.floor(Math.abs(daysSince(time, now))), 'day')

export function firstOf(names: readonly string[], shown = 3): string {
  const more = names.length - shown
  return names.slice(0, shown).join(', ') + (more > 0 ? ` and ${more.toLocaleString('en')} more` : '')
}
