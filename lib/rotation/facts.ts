import { gatherEvidence, trailReadingOf, type EvidenceTools } from '@/lib/account/evidence/evidence'
import { callersOf, findKeyCallers } from '@/lib/account/evidence/key-callers'
import { journalAccount, type ReadContext } from '@/lib/changes/engine/context'
import type { Timestamp } from '@/lib/model/entities'
import type { JournalEntry } from '@/lib/model/journal'
import { daysSince } from '@/lib/model/time'
import type { Evidence } from '@/lib/model/usage'
import { count } from '@/lib/model/words'
import type { Callers, Key } from './next-step'
import type { RotationRecord } from './records'

/** A trail that is running has events more often than this. */
const LATE_AFTER_DAYS = 2

function faultOf({ trail, reading, notes, now }: Evidence): string | undefined {
  if (reading) return 'It is still being read.'
  if (!trail) return notes.join(' ') || 'It could not be read.'
  const { unreadable, to = now } = trail.summary
  if (unreadable.length > 0)
    return `${count(unreadable.length, 'file')} of it could not be read, such as ${unreadable[0]!.file}.`
  return (
    trail.gap ??
    (daysSince(to, Date.parse(now)) > LATE_AFTER_DAYS ? `Its last event is from ${to.slice(0, 10)}.` : undefined)
  )
}

/** Who calls with the two keys. `live` also asks CloudTrail's event history, which takes calls and time. */
export async function readCallers(
  { connection }: ReadContext,
  tools: EvidenceTools,
  [oldKeyId, newKeyId]: [string, string],
  { live, waitMs = Infinity }: { live: boolean; waitMs?: number },
): Promise<Callers> {
  const evidence = await gatherEvidence(connection, tools, { waitMs })
  const summary = evidence.trail?.summary
  const of = async (keyId: string): Promise<Callers['ofOld']> =>
    live ? (await findKeyCallers(connection, keyId, evidence)).callers : callersOf(keyId, summary, [])
  const hasTrail = (await trailReadingOf(connection, tools)) !== undefined
  const ofEarlier = (summary?.principals ?? [])
    .flatMap(({ keys }) => (keys.some(({ id }) => id === oldKeyId) ? keys : []))
    .filter(({ id }) => id !== oldKeyId && id !== newKeyId)
    .flatMap(({ id }) => callersOf(id, summary, []))
  return {
    ofOld: await of(oldKeyId),
    ofNew: await of(newKeyId),
    ofEarlier,
    trailFault: hasTrail ? faultOf(evidence) : undefined,
  }
}

/** The journal's changes to keys since a time, newest first. */
export async function keyChangesSince({ store, connection }: ReadContext, since: Timestamp): Promise<JournalEntry[]> {
  const entries: JournalEntry[] = []
  for await (const entry of store.journal.newestFirst(await journalAccount(connection))) {
    // Processes that share the journal do not write in the exact order of their clocks.
    if (Date.parse(entry.at) < Date.parse(since) - 3_600_000) break
    if (entry.kind.startsWith('key.') && entry.at >= since) entries.push(entry)
  }
  return entries
}

/** Of such changes, the earliest call to create a key for this user. */
export const firstCreation = (changes: readonly JournalEntry[], user: string): JournalEntry | undefined =>
  changes.findLast(({ kind, target }) => kind === 'key.create' && target.name.toLowerCase() === user.toLowerCase())

/** Known once the call's outcome is in the journal. */
export const createdKeyId = (creation: JournalEntry | undefined): string | undefined =>
  (creation?.undo?.input as { keyId?: string } | undefined)?.keyId

/** Brings a record up to date with what people have done to the old key, here or elsewhere. */
export function withOldKeyStatus(
  record: RotationRecord,
  oldKey: Key,
  changes: readonly JournalEntry[],
  now: number,
): RotationRecord {
  const switches = changes.filter(
    ({ kind, part, at, status }) =>
      kind === 'key.set-status' && part === oldKey.id && at >= record.startedAt && status !== 'failed',
  )
  const [latest] = switches
  if (oldKey.status === 'Active') {
    // It is active now, so a deactivation that was made has been taken back.
    const wasReactivated =
      record.wasReactivated || record.inactiveSince !== undefined || switches.some(({ status }) => status === 'done')
    return { ...record, inactiveSince: undefined, wasReactivated }
  }
  const isDeactivation = (latest?.before as Key | undefined)?.status === 'Active' && !record.wasReactivated
  const known = [record.inactiveSince, isDeactivation ? latest!.at : undefined].filter((at) => at !== undefined)
  return {
    ...record,
    inactiveSince: known.sort().at(-1) ?? new Date(now).toISOString(),
    wasReactivated: record.wasReactivated,
  }
}
