import type { Connection } from '@/lib/aws/connection/connection'
import { attempt } from '@/lib/aws/connection/errors'
import { isRegion, defaultRegionsOf } from '@/lib/aws/connection/regions'
import { getLastUse } from '@/lib/aws/iam/access-keys'
import type { CallerSource } from '@/lib/model/callers'
import type { LeakCaller, LeakCalls, LeakReport, LeakWrite, Tally } from '@/lib/model/leak'
import type { EventGroup } from '@/lib/model/trail'
import type { Evidence } from '@/lib/model/usage'
import { count } from '@/lib/model/words'
import { isRefusalCode } from '@/lib/usage/read/rules/outcome'
import { waitAtMost } from '../evidence/evidence'
import { noteOf } from '../evidence/remembered'
import { subjectsOf, textAt, traceOf, type LeakEvent } from './events'
import { LeakSearch, MOST_FOLLOWED } from './search'

type Event = LeakEvent & { through?: string }
type ActionOf = (event: { source: string; name: string }) => string

const READS = /^(Get|List|Describe|Head|Lookup|Generate|Simulate|AssumeRole)/

const latestFirst = <Item extends Tally>(items: Item[]): Item[] =>
  items.sort((a, b) => b.lastAt.localeCompare(a.lastAt))

const groupsOf = <Item>(items: Item[], by: (item: Item) => unknown): Item[][] => {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    const key = JSON.stringify(by(item))
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return [...groups.values()]
}

const tallyOf = (events: Event[]): Tally => ({
  count: events.length,
  refused: events.filter(({ errorCode, errorMessage }) => isRefusalCode(errorCode, errorMessage)).length,
  firstAt: events.at(-1)!.eventTime,
  lastAt: events[0]!.eventTime,
})

const regionsIn = (regions: (string | undefined)[]): string[] => [...new Set(regions.filter(isRegion))].sort()

function writesIn(events: Event[], actionOf: (event: Event) => string): LeakWrite[] {
  const isWrite = ({ errorCode, readOnly, eventName }: Event): boolean =>
    !errorCode && readOnly !== true && !READS.test(eventName)
  const writes = events.filter(isWrite).map((event) => ({
    action: actionOf(event),
    subjects: subjectsOf(event),
    at: event.eventTime,
    region: event.awsRegion,
    address: event.sourceIPAddress ?? '',
    through: event.through,
    trace: traceOf(event),
  }))
  const rank = ({ action }: LeakWrite): number => (action.startsWith('iam:') ? 0 : 1)
  return groupsOf(writes, ({ action, subjects, trace, region }) => [action, subjects, trace, region])
    .map((same) => ({ ...same[0]!, count: same.length }))
    .sort((a, b) => rank(a) - rank(b))
}

/** A trail also has the key's data events, and may go further back. Where both know a caller, the larger count holds. */
function callersIn(events: Event[], keyId: string, trail: Evidence['trail']): LeakCaller[] {
  const inHistory = groupsOf(events, (event) => [event.sourceIPAddress, event.userAgent]).map((same) => ({
    address: same[0]!.sourceIPAddress ?? '',
    agent: same[0]!.userAgent ?? '',
    ...tallyOf(same),
  }))
  const inTrail = (trail?.summary.principals ?? [])
    .flatMap(({ keys }) => keys.flatMap(({ id, callers }) => (id === keyId ? callers : [])))
    .map(({ address, agent, count: allowed, denied, lastAt }): LeakCaller => {
      return { address, agent, count: allowed + denied, refused: denied, lastAt: new Date(lastAt).toISOString() }
    })
  const merged = groupsOf(latestFirst([...inHistory, ...inTrail]), ({ address, agent }) => [address, agent])
  return merged.map((same) => ({ ...same.reduce((a, b) => (b.count > a.count ? b : a)), lastAt: same[0]!.lastAt }))
}

function callsInTrail(groups: EventGroup[], actionOf: ActionOf): LeakCalls[] {
  const calls = groupsOf(groups, actionOf).map((same) => ({
    action: actionOf(same[0]!),
    count: same.reduce((sum, group) => sum + group.count + group.denied, 0),
    refused: same.reduce((sum, group) => sum + group.denied, 0),
    lastAt: same.flatMap(({ lastAt = '', lastDeniedAt = '' }) => [lastAt, lastDeniedAt]).sort()[same.length * 2 - 1]!,
    regions: regionsIn(same.map(({ region }) => region)),
  }))
  return latestFirst(calls)
}

