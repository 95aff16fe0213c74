import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { attempt } from '@/lib/aws/connection/errors'
import { makeChange } from '@/lib/changes'
import type { ChangeContext, Done } from '@/lib/changes/engine/context'
import { parseInput } from '@/lib/changes/engine/inputs'
import { runChange } from '@/lib/changes/engine/run'
import { goOn } from '@/lib/changes/engine/sets'
import { undoEntry } from '@/lib/changes/engine/undo'
import type { NewAccessKey } from '@/lib/model/entities'
import { ProblemError, refuse, type Problem, type RequestSubject } from '@/lib/model/problem'
import {
  isOpen,
  MOST_REASON,
  type ApprovalRequest,
  type RequestDetail,
  type Review,
  type Supplied,
} from '@/lib/model/requests'
import { ROTATION, rotationInput, startRotation } from '@/lib/rotation/by-hand'
import type { Desk, Person, Reader } from './desk'
import { stillHolds } from './digest'
import { beyondRights, isRequester, requireRequester, requireSecondPerson, requireStillMayAsk } from './people'
import { forgetOld, listStored, readStored, save, withEvent, withRequest, type Stored } from './records'
import { reviewOf } from './review'
import { resolve, subjectInput, withSupplied } from './subject'

const MOST_OPEN = 50
const MOST_BYTES = 1024 * 1024

const NO_REASON = 'Give a reason.'
const words = z.string(NO_REASON).trim().max(MOST_REASON, `Use at most ${MOST_REASON} characters.`)
export const requestIdInput = z.object({ id: z.uuid('This is not the id of a request.') })
const askInput = z.object({ subject: subjectInput, reason: words.min(1, NO_REASON) })
const approveInput = requestIdInput.extend({ digest: z.string().max(128) })
const declineInput = requestIdInput.extend({ note: words.optional() })

async function publish(desk: Desk, stored: Omit<Stored, 'version' | 'slug'>): Promise<ApprovalRequest> {
  await save(desk, stored)
  desk.announce(stored.request)
  return stored.request
}

export async function ask(
  desk: Desk,
  input: { subject: RequestSubject; reason: string },
): Promise<Done<ApprovalRequest>> {
  const { subject, reason } = parseInput(askInput, input)
  const resolved = await resolve(desk, subject)
  const { steps, caveat, ...heading } = resolved
  if (JSON.stringify(heading).length > MOST_BYTES) refuse('invalid', 'A request holds at most 1 MB.', 'Ask in parts.')
  const ofRights = await beyondRights(desk, resolved)
  // What would be refused anyway is not worth anyone's look.
  if (steps.length === 1 && !heading.isCollected)
    await steps[0]!.change.plan(desk.connection, steps[0]!.input, { isUndo: 'undoOf' in subject })
  const earlier = await listRequestsFor(desk, desk.person)
  if (earlier.filter((one) => isOpen(one) && one.isOwn).length >= MOST_OPEN)
    refuse('conflict', `You have ${MOST_OPEN} open requests.`, 'Withdraw one, or wait for a decision.')
  await forgetOld(desk, earlier)

  const { why, digest } = await reviewOf(desk, resolved)
  const askedAt = new Date().toISOString()
  const request: ApprovalRequest = {
    ...heading,
    id: randomUUID(),
    status: 'pending',
    requester: desk.actor,
    reason,
    why: [...ofRights, ...why],
    askedAt,
    expiresAt: new Date(Date.now() + desk.rules.expireAfterHours * 3_600_000).toISOString(),
    events: [{ what: 'asked', at: askedAt, by: desk.actor }],
  }
  const output = await publish(desk, { request, digest, asker: desk.person })
  return { summary: `Asked for approval: ${request.summary}`, output }
}

/** For whoever decides on it. */
async function reviewAgain(reader: Reader, stored: Stored, options?: { isOnlyShown: boolean }): Promise<Review> {
  const resolved = await resolve(reader, stored.request.subject)
  await requireStillMayAsk(reader, stored, resolved)
  return reviewOf(reader, resolved, options)
}

const shownTo = (person: Person | undefined, stored: Stored): ApprovalRequest => ({
  ...stored.request,
  isOwn: person && isRequester(person, stored),
})

/** Newest first. */
export const listRequestsFor = async (reader: Reader, person?: Person): Promise<ApprovalRequest[]> =>
  (await listStored(reader)).map((one) => shownTo(person, one)).sort((a, b) => b.askedAt.localeCompare(a.askedAt))

export async function readRequest(reader: Reader, id: string, person?: Person): Promise<RequestDetail> {
  const stored = await readStored(reader, id)
  const request = shownTo(person, stored)
  if (!isOpen(request)) return request
  const review = await attempt(reviewAgain(reader, stored, { isOnlyShown: true }))
  if (!review.ok) return { ...request, obstacle: review.problem }
  return { ...request, review: review.value, hasChanged: !stillHolds(stored.digest, review.value.digest) }
}

const STANDINGS: Record<ApprovalRequest['status'], string> = {
  pending: 'has not been approved',
  approved: 'has been approved already',
  running: 'is being made',
  done: 'has been made already',
  failed: 'has failed',
  declined: 'has been declined',
  withdrawn: 'has been withdrawn',
  expired: 'has expired',
}

function requireStatus({ status }: ApprovalRequest, ...wanted: ApprovalRequest['status'][]): void {
  if (!wanted.includes(status)) refuse('changed', `This request ${STANDINGS[status]}.`, 'Nothing was changed.')
}

