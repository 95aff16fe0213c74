import { Following, subjectOf, type ShownRead } from '@/lib/model/following'
import type { ReadInput, ReadName, ReadOutput } from '@/lib/server/reads'
import type { Reader } from '../support/reads'
import type { Person, Reply } from './person'

export interface TimedRead {
  name: ReadName
  /** When it began, by `performance.now()`. */
  at: number
  ms: number
}

interface Shown extends ShownRead {
  subject?: string
  isReading: boolean
  value?: unknown
  ask(isFollowing: boolean): Promise<Reply>
}

async function fetchInto(shown: Shown, isFollowing: boolean): Promise<unknown> {
  Object.assign(shown, { isReading: true, begunAt: performance.now() })
  const { value, freshness } = await shown.ask(isFollowing)
  Object.assign(shown, {
    isReading: false,
    tookMs: performance.now() - shown.begunAt,
    calls: freshness.calls ?? 0,
    value,
  })
  return value
}

/** What a person has on screen. The reads that they wait for are noted in `reads`. */
export class Tab {
  hasDialog = false
  private readonly shown = new Map<ReadName, Shown>()
  /** The frame around every screen shows the alias. */
  private readonly alias: Shown
  private readonly following = new Following()

  constructor(
    readonly person: Person,
    private readonly reads: TimedRead[],
  ) {
    this.alias = this.unread('alias', {})
  }

  private unread<Name extends ReadName>(name: Name, input: ReadInput<Name>): Shown {
    const subject = subjectOf(input)
    const ask = (isFollowing: boolean): Promise<Reply> => this.person.replyTo(name, input, isFollowing)
    return {
      subject,
      isOwn: subject !== undefined,
      isReading: false,
      begunAt: performance.now(),
      tookMs: 0,
      calls: 0,
      ask,
    }
  }

  leaveScreen(): void {
    this.shown.clear()
  }

  valueOf<Name extends ReadName>(name: Name): ReadOutput<Name> | undefined {
    return this.shown.get(name)?.value as ReadOutput<Name> | undefined
  }

  readonly read: Reader = async (name, input) => {
    const shown = this.unread(name, input)
    if (!this.hasDialog) this.shown.set(name, shown)
    const value = await fetchInto(shown, false)
    this.reads.push({ name, at: shown.begunAt, ms: shown.tookMs })
    return value as never
  }

  /** As components/shell/follow-changes.ts. It gives the reads that it has begun, and does not wait for them. */
  async follow(): Promise<Promise<unknown>[]> {
    if (this.hasDialog) return []
    const name = [...this.shown.values()].find(({ subject }) => subject)?.subject
    const last = await this.person.read('last-change', name ? { name } : {})
    if (!last || this.hasDialog) return []
    const isDue = this.following.after(last, performance.now())
    const due = [this.alias, ...this.shown.values()].filter((shown) => !shown.isReading && isDue(shown))
    return due.map((shown) => fetchInto(shown, true))
  }
}
