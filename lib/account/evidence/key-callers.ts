import { lookUpEvents, type LookedUp } from '@/lib/aws/cloudtrail/lookup'
import type { Connection } from '@/lib/aws/connection/connection'
import { attempt } from '@/lib/aws/connection/errors'
import { isRegion, mainRegionOf } from '@/lib/aws/connection/regions'
import { getLastUse } from '@/lib/aws/iam/access-keys'
import { KEY_TEST_APP, type CallerSource, type KeyCaller, type KeyCallers } from '@/lib/model/callers'
import type { KeyUse, Timestamp } from '@/lib/model/entities'
import type { Result } from '@/lib/model/problem'
import type { Caller, RecordedKey, TrailSummary } from '@/lib/model/trail'
import type { Evidence } from '@/lib/model/usage'
import { count } from '@/lib/model/words'
import { summariseEvents } from '@/lib/usage/read/events'
import { askOptional, noteOf, remembered } from './remembered'
import { usageSince } from './trail-reading'

const HISTORY_KEPT_MS = 10_000
/** Beside a trail, the event history has only to add the last minutes. */
const PAGES = { besideTrail: 2, alone: 8 }
/** IAM's time of a key's last use is to the minute, and not by CloudTrail's clock. */
const SAME_USE_MS = 15 * 60_000

interface History {
  region: string
  found: Result<LookedUp & { from: Timestamp; to: Timestamp }>
}

const recordsOf = (summary: TrailSummary | undefined, keyId: string): RecordedKey[] =>
  summary?.principals.flatMap(({ keys }) => keys.filter(({ id }) => id === keyId)) ?? []

const callersIn = (summary: TrailSummary | undefined, keyId: string): Caller[] =>
  recordsOf(summary, keyId).flatMap(({ callers }) => callers)

/** One for each address and program. `combine` is how two counts of the same caller make one. */
function merged(callers: Caller[], combine: (a: number, b: number) => number): Caller[] {
  const byName = new Map<string, Caller>()
  for (const caller of callers.toSorted((a, b) => Date.parse(b.lastAt) - Date.parse(a.lastAt))) {
    const name = JSON.stringify([caller.address, caller.agent])
    const later = byName.get(name)
    const both = later && {
      ...later,
      count: combine(later.count, caller.count),
      denied: combine(later.denied, caller.denied),
      days: [...new Set([...later.days, ...caller.days])].sort(),
    }
    byName.set(name, both ?? caller)
  }
  return [...byName.values()]
}

/** The event history repeats much of the trail. Only what came after the trail's end is added to its counts. */
export function callersOf(keyId: string, trail: TrailSummary | undefined, events: unknown[]): KeyCaller[] {
  const end = trail?.to ? Date.parse(trail.to) : -Infinity
  const newer = events.filter((event) => Date.parse((event as { eventTime?: string } | null)?.eventTime ?? '') > end)
  const sum = (a: number, b: number): number => a + b
  const extended = merged([...callersIn(trail, keyId), ...callersIn(summariseEvents(newer), keyId)], sum)
  const inHistory = merged(callersIn(summariseEvents(events), keyId), sum)
  return merged([...extended, ...inHistory], Math.max).map((caller) => ({
    ...caller,
    // Anyone can send this user agent, so it excuses only the one call that needs no permission.
    isConsoleTest: caller.agent.includes(KEY_TEST_APP) && caller.latest.name === 'GetCallerIdentity',
  }))
}

async function historyIn(connection: Connection, region: string, keyId: string, mostPages: number): Promise<History> {
  const found = await remembered(connection, `callers ${keyId} ${region} ${mostPages}`, HISTORY_KEPT_MS, async () => {
    const [since, to] = [usageSince(), new Date().toISOString()]
    const lookup = { region, by: { AccessKeyId: keyId }, since, mostPages }
    const events = await askOptional(connection, `event history ${region}`, () => lookUpEvents(connection, lookup))
    return { ...events, from: events.stoppedAt ?? since, to }
  })
  return { region, found }
}

