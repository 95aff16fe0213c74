import type { Timestamp } from './entities'
import type { NamedType } from './names'
import type { Problem } from './problem'

export interface Target {
  type: NamedType | 'account'
  name: string
}

/** The change that takes another back. Its input holds the state that it expects to find. */
export interface Inverse {
  kind: string
  input: unknown
  /** Set when the undo itself cannot be undone: the words that the person must type. */
  confirm?: string
}

/** Written before the call. */
export interface Intent {
  id: string
  at: Timestamp
  actor: { name: string; arn: string }
  account: { id: string; partition: string; sandbox: boolean; endpoint?: string }
  kind: string
  target: Target
  /** Which part of the target, such as one key of a user. */
  part?: string
  summary: string
  before?: unknown
  /** The entry that this one takes back. */
  undoes?: string
}

/** Written after it. */
export interface Outcome {
  id: string
  endedAt: Timestamp
  status: 'done' | 'failed' | 'unknown'
  /** A fuller summary, for what only the reply could tell. */
  summary?: string
  requestIds: string[]
  problem?: Problem
  warning?: string
  undo?: Inverse
}

export interface JournalEntry extends Intent, Partial<Omit<Outcome, 'id' | 'status' | 'summary'>> {
  status: Outcome['status'] | 'running'
  undoneBy?: string
}

const subjectOf = ({ target, part }: JournalEntry): string =>
  `${target.type}/${target.name}/${part ?? ''}`.toLowerCase()

/** For each entry that cannot be undone now, why. Entries are oldest first. */
export function undoObstacles(entries: readonly JournalEntry[]): Map<string, string> {
  const obstacles = new Map<string, string>()
  const cancelled = new Set<string>()
  const laterChange = new Map<string, JournalEntry>()
  for (const entry of entries.toReversed()) {
    const later = laterChange.get(subjectOf(entry))
    if (entry.status === 'failed') obstacles.set(entry.id, 'This change failed.')
    else if (entry.status !== 'done') obstacles.set(entry.id, 'It is not known whether this change was made.')
    else if (entry.undoneBy) obstacles.set(entry.id, 'This change has been undone.')
    else if (!entry.undo) obstacles.set(entry.id, 'IAM cannot take this change back.')
    else if (later) obstacles.set(entry.id, `It was changed again later: ${later.summary}.`)

    // A change and its undo cancel out, and leave what came before them free to be undone.
    if (entry.status !== 'done' || cancelled.has(entry.id)) continue
    if (entry.undoes) cancelled.add(entry.undoes)
    else if (!later) laterChange.set(subjectOf(entry), entry)
  }
  return obstacles
}
