import type { Day, TrailSummary } from '@/lib/model/trail'
import type { Evidence, UsageBasis } from '@/lib/model/usage'
import { count } from '@/lib/model/words'

const DAY_MS = 86_400_000
/** A trail that is running has events more often than this. */
const SILENT_MS = 2 * DAY_MS

/** Every day from the first event to the last. */
export function daysOf({ from, to }: TrailSummary): Day[] {
  if (!from || !to) return []
  const [first, last] = [from, to].map((at) => Math.floor(Date.parse(at) / DAY_MS)) as [number, number]
  return Array.from({ length: last - first + 1 }, (_, at) => new Date((first + at) * DAY_MS).toISOString().slice(0, 10))
}

function gapOf({ summary, selection, gap, leftOut }: NonNullable<Evidence['trail']>, now: string): string | undefined {
  const { unreadable, days, to, regions } = summary
  const empty = daysOf(summary).length - days.length
  const gaps = [
    gap,
    leftOut,
    unreadable.length > 0 && `${count(unreadable.length, 'file')} could not be read, such as ${unreadable[0]!.file}.`,
    empty > 0 && `${count(empty, 'day has', 'days have')} no events.`,
    to && Date.parse(now) - Date.parse(to) > SILENT_MS && `Its last event is from ${to.slice(0, 10)}.`,
    !selection && regions.length > 0 && regions.length <= 2 && `Its files are from ${regions.join(' and ')} only.`,
  ].filter(Boolean)
  return gaps.length > 0 ? `The trail’s period has a gap. ${gaps.join(' ')}` : undefined
}

export function basisOf({ trail, lastAccessed, notes, reading, now }: Evidence): UsageBasis {
  const { from, to } = trail?.summary ?? {}
  return {
    trail: trail && from && to ? { name: trail.name, from, to } : undefined,
    hasLastAccessed: lastAccessed.size > 0,
    gap: trail && gapOf(trail, now),
    notes: trail && !from ? [...notes, `The trail ${trail.name} has no events of this account in the period.`] : notes,
    reading,
  }
}