function make(
  desk: Desk,
  { id, requester, reason, decidedBy }: ApprovalRequest,
  subject: RequestSubject,
): Promise<Done<unknown>> {
  const context: ChangeContext = {
    ...desk,
    actor: requester,
    approval: { requestId: id, by: decidedBy!, reason },
    // An administrator has approved exactly this, so it runs with an administrator's rights.
    permit: async () => {},
    gate: undefined,
  }
  if ('undoOf' in subject) return undoEntry(context, { id: subject.undoOf })
  if ('restOf' in subject) return goOn(context, { id: subject.restOf })
  const { kind, input } = subject.change
  if (kind === ROTATION) return startRotation(context, parseInput(rotationInput, input))
  const own = desk.ownChanges.find((change) => change.kind === kind)
  return own ? runChange(context, own, input) : makeChange(context, subject.change)
}

/** Nothing was made, and another try may succeed. */
const PASSING: Problem['kind'][] = ['throttled', 'unreachable', 'credentials', 'mfa', 'store-away']

/** It is marked as running first, so that after a crash the journal is asked, and the change is never made twice. */
async function run(desk: Desk, was: Stored, next: Stored, subject: RequestSubject): Promise<Done<unknown>> {
  await save(desk, { ...next, startedAt: new Date().toISOString() })
  const result = await attempt(make(desk, next.request, subject))
  // The output may be a secret that is never given again, so no failure from here on may keep it from the caller.
  if (result.ok) {
    const request: ApprovalRequest = { ...next.request, status: 'done', setId: result.value.setId }
    const isRotation = 'change' in subject && subject.change.kind === ROTATION
    const newKeyId = isRotation ? (result.value.output as NewAccessKey).id : undefined
    await attempt(save(desk, { ...next, request, newKeyId }))
    desk.announce(request)
    return result.value
  }
  const { problem } = result
  // Such as a password that the account's policy refuses.
  const canBeMended =
    was.request.supply !== undefined && (problem.kind === 'invalid' || problem.code === 'PasswordPolicyViolation')
  if (PASSING.includes(problem.kind) || canBeMended) await attempt(save(desk, was))
  else await attempt(publish(desk, withEvent(next, { what: 'failed' }, { status: 'failed', problem })))
  throw new ProblemError(problem)
}

const DIFFERS = 'The account has changed, and the preview is no longer the same.'

/** `digest` is that of the review that the approver saw. */
export function approve(desk: Desk, input: { id: string; digest: string }): Promise<Done<void>> {
  const { id, digest } = parseInput(approveInput, input)
  return withRequest(desk, id, async (stored) => {
    const { request } = stored
    requireSecondPerson(desk, stored)
    requireStatus(request, 'pending')
    if (!stillHolds(digest, (await reviewAgain(desk, stored)).digest))
      refuse('changed', DIFFERS, 'Nothing was changed. Look at the new preview, then decide again.')
    const [by, status] = [desk.actor, request.isCollected ? 'approved' : 'running'] as const
    const next = withEvent({ ...stored, digest }, { what: 'approved', by }, { status, decidedBy: by })
    if (!request.isCollected) return { ...(await run(desk, stored, next, request.subject)), output: undefined }
    await publish(desk, next)
    return { summary: `Approved the request, for ${request.requester} to collect`, output: undefined }
  })
}

/** Makes an approved change that has a secret. The output is the change's own. */
export function collect(desk: Desk, input: { id: string; supplied?: Supplied }): Promise<Done<unknown>> {
  return withRequest(desk, parseInput(requestIdInput, input).id, async (stored) => {
    const { request } = stored
    requireRequester(desk, stored)
    requireStatus(request, 'approved')
    if (!('change' in request.subject)) refuse('failed', 'This request has nothing to collect.')
    const change = withSupplied(request.subject.change, request.supply, input.supplied ?? undefined)
    const resolved = await resolve(desk, request.subject)
    // The requester may have lost the right to ask since.
    await beyondRights(desk, resolved)
    if (!stillHolds(stored.digest, (await reviewOf(desk, resolved)).digest)) {
      const reopened = { status: 'pending', decidedBy: undefined } as const
      await publish(desk, withEvent(stored, { what: 'reopened', note: DIFFERS }, reopened))
      refuse('changed', DIFFERS, 'Nothing was changed. The request is pending, and must be approved again.')
    }
    return run(desk, stored, withEvent(stored, { what: 'collected', by: desk.actor }, { status: 'running' }), {
      change,
    })
  })
}

/** An approval that has not been collected can be declined too. */
export function decline(desk: Desk, input: { id: string; note?: string }): Promise<Done<void>> {
  const { id, note } = parseInput(declineInput, input)
  return withRequest(desk, id, async (stored) => {
    requireSecondPerson(desk, stored)
    requireStatus(stored.request, 'pending', 'approved')
    const event = { what: 'declined', by: desk.actor, note: note || undefined } as const
    await publish(desk, withEvent(stored, event, { status: 'declined', decidedBy: desk.actor }))
    return { summary: 'Declined the request', output: undefined }
  })
}

export function withdraw(desk: Desk, input: { id: string }): Promise<Done<void>> {
  return withRequest(desk, parseInput(requestIdInput, input).id, async (stored) => {
    requireRequester(desk, stored)
    requireStatus(stored.request, 'pending', 'approved')
    await publish(desk, withEvent(stored, { what: 'withdrawn', by: desk.actor }, { status: 'withdrawn' }))
    return { summary: 'Withdrew the request', output: undefined }
  })
}
