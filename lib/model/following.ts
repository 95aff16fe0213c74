/** Ages, and not times or counts, so that it does not matter which replica answers or what its clock says. */
export interface LastChange {
  agoMs: number
  /** The same for the entity that the tab asked about, if the console has written to it. */
  ownAgoMs?: number
}

/** What a tab knows of one of the reads that it shows. */
export interface ShownRead {
  begunAt: number
  tookMs: number
  calls: number
  /** Whether it is about the entity whose page this is. */
  isOwn: boolean
}

const LONGEST_REST_MS = 30_000
/** An account is busy when more of a tab's looks than this have found a change, within the time above. */
const BUSY_AFTER = 3
const QUICK_MS = 1000
const FEW_CALLS = 30

/** In a busy account, a read rests for 10 seconds for each second too many, or for each 50 calls too many. */
const restOf = ({ tookMs, calls }: ShownRead): number => Math.max((tookMs - QUICK_MS) * 10, (calls - FEW_CALLS) * 200)

/** The entity that a read is about, if it is about one. */
export function subjectOf(input: unknown): string | undefined {
  const name = (input as { name?: unknown } | undefined)?.name
  return typeof name === 'string' ? name : undefined
}

/**
 * Decides which of a tab's reads to repeat. Each tab on an entity's page makes calls to IAM of its own, so that page
 * follows its entity at once and all else after a rest. Other screens share their calls, and follow every change. Only
 * a read that is slow or makes many calls rests while changes keep coming, to spare IAM and an overloaded server.
 */
export class Following {
  private lookedAt?: number
  private foundAt: number[] = []

  /** Takes in one look. Gives the test of whether a read is to be repeated now. */
  after({ agoMs, ownAgoMs = Infinity }: LastChange, now: number): (read: ShownRead) => boolean {
    if (this.lookedAt !== undefined && now - agoMs > this.lookedAt) this.foundAt.push(now)
    this.foundAt = this.foundAt.filter((at) => now - at < LONGEST_REST_MS)
    this.lookedAt = now
    const isBusy = this.foundAt.length > BUSY_AFTER
    return (read) => {
      const age = now - read.begunAt
      if (age <= agoMs) return false
      if (age >= LONGEST_REST_MS) return true
      return read.isOwn ? age > ownAgoMs : !isBusy || age >= restOf(read)
    }
  }
}
