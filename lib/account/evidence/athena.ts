// Usage from a table in Athena. Every query is charged for, so its answer is kept, and given again for some hours.
import { createHash } from 'node:crypto'
import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { getTableShape, runQuery } from '@/lib/aws/athena/queries'
import type { Connection } from '@/lib/aws/connection/connection'
import { defaultRegionsOf, isRegion, mainRegionOf } from '@/lib/aws/connection/regions'
import type { AthenaScan, AthenaSource, TableShape } from '@/lib/model/athena'
import type { Timestamp } from '@/lib/model/entities'
import type { TrailSummary } from '@/lib/model/trail'
import { count } from '@/lib/model/words'
import { regionsLeftOut } from '@/lib/usage/athena/partitions'
import { usageQuery } from '@/lib/usage/athena/query'
import { summariseRows } from '@/lib/usage/athena/rows'
import { factsOf, type TrailFacts } from './account-trails'

/** Raise it with any change to the format, the query or the rules for events. */
const VERSION = 2
const KEPT_MS = 12 * 3_600_000

export interface AthenaAnswer {
  /** The version, the account, the table and the period. */
  scope: string
  scan: AthenaScan
  summary: TrailSummary
  notes: string[]
  /** The regions that the table may lack, as a sentence. */
  leftOut?: string
  /** Where the table's files lie. `isWhole` if it shows every file there. */
  files?: { source: string; isWhole: boolean }
}

interface Question {
  since: Timestamp
  /** Names a period whose start moves with the clock, such as the last 30 days. */
  period?: string
  withoutResources?: boolean
  cacheFolder?: string
  /** An answer that the caller still has. */
  earlier?: AthenaAnswer
  onProgress?: (bytesScanned: number) => void
}

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex')

/** The file is a checksum, a line break and JSON. Whatever is wrong with it, Athena is simply asked again. */
async function load(path: string): Promise<AthenaAnswer | undefined> {
  const [checksum, json = ''] = (await readFile(path, 'utf8').catch(() => '')).split('\n')
  return checksum === hashOf(json) ? (JSON.parse(json) as AthenaAnswer) : undefined
}

async function save(path: string, answer: AthenaAnswer): Promise<void> {
  const [folder, json] = [dirname(path), JSON.stringify(answer)]
  await mkdir(folder, { recursive: true, mode: 0o700 })
  await writeFileAtomic(path, `${hashOf(json)}\n${json}`, { mode: 0o600 })
  const removeIfOld = async (file: string): Promise<unknown> =>
    (await stat(file)).mtimeMs < Date.now() - KEPT_MS && rm(file)
  const names = (await readdir(folder)).filter((name) => /^athena-[\da-f]+\.txt$/.test(name))
  await Promise.allSettled(names.map((name) => removeIfOld(join(folder, name))))
}

function filesOf({ properties, partitionKeys }: TableShape): AthenaAnswer['files'] {
  const source = properties['storage.location.template']?.replace(/[^/]*\$\{.*/, '') ?? properties.location
  // Partitions that were added by hand, or a list of regions, may leave some out.
  const isWhole = partitionKeys.every(({ name }) => properties[`projection.${name}.type`] === 'date')
  return source && /^s3:\/\/[\w.-]{3,255}(\/|$)/.test(source) ? { source, isWhole } : undefined
}

/** What CloudTrail says of the trail behind the table. It vouches for the table only if that shows all of it. */
export async function factsOfTable(
  connection: Connection,
  { files }: AthenaAnswer,
  since: Timestamp,
): Promise<TrailFacts> {
  const facts = files ? await factsOf(connection, [files.source], since) : {}
  return files?.isWhole ? facts : { ...facts, selection: undefined }
}

/** Partitions that begin late, end early or skip days give fewer events, and no error. */
function daysLacking(table: string, { days }: TrailSummary, since: Timestamp, now: number): string[] {
  const dayOf = (time: number): number => Math.floor(time / 86_400_000)
  // The period's first day and today may be too short to have an event.
  const [first, last] = [dayOf(Date.parse(since)) + 1, dayOf(now) - 1]
  const seen = days.map((day) => dayOf(Date.parse(day))).filter((day) => day >= first && day <= last)
  const lacking = last - first + 1 - seen.length
  return lacking > 0 && days.length > 0
    ? [`${table} has no events on ${count(lacking, 'day')} of the period. Check that its partitions cover them.`]
    : []
}

export async function askAthena(
  connection: Connection,
  given: AthenaSource,
  { since, period = since, withoutResources = false, cacheFolder, earlier, onProgress }: Question,
): Promise<{ answer: AthenaAnswer; wasKept: boolean }> {
  const { accountId, partition } = await connection.identity()
  const region = given.region ?? [await connection.iam.config.region()].find(isRegion) ?? mainRegionOf(partition)
  const source = { ...given, region }
  const { table } = source
  const endpoint = connection.settings.route?.athena ?? connection.settings.endpoint
  const scope = JSON.stringify([VERSION, accountId, endpoint, region, table.toLowerCase(), period, withoutResources])
  const path = cacheFolder && join(cacheFolder, `athena-${hashOf(scope).slice(0, 32)}.txt`)
  const isGood = (answer: AthenaAnswer | undefined): boolean =>
    answer?.scope === scope &&
    // A table without files is cheap to ask again, and someone is likely to be mending it.
    (answer.summary.events > 0 || answer.scan.bytesScanned > 0) &&
    Math.abs(Date.now() - Date.parse(answer.scan.askedAt)) < KEPT_MS
  const kept = isGood(earlier) || !path ? earlier : await load(path)
  if (kept && isGood(kept)) return { answer: kept, wasKept: true }

  onProgress?.(0)
  const shape = await getTableShape(connection, source)
  const query = usageQuery(table, shape, { accountId, since, withoutResources })
  const askedAt = new Date().toISOString()
  const { queryId, bytesScanned, rows } = await runQuery(connection, source, query, { onProgress })
  const summary = summariseRows(table, rows, { accountId, withoutResources })
  const answer: AthenaAnswer = {
    scope,
    scan: { table, queryId, askedAt, bytesScanned },
    summary,
    notes: [...query.notes, ...daysLacking(table, summary, since, Date.parse(askedAt))],
    leftOut: regionsLeftOut(table, shape, defaultRegionsOf(partition)),
    files: filesOf(shape),
  }
  if (path)
    await save(path, answer).catch((error: Error) =>
      answer.notes.push(`Athena’s answer could not be kept, so the next start scans again: ${error.message}`),
    )
  return { answer, wasKept: false }
}
