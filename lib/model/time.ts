import type { Timestamp } from './entities'

const DAY_MS = 86_400_000

/** Fractional, and negative for a time still to come. */
export function daysSince(time: Timestamp, now: number): number {
  return (now - Date.parse(time)) / DAY_MS
}
