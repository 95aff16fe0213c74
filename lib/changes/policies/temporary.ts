// Grants with an end time. Each is a set of the ordinary changes to inline and managed policies, which bring their own
// checks, effects and inverses. lib/model/temporary.ts says how a copy is known, and temporary-document.ts writes one.
import { z } from 'zod'
import { getInventoryPolicy, GROUP_DETAILS } from '@/lib/account/inventory-sources'
import { listTemporaryGrants } from '@/lib/account/temporary-grants'
import type { Connection } from '@/lib/aws/connection/connection'
import { unlessDenied } from '@/lib/aws/connection/errors'
import { getAccountSummary } from '@/lib/aws/iam/account'
import { listAttachedPolicies } from '@/lib/aws/iam/attachments'
import { getHolder } from '@/lib/aws/iam/holders'
import { listInlinePolicies } from '@/lib/aws/iam/inline-policies'
import { getPolicy, listPolicies } from '@/lib/aws/iam/policies'
import { listVersions } from '@/lib/aws/iam/policy-versions'
import { nameOf } from '@/lib/model/arn'
import type { Holder, Timestamp } from '@/lib/model/entities'
import type { InlinePolicy } from '@/lib/model/inventory'
import type { ChangeRequest } from '@/lib/model/journal'
import { INLINE_POLICY_SIZE, MANAGED_POLICY_SIZE, POLICY_VERSIONS } from '@/lib/model/limits'
import { newestFirst } from '@/lib/model/policies'
import { refuse } from '@/lib/model/problem'
import {
  COPY_PATH,
  copyName,
  describeSource,
  endOf,
  hasEnded,
  inUtc,
  toWholeSecond,
  type GrantCopy,
  type GrantSource,
} from '@/lib/model/temporary'
import { count } from '@/lib/model/words'
import { checkPolicy, policySize } from '@/lib/policy'
import { defineSet, request } from '../engine/change'
import { holderInput, nameInput, policyArnInput } from '../engine/inputs'
import { refuseAsChanged } from '../engine/unchanged'
import { sameName, whom } from '../entities/names'
import { ATTACHMENT_QUOTAS } from './attachment-room'
import { attachPolicy, detachPolicy } from './attachments'
import { deletePolicy } from './deletion'
import { requireValidDocument } from './documents'
import { deleteInlinePolicy, putInlinePolicy } from './inline-policies'
import { createPolicy } from './policies'
import { requireRoomToCreate } from './split'
import { deniesFirst, inParts, joined, withEnd, withEndMoved } from './temporary-document'
import { saveVersion } from './versions'

const timeInput = z.iso
  .datetime({ offset: true, error: 'An end is a date and time with its zone, such as 2031-01-02T17:30:00Z.' })
  .transform((text) => toWholeSecond(Date.parse(text)))
  .refine((time) => /^\d{4}-/.test(time), 'An end must lie before the year 10000.')

const fromInput = z.discriminatedUnion('type', [
  z.object({ type: z.literal('policy'), arn: policyArnInput }),
  z.object({ type: z.literal('group'), name: nameInput('group') }),
])
type From = z.output<typeof fromInput>

/** A grant as the person saw it. */
const seenGrant = z.object({
  holder: holderInput,
  source: z.object({ type: z.enum(['policy', 'group']), name: nameInput('policy') }),
  seenUntil: timeInput,
})
type SeenGrant = z.output<typeof seenGrant>

const sourceOf = (from: From): GrantSource => (from.type === 'group' ? from : { ...from, name: nameOf(from.arn) })

/** By AWS's clock, which is the one that ends the grant. It is known once a call has been answered. */
function requireFuture(connection: Connection, until: Timestamp): void {
  if (Date.parse(until) <= connection.clock.now())
    refuse('invalid', `The end, ${inUtc(until)}, has already passed.`, 'Nothing was changed. Choose a later time.')
}

async function readDocuments(connection: Connection, from: From): Promise<InlinePolicy[]> {
  if (from.type === 'policy') return [await getInventoryPolicy(connection, from.arn)]
  const group = await GROUP_DETAILS.one(connection, from.name)
  const attached = await Promise.all(group!.attachedArns.toSorted().map((arn) => getInventoryPolicy(connection, arn)))
  return [...attached, ...group!.inlinePolicies]
}

/** All the documents as one, with the end. None may be left out, since it might hold a Deny. */
async function copyOf(connection: Connection, from: From, until: Timestamp): Promise<string> {
  const [documents, { partition }] = await Promise.all([readDocuments(connection, from), connection.identity()])
  const now = toWholeSecond(connection.clock.now())
  const inForce = documents.filter((policy) => !hasEnded(policy, now))
  if (inForce.length === 0) refuse('invalid', `The ${from.type} ${sourceOf(from).name} has no permissions to copy.`)
  for (const { name, document } of inForce) {
    const findings = checkPolicy(document, { type: 'identity', inline: true, partition })
    const error = findings.find(({ severity }) => severity === 'error')
    if (error) refuse('invalid', `${name} cannot be copied. Line ${error.line}: ${error.message}`)
  }
  return withEnd(joined(inForce.map(({ document }) => document)), until)
}

