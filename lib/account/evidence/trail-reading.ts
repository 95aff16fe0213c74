import { createHash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { Connection } from '@/lib/aws/connection/connection'
import { attempt, problemOf } from '@/lib/aws/connection/errors'
import type { AthenaScan, AthenaSource } from '@/lib/model/athena'
import type { Timestamp } from '@/lib/model/entities'
import { ProblemError, type Problem } from '@/lib/model/problem'
import type { ScanProgress, TrailSummary } from '@/lib/model/trail'
import { USAGE_DAYS, type Evidence } from '@/lib/model/usage'
import type { ScanTrail, TrailFile } from '@/lib/usage/read/trail-file'
import { factsOf } from './account-trails'
import type { AthenaAnswer } from './athena'
import { failureKeptMs, MINUTE_MS, noteOf } from './remembered'
import { listTrailFiles } from './trail-files'

/** CloudTrail delivers about this often. */
const FRESH_MS = 5 * MINUTE_MS
/** A summary up to this old answers at once, while a newer one is being made. */
const GOOD_ENOUGH_MS = 15 * MINUTE_MS
/** A query that failed may have been charged for, so it is not soon tried again unasked. */
const FAILED_QUERY_KEPT_MS = 6 * 60 * MINUTE_MS

export interface Scanner {
  scanTrail: ScanTrail
  cacheFolder?: string
}

/** From midnight, so that the scans of one day can share their cached sums. */
export const usageSince = (now = Date.now()): Timestamp =>
  `${new Date(now - USAGE_DAYS * 86_400_000).toISOString().slice(0, 10)}T00:00:00.000Z`

function fingerprintOf(files: TrailFile[], since: Timestamp): string {
  const hash = createHash('sha256').update(since)
  for (const { name, size, version } of files) hash.update(`\n${name} ${size} ${version}`)
  return hash.digest('hex')
}

/** A bucket that may be listed and not read is found out with one call, not with one for each file. */
async function readableFiles(...query: Parameters<typeof listTrailFiles>): Promise<TrailFile[]> {
  const files = await listTrailFiles(...query)
  for (const file of [files.at(-1), files[0]]) {
    const tried = file && 'fetch' in file ? await attempt(file.fetch()) : undefined
    if (!tried || tried.ok || tried.problem.kind !== 'denied') break
    if (file === files[0]) throw new ProblemError(tried.problem)
  }
  return files
}

/** The summary of one account's trail, which everyone shares. It is made in the background, and kept up to date. */
export class TrailReading {
  trail: Evidence['trail']
  notes: string[] = []
  progress: Partial<ScanProgress> = {}
  /** The query behind `trail`, and whether it had been made before this reading asked. */
  scan?: AthenaScan & { wasKept: boolean }
  private fingerprint?: string
  private running?: Promise<void>
  private readAt = 0
  private dueAt = 0
  /** Stands for the account's cache, which "Read again from IAM" replaces. */
  private generation?: object

  private answer?: AthenaAnswer

  constructor(
    readonly sources: string[],
    private readonly athena?: AthenaSource,
  ) {}

  /** Starts a scan if one is due. Gives the one that is worth waiting for, if there is one. */
  update(connection: Connection, scanner: Scanner): Promise<void> | undefined {
    const { memory } = connection
    const generation = memory.cached('trail generation', () => ({}))
    const isAskedFor = generation !== this.generation
    if (!this.running && (isAskedFor || Date.now() >= this.dueAt)) {
      this.generation = generation
      if (isAskedFor) this.readAt = 0
      this.progress = {}
      this.running = memory
        .inBackground(() =>
          this.athena ? this.query(connection, this.athena, scanner) : this.read(connection, scanner),
        )
        .catch((error: unknown) => this.fail([{ source: 'The trail', problem: problemOf(error) }]))
        .finally(() => delete this.running)
    }
    return Date.now() - this.readAt > GOOD_ENOUGH_MS ? this.running : undefined
  }

  /** An earlier summary stays: it is still true of its own period. */
  private fail(failures: { source: string; problem: Problem }[]): void {
    this.notes = failures.map(({ source, problem }) => noteOf(source, problem))
    this.dueAt = Date.now() + Math.min(...failures.map(({ problem }) => failureKeptMs(problem)))
  }

  private async query(connection: Connection, source: AthenaSource, { cacheFolder }: Scanner): Promise<void> {
    const { askAthena, factsOfTable } = await import('./athena')
    const since = usageSince(connection.now())
    const onProgress = (bytesScanned: number): void => void (this.progress = { bytesScanned })
    const asked = await attempt(askAthena(connection, source, { since, cacheFolder, earlier: this.answer, onProgress }))
    const hasScanned = Boolean(this.progress.bytesScanned)
    this.progress = {}
    if (!asked.ok) {
      this.fail([{ source: `The trail in ${source.table}`, problem: asked.problem }])
      if (hasScanned || asked.problem.kind === 'failed') this.dueAt = Date.now() + FAILED_QUERY_KEPT_MS
      return
    }
    const { summary, scan, notes, leftOut } = (this.answer = asked.value.answer)
    if (scan.queryId !== this.scan?.queryId) this.scan = { ...scan, wasKept: asked.value.wasKept }
    const { selection, gap, note } = await factsOfTable(connection, this.answer, since)
    const empty = `The table ${source.table} has no event of this account from the last ${USAGE_DAYS} days.`
    this.trail = { name: source.table, summary, selection, gap, leftOut, athena: scan }
    this.notes = [...notes, note, summary.events === 0 && empty].filter((it) => typeof it === 'string')
    this.readAt = Date.now()
    this.dueAt = this.readAt + FRESH_MS
  }

  private async read(connection: Connection, { scanTrail, cacheFolder }: Scanner): Promise<void> {
    const wanted = { since: usageSince(connection.now()), accountId: (await connection.identity()).accountId }
    const lists = await Promise.all(this.sources.map((it) => attempt(readableFiles(connection, it, wanted))))
    const failures = lists.flatMap((list, at) =>
      list.ok ? [] : { source: `The trail at ${this.sources[at]}`, problem: list.problem },
    )
    if (failures.length === lists.length) return this.fail(failures)
    const files = [...new Map(lists.flatMap((list) => (list.ok ? list.value : [])).map((it) => [it.name, it])).values()]
    const fingerprint = fingerprintOf(files, wanted.since)
    const earlier = this.trail?.summary
    const summarise = async (): Promise<TrailSummary> => {
      // A file that could not be fetched deserves another try.
      if (earlier?.unreadable.length === 0 && fingerprint === this.fingerprint) return earlier
      const summary = await scanTrail(files, { ...wanted, cacheFolder, onProgress: (it) => (this.progress = it) })
      return earlier && fingerprint === this.fingerprint && isDeepStrictEqual(earlier, summary) ? earlier : summary
    }
    const readable = this.sources.filter((_, at) => lists[at]!.ok)
    const [summary, facts] = await Promise.all([summarise(), factsOf(connection, readable, wanted.since)])

    const name = (this.sources.length === 1 && facts.name) || this.sources.join(', ')
    const missing = failures.map(({ source, problem }) => noteOf(source, problem))
    const gap = [facts.gap, ...missing].filter(Boolean).join(' ') || undefined
    const isEmpty = summary.events === 0
    const empty = `The trail ${name} has no readable event of account ${wanted.accountId} from the last ${USAGE_DAYS} days.`
    this.trail = { name, summary, selection: facts.selection, gap }
    this.notes = [facts.note, isEmpty && empty, isEmpty && gap].filter((note) => typeof note === 'string')
    this.fingerprint = fingerprint
    this.readAt = Date.now()
    this.dueAt = this.readAt + FRESH_MS
    this.progress = {}
  }
}
