import type { Freshness } from '@/lib/model/freshness'
import { Ambient } from './ambient'
import { FreshKeys } from './fresh-keys'
import { Limiter, type Priority } from './limiter'
import { touchesOf, type RecentWrite, type EntityKind, type Touch, type WriteCall } from './recent-writes'
import { Use } from './use'

/** One read that a browser asked for. Whatever answers it from memory notes here how old, and how whole, it is. */
export interface ReadRequest extends Freshness {
  /** How many rows the browser has. When set, it accepts a list that is still arriving, in place of waiting for all. */
  rowsSeen?: number
  /** The tab repeats this read because the account has changed, as every other open tab is doing. */
  isFollowing?: boolean
}

/**
 * What all tabs and all people share about one account: cached lists, the console's own recent writes, and the limit on
 * calls. It serves display only: a change always reads IAM again before it writes.
 */
export class AccountMemory {
  /** For IAM and STS. */
  readonly limiter = new Limiter()
  readonly freshKeys = new FreshKeys()
  /** The read being answered, so that it need not be passed through every call. */
  readonly currentRead = new Ambient<ReadRequest>()
  readonly priority = new Ambient<Priority>()
  /** Calls to IAM that await their reply, by operation and input. An identical call shares that reply. */
  readonly readsInFlight = new Map<string, Promise<unknown>>()
  readonly use = new Use()
  /** The ARN of the identity whose view this is. Only `belongsTo` sets it. */
  owner?: string
  /** When this process last learnt of a change to the account. Open tabs ask for it. */
  changedAt?: number
  /** Set by the `WriteExchange`, through which the account's other memories hear of writes. */
  peers?: { onOwner(arn: string | undefined): void; onWrite(touches: Touch[]): void }
  private readonly cache = new Map<string, unknown>()
  private readonly lasting = new Map<string, unknown>()
  private readonly otherLimiters = new Map<string, Limiter>()
  private readonly writesByKind = new Map<EntityKind, Map<string, RecentWrite>>()
  private lastSequence = 0

  /** A rising number that tells whether a read began before or after a write. The clock is too coarse for that. */
  nextSequence(): number {
    return ++this.lastSequence
  }

  /** The value that is cached under this name. It is created on first use, and dropped by `refresh`. */
  cached<Value>(name: string, create: () => Value): Value {
    if (!this.cache.has(name)) this.cache.set(name, create())
    return this.cache.get(name) as Value
  }

  /** As `cached`, but it outlasts `refresh`: for what is costly to make, and can be checked instead. */
  kept<Value>(name: string, create: () => Value): Value {
    if (!this.lasting.has(name)) this.lasting.set(name, create())
    return this.lasting.get(name) as Value
  }

  /** Every other service has its own limits in each region, and so a limiter by a name of its own. */
  limiterFor(name: string, mostPerSecond?: number): Limiter {
    if (!this.otherLimiters.has(name)) this.otherLimiters.set(name, new Limiter(mostPerSecond))
    return this.otherLimiters.get(name)!
  }

  inBackground<Value>(work: () => Value): Value {
    const started = this.priority.run('background', work)
    if (started instanceof Promise) void this.use.during(started)
    return started
  }

  /** Records that the current read shows something that came from IAM at this time. The oldest time is reported. */
  noteAge(readAt: number): void {
    const request = this.currentRead.getStore()
    if (request) request.readAt = Math.min(request.readAt, readAt)
  }

  /** The console's last write to each entity of this kind, by its name or ARN in lower case. */
  recentWrites(kind: EntityKind): Map<string, RecentWrite> {
    if (!this.writesByKind.has(kind)) this.writesByKind.set(kind, new Map())
    return this.writesByKind.get(kind)!
  }

  noteWrite(write: WriteCall): void {
    this.noteChange(touchesOf(write))
  }

  /** For a change made here. One that IAM knows nothing of, such as an accepted finding, touches no entity. */
  noteChange(touches: Touch[] = []): void {
    this.hear(touches)
    this.peers?.onWrite(touches)
  }

  /** Takes in a change, wherever it was made. */
  hear(touches: readonly Touch[], at = Date.now()): void {
    this.changedAt = Math.max(this.changedAt ?? 0, at)
    // Also when no entity is touched, as by a new alias: a tab that got an older reply would never ask again.
    this.readsInFlight.clear()
    for (const touch of touches) {
      if (touch.kind === 'everything') this.refresh()
      else if (touch.kind !== 'key') {
        const { kind, id, exists } = touch
        this.recentWrites(kind).set(id.toLowerCase(), { id, exists, sequence: this.nextSequence(), at })
      } else if (touch.userName) this.freshKeys.note(touch.id, touch.userName, at)
      else this.freshKeys.forget(touch.id)
    }
  }

  /** Lets go of all that is large, a trail's summary included. Recent writes stay, since IAM cannot tell them again. */
  release(): void {
    this.lasting.clear()
    this.refresh()
  }

  refresh(): void {
    this.cache.clear()
    this.readsInFlight.clear()
  }

  /** Forgets everything when the credentials have come to mean another account or identity. */
  belongsTo(owner: string | undefined): void {
    if (owner === this.owner) return
    this.owner = owner
    this.writesByKind.clear()
    this.release()
    this.peers?.onOwner(owner)
  }
}