const THROUGH_A_ROLE = 'give the access to a role and grant the right to assume that role until then'

/** The copy as the holder can take it, those parts first that deny. `room` is what is left for inline policies. */
function partsOf(copy: string, room: number, source: GrantSource): { document: string; isInline: boolean }[] {
  const fitted = policySize(copy) <= room ? { parts: [copy] } : inParts(copy, MANAGED_POLICY_SIZE)
  if ('obstacle' in fitted) {
    const message = `With an end time, ${describeSource(source)} cannot be made to fit. ${fitted.obstacle}`
    refuse('invalid', message, `Choose a smaller policy, or ${THROUGH_A_ROLE}.`)
  }
  const inline = new Set<string>()
  let left = room
  for (const document of fitted.parts.toSorted((a, b) => policySize(a) - policySize(b)))
    if ((left -= policySize(document)) >= 0) inline.add(document)
  return fitted.parts.map((document) => ({ document, isInline: inline.has(document) }))
}

/** An unknown quota is left to IAM. */
async function requireRoomFor(
  connection: Connection,
  holder: Holder,
  source: GrantSource,
  more: number,
): Promise<void> {
  const [summary, { length: attached }] = await Promise.all([
    unlessDenied(getAccountSummary(connection)),
    listAttachedPolicies(connection, holder),
  ])
  const quota = summary?.[ATTACHMENT_QUOTAS[holder.type]]
  if (quota === undefined || attached + more <= quota) return
  const policies = count(more, 'managed policy', 'managed policies')
  refuse(
    'conflict',
    `With an end time, a copy of ${describeSource(source)} takes ${policies} of up to ${MANAGED_POLICY_SIZE.toLocaleString('en')} characters. The ${whom(holder)} may have ${quota}, and has ${attached}.`,
    `${more <= quota ? 'Detach a policy' : 'Choose a smaller policy'}, ask AWS to raise the quota, or ${THROUGH_A_ROLE}.`,
  )
}

/** A copy that someone has detached by hand still has its name. */
async function freeNames(
  connection: Connection,
  source: GrantSource,
  holderId: string,
  wanted: number,
): Promise<string[]> {
  const taken = await listPolicies(connection, 'customer')
  const names: string[] = []
  for (let index = 0; names.length < wanted; index++) {
    const name = copyName(source, index, holderId)
    if (!taken.some((policy) => sameName(policy.name, name))) names.push(name)
  }
  return names
}

export const grantUntil = defineSet({
  kind: 'grant.until',
  input: z
    .object({ holder: holderInput, from: fromInput, until: timeInput })
    .refine(({ holder, from }) => from.type === 'policy' || holder.type === 'user', 'Only a user can be in a group.'),
  target: ({ holder }) => holder,
  sentence: ({ holder, from, until }) => `Gave ${whom(holder)} ${describeSource(sourceOf(from))} until ${inUtc(until)}`,
  async planSteps(connection, { holder, from, until }) {
    const source = sourceOf(from)
    const [{ id: holderId }, inline, grants, copy, { partition, accountId }] = await Promise.all([
      getHolder(connection, holder),
      listInlinePolicies(connection, holder),
      listTemporaryGrants(connection, holder),
      copyOf(connection, from, until),
      connection.identity(),
    ])
    requireFuture(connection, until)
    const earlier = grants.find((grant) => sameName(copyName(grant.source, 0), copyName(source, 0)))
    if (earlier) {
      const message = `The ${whom(holder)} already has a grant of ${describeSource(source)}, with the end ${inUtc(earlier.until)}.`
      refuse('conflict', message, `Extend or remove it under Temporary access, on the page of ${holder.name}.`)
    }

    const room = INLINE_POLICY_SIZE[holder.type] - policySize(inline.map(({ document }) => document).join(''))
    const parts = partsOf(copy, room, source)
    for (const { document, isInline } of parts)
      await requireValidDocument(connection, document, isInline ? 'inline' : 'managed')
    const managed = parts.filter(({ isInline }) => !isInline)
    const names = managed.length > 0 ? await freeNames(connection, source, holderId, managed.length) : []
    if (names.length > 0) {
      await requireRoomFor(connection, holder, source, names.length)
      await requireRoomToCreate(connection, names)
    }

    const description = `A copy of ${describeSource(source)} with an end time, for ${whom(holder)}.`
    const creations = managed.map(({ document }, at) =>
      request(createPolicy, { name: names[at]!, path: COPY_PATH, description, document }),
    )
    const givings = parts.map((part, index) => {
      const { document, isInline } = part
      if (isInline)
        return request(putInlinePolicy, { holder, holderId, name: copyName(source, index), document, base: null })
      const policyArn = `arn:${partition}:iam::${accountId}:policy${COPY_PATH}${names[managed.indexOf(part)]}`
      return request(attachPolicy, { holder, policyArn, expected: { holderId } })
    })
    // In this order, an undo has taken all the access away before it deletes a policy, which is what can be refused.
    return { steps: [...creations, ...givings] }
  },
})

