import type { AccountCredentials } from '@/lib/model/credentials'
import { DEFAULT_KEY_LIMITS } from '@/lib/model/keys'
import { daysSince } from '@/lib/model/time'
import { activeKeys } from './credentials'

const STARTS = [0, 30, 60, DEFAULT_KEY_LIMITS.overdueDays, 180, 365]

export interface KeyAges {
  /** How many active keys are at least `from` days old, and younger than `to`. */
  bands: { from: number; to?: number; keys: number }[]
  /** Users whose keys could not be read. */
  unknownUsers: number
}

export function keyAges({ users }: AccountCredentials, now: number): KeyAges {
  const ages = users.flatMap(activeKeys).map(({ createdAt }) => Math.max(0, daysSince(createdAt, now)))
  return {
    bands: STARTS.map((from, index) => {
      const to = STARTS.at(index + 1)
      return { from, to, keys: ages.filter((age) => age >= from && age < (to ?? Infinity)).length }
    }),
    unknownUsers: users.filter(({ keys }) => !keys.ok).length,
  }
}
