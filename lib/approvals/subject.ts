import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { certificatesIn, uploadCertificate } from '@/lib/changes/certificates/certificates'
import { defineChange, isSet, type Change, type ChangeSet } from '@/lib/changes/engine/change'
import { findEntry, stepsLeftOf, undoOf } from '@/lib/changes/engine/entries'
import { entryIdInput, parseInput, requestInput } from '@/lib/changes/engine/inputs'
import { BULK } from '@/lib/changes/engine/set-progress'
import { expand, resolveStep } from '@/lib/changes/engine/steps'
import { setPassword } from '@/lib/changes/users/passwords'
import type { ChangeRequest, PlannedStep, Target } from '@/lib/model/journal'
import { refuse, type RequestSubject } from '@/lib/model/problem'
import type { ApprovalRequest, Supplied } from '@/lib/model/requests'
import { ROTATION, rotationInput } from '@/lib/rotation/by-hand'
import type { Reader } from './desk'

export const subjectInput = z.union(
  [
    z.strictObject({ change: requestInput }),
    z.strictObject({ undoOf: entryIdInput.shape.id }),
    z.strictObject({ restOf: entryIdInput.shape.id }),
  ],
  'Ask for one change, one undo, or the rest of one set.',
)

const onlyDescribed = (): never => refuse('failed', 'This change is made when it is collected.')

/** An upload as a request keeps it. The fingerprints of the certificate and its chain stand for the files. */
const keptUpload = defineChange({
  kind: uploadCertificate.kind,
  input: uploadCertificate.input.pick({ name: true, path: true, withoutChain: true }).extend({
    fingerprints: z
      .array(z.string().regex(/^[\dA-F:]{95}$/))
      .min(1)
      .max(20),
    domains: z.array(z.string()),
    notAfter: z.iso.datetime(),
  }),
  target: ({ name }) => ({ type: 'certificate', name }),
  hasSecret: true,
  sentence: ({ name, fingerprints, domains, notAfter }) =>
    `Uploaded certificate ${name} for ${domains.join(', ') || 'no domain'}, valid until ${notAfter.slice(0, 10)}, with the SHA-256 fingerprint ${fingerprints[0]}`,
  plan: onlyDescribed,
})

const keptPassword = defineChange({
  kind: setPassword.kind,
  input: setPassword.input.omit({ password: true }).extend({ isTyped: z.boolean().optional() }),
  target: setPassword.target,
  hasSecret: true,
  sentence: (input) => setPassword.sentence(input) + (input.isTyped ? ', chosen by the requester' : ''),
  plan: onlyDescribed,
})

const keptRotation = defineChange({
  kind: ROTATION,
  input: rotationInput,
  target: ({ userName }) => ({ type: 'user', name: userName }),
  hasSecret: true,
  sentence: ({ userName, oldKeyId, seenDestinations: places }) =>
    `Created a key for ${userName} in place of ${oldKeyId}${places.length > 0 ? `, for ${places.join(', ')}` : ''}`,
  plan: onlyDescribed,
})

/** The reader, with a `find` that knows every kind as a request keeps it. */
function withKeptKinds<Context extends Reader>(reader: Context): Context {
  const kept = [keptUpload, keptPassword, keptRotation, ...reader.ownChanges] as Change[]
  return { ...reader, find: (kind) => kept.find((one) => one.kind === kind) ?? reader.find(kind) }
}

/** What stands for an upload's files: enough for an approver to judge, and to know the files again. */
function factsOf(upload: unknown): { fingerprints: string[]; domains: string[]; notAfter: string } {
  const all = certificatesIn(parseInput(uploadCertificate.input, upload))
  const { domains, notAfter } = all[0]!
  return { fingerprints: all.map(({ fingerprint }) => fingerprint), domains, notAfter }
}

const partsOf = (reader: Reader, bulk: ChangeRequest): ChangeRequest[] =>
  (parseInput(reader.find(BULK).input, bulk.input) as { changes: ChangeRequest[] }).changes

