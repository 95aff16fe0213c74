import { journalAccount, type ReadContext } from '@/lib/changes/engine/context'
import type { JournalEntry } from '@/lib/model/journal'
import { refuse, type Problem } from '@/lib/model/problem'
import { isOpen, type ApprovalRequest, type RequestEvent } from '@/lib/model/requests'
import { daysSince } from '@/lib/model/time'
import type { Records } from '@/lib/store/store'
import type { Person } from './desk'

const VERSION = 1
const KEPT_DAYS = 90

export interface Stored {
  version: number
  /** The account's name in the team's settings. Two names for one AWS account can have different administrators. */
  slug: string
  request: ApprovalRequest
  /** The requester, as they were signed in when they asked. */
  asker?: Person
  /** Of the preview when it was asked for, and then of the one that was approved. */
  digest: string
  /** When it last began to run. */
  startedAt?: string
  /** The key that a collected rotation made. */
  newKeyId?: string
}

const recordsOf = async ({ store, connection }: ReadContext): Promise<Records<Stored>> =>
  store.records(await journalAccount(connection), 'requests')

const lockOf = (id: string): string => `request ${id}`

export function withEvent(
  stored: Stored,
  event: Omit<RequestEvent, 'at'>,
  changed: Partial<ApprovalRequest> & Pick<ApprovalRequest, 'status'>,
): Stored {
  const events = [...stored.request.events, { ...event, at: new Date().toISOString() }]
  return { ...stored, request: { ...stored.request, ...changed, events } }
}

export async function save(context: ReadContext, stored: Omit<Stored, 'version' | 'slug'>): Promise<void> {
  const { slug } = context.connection.settings
  await (await recordsOf(context)).put(stored.request.id, { ...stored, version: VERSION, slug })
}

const CUT_OFF: Problem = {
  kind: 'unclear',
  message: 'The console stopped while it made this change, which may or may not have been made.',
  advice: 'Look at the current state before you ask again.',
}

/** What became of a request whose process died. No call is made without an entry in the journal. */
async function settled(context: ReadContext, stored: Stored): Promise<Stored> {
  const { request, startedAt = request.askedAt } = stored
  let found: JournalEntry | undefined
  for await (const entry of context.store.journal.newestFirst(await journalAccount(context.connection))) {
    // Processes that share the journal do not write in the exact order of their clocks.
    if (Date.parse(entry.at) < Date.parse(startedAt) - 3_600_000) break
    if (entry.approval?.requestId === request.id && entry.at >= startedAt) found ??= entry
  }
  if (!found) {
    const note = 'The console stopped before it made the change.'
    const back = request.isCollected
      ? ({ status: 'approved' } as const)
      : ({ status: 'pending', decidedBy: undefined } as const)
    return withEvent(stored, { what: 'reopened', note }, back)
  }
  const setId = found.steps ? found.id : found.step?.setId
  if (setId || found.status === 'done') return { ...stored, request: { ...request, status: 'done', setId } }
  return withEvent(stored, { what: 'failed' }, { status: 'failed', problem: found.problem ?? CUT_OFF })
}

const withExpiry = (stored: Stored): Stored =>
  isOpen(stored.request) && Date.parse(stored.request.expiresAt) <= Date.now()
    ? { ...stored, request: { ...stored.request, status: 'expired' } }
    : stored

async function get(context: ReadContext, id: string): Promise<Stored> {
  const stored = await (await recordsOf(context)).get(id)
  if (stored?.version && stored.version !== VERSION) refuse('failed', 'This request was stored by a later release.')
  if (stored?.slug !== context.connection.settings.slug) refuse('missing', 'This account has no such request.')
  return stored
}

/** Everything that moves a request takes its turn here, in whichever process. */
export function withRequest<Value>(
  context: ReadContext,
  id: string,
  work: (stored: Stored) => Promise<Value>,
): Promise<Value> {
  return context.store.locks.hold(lockOf(id), async () => {
    let stored = await get(context, id)
    if (stored.request.status === 'running') await save(context, (stored = await settled(context, stored)))
    return work(withExpiry(stored))
  })
}

async function asItIs(context: ReadContext, stored: Stored): Promise<Stored> {
  const { id, status } = stored.request
  const isAbandoned = status === 'running' && !(await context.store.locks.isHeld(lockOf(id)))
  return isAbandoned ? withRequest(context, id, async (current) => current) : withExpiry(stored)
}

export const readStored = async (context: ReadContext, id: string): Promise<Stored> =>
  asItIs(context, await get(context, id))

export async function listStored(context: ReadContext): Promise<Stored[]> {
  const listed: Stored[] = []
  for (const stored of (await (await recordsOf(context)).all()).values())
    if (stored.version === VERSION && stored.slug === context.connection.settings.slug)
      listed.push(await asItIs(context, stored))
  return listed
}

/** The journal goes on naming both people. */
export async function forgetOld(context: ReadContext, requests: ApprovalRequest[]): Promise<void> {
  const records = await recordsOf(context)
  for (const { id, expiresAt } of requests) if (daysSince(expiresAt, Date.now()) > KEPT_DAYS) await records.delete(id)
}
