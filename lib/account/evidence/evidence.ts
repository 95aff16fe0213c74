import { join } from 'node:path'
import pMap from 'p-map'
import type { Connection } from '@/lib/aws/connection/connection'
import { attempt } from '@/lib/aws/connection/errors'
import { getLastAccessed } from '@/lib/aws/iam/last-accessed'
import type { Evidence } from '@/lib/model/usage'
import type { JournalAccount } from '@/lib/model/journal'
import type { Records, Store } from '@/lib/store/store'
import { snapshotOf } from '@/lib/model/connection'
import { askOptional, MINUTE_MS, noteOf, remembered } from './remembered'
import { TrailReading, type Scanner } from './trail-reading'

/** IAM's own figures are up to four hours late. */
const REPORT_KEPT_MS = 15 * MINUTE_MS
const MOST_REPORTS = 100
const DEFAULT_WAIT_MS = 2000

/** The trail that was chosen on screen. */
export interface TrailChoice {
  arn: string
  source: string
}

export const CHOICE_KEY = 'chosen'

export interface EvidenceTools extends Scanner {
  choices: Records<TrailChoice>
}

export function evidenceToolsIn(
  store: Store,
  account: JournalAccount,
  dataDir: string,
  scanTrail: Scanner['scanTrail'],
): EvidenceTools {
  return { scanTrail, cacheFolder: join(dataDir, 'usage-cache'), choices: store.records(account, 'trails') }
}

export interface EvidenceOptions {
  /** The ARNs of the users and roles whose last-accessed reports are wanted. */
  lastAccessedFor?: string[]
  /** A trail to read in place of the connection's. */
  sources?: string[]
  /** After this long, the answer is what is known so far, with `reading` set. Infinity waits for everything. */
  waitMs?: number
}

const slotOf = ({ memory }: Connection): { reading?: TrailReading } => memory.kept('trail', () => ({}))

/** What Athena has scanned for this account's evidence. It asks nothing. */
export const athenaScanOf = (connection: Connection): TrailReading['scan'] => slotOf(connection).reading?.scan

/** The reading of the table in Athena, of the sources given with --trail, or else of the chosen trail, if any. */
export async function trailReadingOf(
  connection: Connection,
  tools: EvidenceTools,
  given = connection.settings.trails,
): Promise<TrailReading | undefined> {
  await connection.identity()
  const { athena } = connection.settings
  const sources = athena ? [athena.table] : (given ?? [(await tools.choices.get(CHOICE_KEY))?.source ?? []].flat())
  const slot = slotOf(connection)
  if (sources.length === 0) delete slot.reading
  else if (slot.reading?.sources.join('\n') !== sources.join('\n')) slot.reading = new TrailReading(sources, athena)
  return slot.reading
}

/** Fills `into` as the reports arrive. */
async function readReports(
  connection: Connection,
  arns: string[],
  into: { reports: Evidence['lastAccessed']; note?: string },
): Promise<void> {
  if (arns.length > MOST_REPORTS)
    into.note = `IAM’s last-accessed report was read for ${MOST_REPORTS} of ${arns.length} users and roles.`
  const readOne = async (arn: string): Promise<void> => {
    const report = await remembered(connection, `last accessed ${arn}`, REPORT_KEPT_MS, () =>
      askOptional(connection, 'last accessed', () => getLastAccessed(connection, arn)),
    )
    if (report.ok) into.reports.set(arn, report.value)
    else into.note = noteOf('IAM’s last-accessed report', report.problem)
  }
  await pMap(arns.slice(0, MOST_REPORTS), readOne, { concurrency: 4 })
}

export async function waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  await Promise.race([work, new Promise((resolve) => ms < Infinity && (timer = setTimeout(resolve, ms)))])
  clearTimeout(timer)
}

/** All that is known of what was used. A source that is missing is a line in `notes`, never an error. */
export async function gatherEvidence(
  connection: Connection,
  tools: EvidenceTools,
  { lastAccessedFor = [], sources, waitMs = DEFAULT_WAIT_MS }: EvidenceOptions = {},
): Promise<Evidence> {
  const found = await attempt(trailReadingOf(connection, tools, sources))
  const reading = found.ok ? found.value : undefined
  const arrived: Parameters<typeof readReports>[2] = { reports: new Map() }
  const work = [reading?.update(connection, tools), readReports(connection, [...new Set(lastAccessedFor)], arrived)]
  let isDone = false
  await waitAtMost(
    waitMs,
    Promise.all(work).then(() => (isDone = true)),
  )

  // A trail can be newer than a snapshot.
  const trailEnd = snapshotOf(connection.settings) && reading?.trail?.summary.to
  const now = Math.max(connection.now(), trailEnd ? Date.parse(trailEnd) : 0)
  const whyNoTrail = found.ok ? 'No CloudTrail trail is chosen.' : noteOf('The choice of a trail', found.problem)
  return {
    now: new Date(now).toISOString(),
    trail: reading?.trail?.summary.events ? reading.trail : undefined,
    lastAccessed: new Map(arrived.reports),
    notes: [...(reading?.notes ?? [whyNoTrail]), ...(arrived.note ? [arrived.note] : [])],
    reading: isDone ? undefined : { ...reading?.progress },
  }
}