/** Parsing drops whatever a kind does not take, so nothing is stored that was only sent along. */
function parsed(reader: Reader, change: Change | ChangeSet, request: ChangeRequest, depth = 0): ChangeRequest {
  if (change.kind !== BULK) return { ...request, input: parseInput(change.input, request.input) }
  if (depth > 4) refuse('invalid', 'Sets can be nested 4 deep at most.')
  const changes = partsOf(reader, request).map((part) => parsed(reader, reader.find(part.kind), part, depth + 1))
  return { ...request, input: { changes } }
}

function withoutSecrets(reader: Reader, request: ChangeRequest): ChangeRequest {
  const { kind } = request
  const [only, second] = kind === BULK ? partsOf(reader, request) : []
  if (only && !second && only.kind !== BULK) return withoutSecrets(reader, only)
  const given = { ...(request.input as Record<string, unknown>) }
  if (kind === keptPassword.kind && given.password !== undefined) given.isTyped = true
  if (kind === keptUpload.kind && given.files !== undefined) Object.assign(given, factsOf(given))
  return parsed(reader, withKeptKinds(reader).find(kind), { kind, input: given })
}

export type Step = PlannedStep & { change: Change; target: Target }

/** What is asked for, worked out against the account and the journal as they are now. */
export interface Resolved extends Pick<ApprovalRequest, 'subject' | 'summary' | 'target' | 'isCollected' | 'supply'> {
  steps: Step[]
  caveat?: string
}

async function headingOf(
  reader: Reader,
  given: RequestSubject,
): Promise<Pick<Resolved, 'subject' | 'summary' | 'target'> & { changes: ChangeRequest[] }> {
  if ('change' in given) {
    const request = withoutSecrets(reader, given.change)
    const change = withKeptKinds(reader).find(request.kind)
    const [summary, target] = [change.sentence(request.input), change.target(request.input)]
    return { subject: { change: request }, summary, target, changes: [request] }
  }
  const found = await findEntry(reader, 'undoOf' in given ? given.undoOf : given.restOf)
  const { summary, target } = found.entry
  return 'undoOf' in given
    ? { subject: given, summary: `Took back “${summary}”`, target, changes: [undoOf(found)] }
    : { subject: given, summary: `Finished “${summary}”`, target, changes: stepsLeftOf(found) }
}

export async function resolve(reader: Reader, given: RequestSubject): Promise<Resolved> {
  const { changes, ...heading } = await headingOf(reader, given)
  const context = withKeptKinds(reader)
  const expanded = await expand(context, { steps: changes.map(({ kind, input }) => ({ kind, input })) })
  const steps = expanded.steps.map((step, at) => {
    const { change, input } = resolveStep(context, step)
    // The rest of a set does not always wait for its earlier steps.
    const blocks = 'restOf' in given ? (changes[at] as PlannedStep).blocks : step.blocks
    return { ...step, blocks, change, input, target: change.target(input) }
  })
  const secret = steps.find(({ change }) => change.hasSecret)
  if (secret && isSet(context.find(changes[0]!.kind)))
    refuse('invalid', `${secret.kind} handles a secret, so it cannot be part of a set.`)
  const isTyped = (secret?.input as { isTyped?: boolean } | undefined)?.isTyped
  const supply = secret?.kind === keptUpload.kind ? 'certificate' : isTyped ? 'password' : undefined
  return { ...heading, steps, caveat: expanded.caveat, isCollected: Boolean(secret), supply }
}

/** The approved change with its secret put back. Nothing else of what is supplied counts. */
export function withSupplied(
  { kind, input }: ChangeRequest,
  supply: ApprovalRequest['supply'],
  { password, files, passphrase }: Supplied = {},
): ChangeRequest {
  if (supply === 'password') {
    if (!password) refuse('invalid', 'Type the password again. It was not kept with the request.')
    const whole = { ...(input as object), password }
    return { kind, input: parseInput(setPassword.input, whole) }
  }
  if (supply !== 'certificate') return { kind, input }
  if (!files) refuse('invalid', 'Choose the certificate’s files again. They were not kept with the request.')
  const { fingerprints, domains, notAfter, ...rest } = parseInput(keptUpload.input, input)
  const whole = { ...rest, files, passphrase }
  // The requester's browser sent these facts, so the files must bear out all that the approver read.
  if (!isDeepStrictEqual(factsOf(whole), { fingerprints, domains, notAfter }))
    refuse('invalid', 'These files hold another certificate or chain than the one that was approved.')
  return { kind, input: whole }
}