interface Held {
  holder: Holder
  holderId: string
  /** Those that deny come first. */
  copies: GrantCopy[]
}

async function readAsSeen(connection: Connection, { holder, source, seenUntil }: SeenGrant): Promise<Held> {
  const [{ id }, grants] = await Promise.all([getHolder(connection, holder), listTemporaryGrants(connection, holder)])
  const grant = grants.find(
    (one) => one.until === seenUntil && one.source.type === source.type && one.source.name === source.name,
  )
  if (!grant) refuseAsChanged(`The grant of ${describeSource(source)} has been changed or removed in the meantime.`)
  return { holder, holderId: id, copies: deniesFirst(grant.copies) }
}

function moveEnd(connection: Connection, { holder, holderId, copies }: Held, to: Timestamp): Promise<ChangeRequest[]> {
  async function stepFor({ name, arn, document: base }: GrantCopy): Promise<ChangeRequest> {
    const document = withEndMoved(base, to)
    if (!arn) return request(putInlinePolicy, { holder, holderId, name, base, document })
    const [{ id, defaultVersionId: versionId }, versions] = await Promise.all([
      getPolicy(connection, arn),
      listVersions(connection, arn),
    ])
    const oldest = versions.toSorted(newestFirst).findLast(({ inForce }) => !inForce)
    const drop = versions.length >= POLICY_VERSIONS ? oldest?.id : undefined
    return request(saveVersion, { arn, id, versionId, document, drop })
  }
  return Promise.all(copies.map(stepFor))
}

const whoseGrant = ({ holder, source }: SeenGrant): string =>
  `the grant of ${describeSource(source)} to ${whom(holder)}`

export const extendGrant = defineSet({
  kind: 'grant.extend',
  input: seenGrant.extend({ until: timeInput }),
  target: ({ holder }) => holder,
  sentence: (input) => `Extended ${whoseGrant(input)} until ${inUtc(input.until)}`,
  async planSteps(connection, { until, ...seen }) {
    const held = await readAsSeen(connection, seen)
    requireFuture(connection, until)
    if (until <= seen.seenUntil) refuse('invalid', `Choose a time after its present end, ${inUtc(seen.seenUntil)}.`)
    return { steps: await moveEnd(connection, held, until) }
  },
})

/** AWS's time is known only to within a second or two. */
const CLOCK_DOUBT_MS = 2000

export const endGrant = defineSet({
  kind: 'grant.end',
  /** `at` is when the person asked. A clock that runs fast cannot put the end in the future. */
  input: seenGrant.extend({ at: timeInput }),
  target: ({ holder }) => holder,
  sentence: (input) => `Ended ${whoseGrant(input)}`,
  async planSteps(connection, { at, ...seen }) {
    const held = await readAsSeen(connection, seen)
    const now = Math.min(connection.now(), connection.clock.now() - CLOCK_DOUBT_MS)
    if (Date.parse(seen.seenUntil) <= now) refuse('conflict', `It has already ended, at ${inUtc(seen.seenUntil)}.`)
    const to = toWholeSecond(Math.min(Date.parse(at), now))
    const steps = await moveEnd(connection, { ...held, copies: held.copies.filter((copy) => endOf(copy)! > to) }, to)
    return { steps: steps.toReversed() }
  },
})

export const removeGrant = defineSet({
  kind: 'grant.remove',
  input: seenGrant,
  target: ({ holder }) => holder,
  sentence: (input) => `Removed ${whoseGrant(input)}`,
  async planSteps(connection, seen) {
    const { holder, holderId, copies } = await readAsSeen(connection, seen)
    async function stepFor({ name, arn, document }: GrantCopy): Promise<ChangeRequest> {
      if (!arn) return request(deleteInlinePolicy, { holder, holderId, name, base: document })
      const { id, defaultVersionId: versionId, attachmentCount, boundaryCount } = await getPolicy(connection, arn)
      // A copy that someone has given to others too stays for them.
      if (attachmentCount + boundaryCount > 1)
        return request(detachPolicy, { holder, policyArn: arn, expected: { holderId } })
      const uses = [{ holder, as: 'attachment' as const }]
      return request(deletePolicy, { arn, id, versionId, uses, removeBoundaries: false })
    }
    return { steps: await Promise.all(copies.toReversed().map(stepFor)) }
  },
})