function unseenBy(trail: Evidence['trail'], regions: string[]): string[] {
  const sessions = 'Calls made in a session that the key opened count for that session, not for the key.'
  const late = 'CloudTrail is some minutes late.'
  if (!trail) {
    const data = 'Data events, such as reading an S3 object or sending mail, are not in the event history.'
    return [data, `Only ${regions.join(' and ')} ${regions.length > 1 ? 'were' : 'was'} searched.`, sessions, late]
  }
  const { selection } = trail
  const isPartial =
    selection && (!selection.allRegions || selection.management !== 'all' || selection.excludedSources.length > 0)
  return [
    'Data events, such as reading an S3 object, show only where the trail selects them.',
    ...(trail.leftOut ? [trail.leftOut] : []),
    ...(isPartial ? ['The trail leaves out some regions or some management events.'] : []),
    sessions,
    late,
  ]
}

function gapsIn(trail: Evidence['trail'], histories: History[], keyId: string): string[] {
  const gaps = trail?.gap ? [trail.gap] : []
  const damaged = trail?.summary.unreadable.length
  if (damaged) gaps.push(`${count(damaged, 'file')} of the trail could not be read.`)
  if (recordsOf(trail?.summary, keyId).some((key) => key.hasMoreCallers))
    gaps.push('The key has more callers than are listed.')
  for (const { region, found } of histories) {
    if (!found.ok) continue
    const { stoppedAt, unreadable, events } = found.value
    if (unreadable) gaps.push(`${count(unreadable, 'event')} in ${region} could not be read.`)
    if (stoppedAt && Date.parse(stoppedAt) > Date.parse(trail?.summary.to ?? '1970'))
      gaps.push(`The search in ${region} stopped at the latest ${count(events.length, 'call')}.`)
  }
  return gaps
}

/** IAM notes every use of a key, also those that CloudTrail does not record. */
function unexplained(use: KeyUse | null, callers: Caller[]): string[] {
  const seenAt = callers[0] ? Date.parse(callers[0].lastAt) : Date.parse(usageSince())
  if (!use || Date.parse(use.at) <= seenAt + SAME_USE_MS) return []
  return [`IAM saw the key used for ${use.service} on ${use.at.slice(0, 10)}, by a call that is not listed here.`]
}

/** Who calls with a key: from the trail if there is one, and from CloudTrail's event history for the latest calls. */
export async function findKeyCallers(connection: Connection, keyId: string, evidence: Evidence): Promise<KeyCallers> {
  const { trail } = evidence
  const [{ partition }, lastUse] = await Promise.all([connection.identity(), attempt(getLastUse(connection, keyId))])
  const use = lastUse.ok ? lastUse.value : null
  const regions = [...new Set([use?.region, mainRegionOf(partition)].filter(isRegion))]
  const pages = trail ? PAGES.besideTrail : PAGES.alone
  const histories = await Promise.all(regions.map((region) => historyIn(connection, region, keyId, pages)))

  const searched = histories.flatMap(({ region, found }) => (found.ok ? { region, ...found.value } : []))
  const sources = searched.map(({ region, from, to }): CallerSource => ({
    kind: 'event-history',
    name: region,
    from,
    to,
  }))
  const { from, to } = trail?.summary ?? {}
  if (trail && from && to) sources.unshift({ kind: 'trail', name: trail.name, from, to })
  const callers = callersOf(
    keyId,
    trail?.summary,
    searched.flatMap(({ events }) => events),
  )
  const failures = histories.flatMap(({ region, found }) =>
    found.ok ? [] : noteOf(`CloudTrail’s event history${searched.length > 0 ? ` in ${region}` : ''}`, found.problem),
  )
  const isBlind = sources.length === 0
  return {
    callers,
    sources,
    gaps: isBlind ? [] : [...unexplained(use, callers), ...gapsIn(trail, histories, keyId)],
    unseen: isBlind
      ? []
      : unseenBy(
          trail,
          searched.map(({ region }) => region),
        ),
    notes: [
      ...new Set([
        ...evidence.notes,
        ...failures,
        ...(lastUse.ok ? [] : [noteOf('The key’s last use', lastUse.problem)]),
      ]),
    ],
    reading: evidence.reading,
  }
}