function gapsOf({ searched, failures, stoppedAt, unfollowed, unreadable }: LeakSearch): string[] {
  const [first] = stoppedAt
  const more = stoppedAt.size > 1 ? `, nor some of ${count(stoppedAt.size - 1, 'other search', 'other searches')}` : ''
  return [
    searched.size > 0 &&
      failures.size > 0 &&
      `Could not be searched in full: ${[...failures.keys()].sort().join(', ')}.`,
    first && `There were too many calls to read those of ${first[0]} before ${first[1].slice(0, 16)}Z${more}.`,
    unfollowed.size > 0 &&
      `The calls of ${MOST_FOLLOWED} sessions and keys were read, and those of ${unfollowed.size} more were not.`,
    unreadable > 0 && `${count(unreadable, 'event')} could not be read.`,
  ].filter((gap) => typeof gap === 'string')
}

interface ReportOptions {
  evidence: Evidence
  actionOf: ActionOf
  /** After this long, the answer is what is known so far, with `isSearching` set. */
  waitMs: number
  /** The caller follows a search that it began, so one that has ended is not run again. */
  isPolling?: boolean
}

export async function reportLeak(
  connection: Connection,
  keyId: string,
  { evidence: { trail, notes, reading }, actionOf, waitMs, isPolling }: ReportOptions,
): Promise<LeakReport> {
  const [identity, lastUse] = await Promise.all([connection.identity(), attempt(getLastUse(connection, keyId))])
  // Whoever takes a key may well use it where its owner never looks.
  const regions = regionsIn([
    ...defaultRegionsOf(identity.partition),
    ...(trail?.summary.regions ?? []),
    connection.settings.region,
    lastUse.ok ? lastUse.value?.region : undefined,
  ])
  const search = LeakSearch.of(connection, keyId)
  if (!isPolling || !search.hasEnded) await waitAtMost(waitMs, search.run(connection, identity.accountId, regions))

  const events = [...search.events.values()].sort((a, b) => b.eventTime.localeCompare(a.eventTime))
  const actionIn = (event: Event): string => actionOf({ source: event.eventSource, name: event.eventName })
  const sources = [...search.searched]
    .sort()
    .map((name): CallerSource => ({ kind: 'event-history', name, from: search.since, to: search.startedAt }))
  const { from, to, principals = [] } = trail?.summary ?? {}
  if (trail && from && to) sources.unshift({ kind: 'trail', name: trail.name, from, to })
  const ofUser = principals.filter(({ keys }) => keys.some(({ id }) => id === keyId)).flatMap(({ groups }) => groups)
  const history = `CloudTrail’s event history${search.searched.size > 0 ? ' in some regions' : ''}`
  const failures = [...search.failures.values()].map((problem) => noteOf(history, problem))
  const now = connection.clock.now()
  return {
    userName: textAt(events.find(({ through }) => !through)?.userIdentity, 'userName'),
    sessions: [...search.sessions.values()]
      .map((session) => ({ ...session, isExpired: Date.parse(session.expiresAt) < now }))
      .sort((a, b) => b.at.localeCompare(a.at)),
    writes: writesIn(events, actionIn),
    calls: groupsOf(events, (event) => [actionIn(event), event.through]).map((same) => ({
      action: actionIn(same[0]!),
      through: same[0]!.through,
      regions: regionsIn(same.map(({ awsRegion }) => awsRegion)),
      ...tallyOf(same),
    })),
    callers: callersIn(events, keyId, trail),
    callsOfUser: callsInTrail(
      ofUser.filter(({ isData }) => isData || search.searched.size === 0),
      actionOf,
    ),
    sources,
    gaps: [...gapsOf(search), ...[trail?.gap, trail?.leftOut].filter((gap) => gap !== undefined)],
    // Each region's failure has its own words, and one is enough to act on.
    notes: [...failures.slice(0, 1), ...notes],
    isSearching: search.isSearching,
    reading,
  }
}
