import { setTimeout as sleep } from 'node:timers/promises'
import pMap from 'p-map'
import type { Problem } from '@/lib/model/problem'
import type { Connection } from '@/lib/aws/connection/connection'
import { attempt, unlessMissing } from '@/lib/aws/connection/errors'
import type { ReadRequest } from '@/lib/aws/connection/account-memory'
import type { RecentWrite, EntityKind } from '@/lib/aws/connection/recent-writes'

/** Receives a list's items page by page. */
export interface Collector<Item> {
  add(items: readonly Item[]): void
  /** Reports something that could not be read, although the rest of the list can. */
  addGap(problem: Problem): void
}

/** How to read one of the account's lists, whole and one item at a time. */
export interface Source<Item> {
  name: string
  kind: EntityKind
  /** As writes name it: a name, or a policy's ARN. */
  idOf(item: Item): string
  load(connection: Connection, collector: Collector<Item>): Promise<unknown>
  /** Reads one item again. Undefined when it does not belong in this list. */
  one(connection: Connection, id: string): Promise<Item | undefined>
  /** Whether the list is worth caching. Without this, it is when it has `LARGE_FROM` items. */
  isLarge?(connection: Connection): boolean
}

export interface Listed<Item> {
  /** The same array for as long as nothing in it changes. */
  items: Item[]
  gaps: Problem[]
  readAt: number
}

/** A shorter list takes a call or two, so it is always read live. */
export const LARGE_FROM = 250
/** A later request shares a read that is under way only from this many items. A shorter list is read afresh. */
const SHARED_FROM = 100
const KEPT_MS = 5 * 60_000
/** How long a list may lag behind a write. AWS states no bound, and this is what Terraform allows. */
export const LAG_MS = 2 * 60_000
const PROGRESS_EVERY_MS = 400

/** One read of a list, page by page, corrected by what this console has written since. */
class ListRead<Item> {
  readonly items = new Map<string, Item>()
  readonly gaps: Problem[] = []
  readonly startedAt = Date.now()
  readonly startSequence: number
  readonly finished: Promise<void>
  readonly firstRows: Promise<void>
  endedAt?: number
  failed = false
  private readonly rereadItems = new Map<string, { sequence: number; item: Item | undefined }>()
  private array?: Item[]

  constructor(
    private readonly source: Source<Item>,
    connection: Connection,
  ) {
    this.startSequence = connection.memory.nextSequence()
    let onRows = (): void => {}
    const rows = new Promise<void>((resolve) => (onRows = resolve))
    const add = (items: readonly Item[]): void => {
      for (const item of items) this.items.set(source.idOf(item).toLowerCase(), item)
      this.array = undefined
      if (items.length > 0) onRows()
    }
    this.finished = source.load(connection, { add, addGap: (problem) => this.gaps.push(problem) }).then(
      () => void (this.endedAt = Date.now()),
      (error: unknown) => {
        this.failed = true
        this.endedAt = Date.now()
        throw error
      },
    )
    this.firstRows = Promise.race([rows, this.finished])
    // Nobody may be waiting when it fails.
    for (const promise of [this.finished, this.firstRows]) promise.catch(() => {})
  }

  private needsReading(key: string, { sequence, at, exists }: RecentWrite): boolean {
    if (this.rereadItems.get(key)?.sequence === sequence) return false
    if (sequence > this.startSequence) return true
    // The write came shortly before this read, and the list contradicts it: IAM is lagging.
    return this.endedAt !== undefined && this.startedAt - at < LAG_MS && exists === !this.items.has(key)
  }

  /**
   * Reads again the items that the console has written to. False if one written since this read began cannot be read.
   */
  async catchUp(connection: Connection): Promise<boolean> {
    const stale = [...connection.memory.recentWrites(this.source.kind)].filter(([key, write]) =>
      this.needsReading(key, write),
    )
    const reread = async ([key, { id, sequence }]: [string, RecentWrite]): Promise<boolean> => {
      const read = await attempt(unlessMissing(this.source.one(connection, id)))
      if (!read.ok) return sequence < this.startSequence
      if (sequence > (this.rereadItems.get(key)?.sequence ?? 0)) {
        this.rereadItems.set(key, { sequence, item: read.value })
        this.array = undefined
      }
      return true
    }
    return (await pMap(stale, reread, { concurrency: 8 })).every(Boolean)
  }

  current(): Item[] {
    if (!this.array) {
      const merged = new Map<string, Item | undefined>(this.items)
      for (const [key, { item }] of this.rereadItems) merged.set(key, item)
      this.array = [...merged.values()].filter((item) => item !== undefined)
    }
    return this.array
  }
}

const slotOf = <Item>({ memory }: Connection, { name }: Source<Item>): { load?: ListRead<Item> } =>
  memory.cached(name, () => ({}))

/** The next read of this list goes to IAM. */
export function forgetListing<Item>(connection: Connection, source: Source<Item>): void {
  delete slotOf(connection, source).load
}

/** How many items are in memory now. */
export function countOf<Item>(connection: Connection, source: Source<Item>): number {
  return slotOf(connection, source).load?.items.size ?? 0
}

export function isArriving<Item>(connection: Connection, source: Source<Item>): boolean {
  const { load } = slotOf(connection, source)
  return load !== undefined && load.endedAt === undefined
}

/** Whether this read of the list is recent enough for a request that was made at `askedAt`. */
function canAnswer<Item>(load: ListRead<Item>, askedAt: number, isLarge: boolean): boolean {
  const { endedAt, failed, startedAt, items } = load
  if (endedAt === undefined) return isLarge || items.size === 0 || items.size >= SHARED_FROM || startedAt > askedAt
  return endedAt > askedAt || (!failed && isLarge && Date.now() - endedAt < KEPT_MS)
}

async function untilEnough<Item>(load: ListRead<Item>, rowsSeen: ReadRequest['rowsSeen']): Promise<void> {
  if (rowsSeen === undefined || load.failed) return load.finished
  await load.firstRows
  // A short list would only flicker.
  if (rowsSeen > 0 || load.items.size < SHARED_FROM) await Promise.race([load.finished, sleep(PROGRESS_EVERY_MS)])
}

/**
 * A list from the account's memory. A long one is cached for a while, and shared. With `progressive`, a request that
 * accepts a partial list gets the rows that have arrived so far.
 */
export async function readListing<Item>(
  connection: Connection,
  source: Source<Item>,
  progressive = false,
): Promise<Listed<Item>> {
  const { memory } = connection
  await connection.identity()
  const request = memory.currentRead.getStore()
  const slot = slotOf(connection, source)
  const isLarge = source.isLarge?.(connection) ?? countOf(connection, source) >= LARGE_FROM
  if (!slot.load || !canAnswer(slot.load, request?.askedAt ?? Date.now(), isLarge))
    slot.load = new ListRead(source, connection)
  let { load } = slot
  await untilEnough(load, progressive ? request?.rowsSeen : undefined)
  // These calls are made once for all who ask, so they go to a copy of the request and do not count as its own.
  const catchUp = (): Promise<boolean> => load.catchUp(connection)
  if (!(await (request ? memory.currentRead.run({ ...request }, catchUp) : catchUp())))
    await (load = slot.load = new ListRead(source, connection)).finished
  if (load.failed) await load.finished

  const items = load.current()
  memory.noteAge(load.startedAt)
  if (request && load.endedAt === undefined) request.rowsSoFar = Math.max(request.rowsSoFar ?? 0, items.length)
  return { items, gaps: load.gaps, readAt: load.startedAt }
}
