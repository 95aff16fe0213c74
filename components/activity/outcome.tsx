import type { ReactNode } from 'react'
import { Badge, type Tone } from '@/components/ui/badge'
import type { ReadOutput } from '@/lib/server/reads'

export type ActivityEntry = ReadOutput<'activity'>['entries'][number]

export const OUTCOMES = {
  done: { label: 'Done', tone: 'good' },
  undone: { label: 'Undone', tone: 'neutral' },
  failed: { label: 'Failed', tone: 'danger' },
  unknown: { label: 'Outcome unknown', tone: 'warn' },
  running: { label: 'In progress', tone: 'accent' },
} satisfies Record<string, { label: string; tone: Tone }>

export const outcomeOf = ({ status, undoneBy }: ActivityEntry): keyof typeof OUTCOMES => (undoneBy ? 'undone' : status)

/** A summary says what was done, so one that may not have been is worded as an attempt. */
export function wordsOf({ status, summary, undoes }: ActivityEntry): string {
  const words = undoes ? `Undo: ${summary}` : summary
  return status === 'done' ? words : `Attempt: ${words}`
}

export function OutcomeBadge({ entry }: { entry: ActivityEntry }): ReactNode {
  const { label, tone } = OUTCOMES[outcomeOf(entry)]
  return <Badge tone={tone}>{label}</Badge>
}
