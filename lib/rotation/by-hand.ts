// A rotation from the page. It keeps the same record as an unattended one, so either can take over from the other.
import { z } from 'zod'
import { listKeys } from '@/lib/aws/iam/access-keys'
import { pastGate, type ChangeContext, type Done } from '@/lib/changes/engine/context'
import { keyIdInput, nameInput, parseInput } from '@/lib/changes/engine/inputs'
import { refuseAsChanged } from '@/lib/changes/engine/unchanged'
import type { Holding } from '@/lib/model/destinations'
import type { NewAccessKey } from '@/lib/model/entities'
import { refuse } from '@/lib/model/problem'
import { count } from '@/lib/model/words'
import { beginRotation } from './begin'
import { requireReady } from './destinations'
import { createdKeyId, firstCreation, keyChangesSince } from './facts'
import { Handover, requireWorking } from './handover'
import { rotationRecords, withRotationLocked, type RotationRecord } from './records'
import { savedDestinationsOf } from './saved-destinations'
import { seal, unseal } from './sealed'

const ofUser = z.object({ userName: nameInput('user') })
export const ROTATION = 'key.rotate'
export const rotationInput = ofUser.extend({ oldKeyId: keyIdInput, seenDestinations: z.array(z.string()).max(100) })
const putBackInput = ofUser.extend({ keyId: keyIdInput, formerValues: z.string().max(100_000).optional() })
const deliverInput = putBackInput.extend({ secret: z.string().max(256).optional() })

export interface HandoverReport {
  holdings: Holding[]
  /** What the destinations held before, sealed so that only this process can read it. Send it with the next try. */
  formerValues: string
}

const permitKeysOf = (context: ChangeContext, name: string): Promise<void> =>
  context.permit(ROTATION, { type: 'user', name })

/** Checks the user's destinations, and only then makes the new key. */
export async function startRotation(
  context: ChangeContext,
  input: z.input<typeof rotationInput>,
): Promise<Done<NewAccessKey>> {
  const { userName, oldKeyId, seenDestinations } = parseInput(rotationInput, input)
  const cleared = await pastGate(context, { change: { kind: ROTATION, input } })
  await permitKeysOf(context, userName)
  return withRotationLocked(context, userName, async () => {
    const destinations = await savedDestinationsOf(context, userName)
    if (destinations.join('\n') !== seenDestinations.join('\n'))
      refuseAsChanged(`The destinations of ${userName} have been changed in the meantime.`)
    await requireReady(context.connection, destinations, oldKeyId)
    return (await beginRotation(cleared, userName, { oldKeyId, wasShown: true })).done
  })
}

/** The record lacks the key's id if the store went away just after the key was made. The journal gains it later. */
async function isNewKeyOf(
  context: ChangeContext,
  record: RotationRecord,
  user: string,
  keyId: string,
): Promise<boolean> {
  if (record.newKeyId) return record.newKeyId === keyId
  return createdKeyId(firstCreation(await keyChangesSince(context, record.startedAt), user)) === keyId
}

/** The destinations come from the store alone. A request cannot name one, so a key operator cannot send a key elsewhere. */
async function withHandover(
  context: ChangeContext,
  { userName, keyId, formerValues }: z.output<typeof putBackInput>,
  work: (handover: Handover, oldKeyId: string) => Promise<unknown>,
): Promise<HandoverReport> {
  await permitKeysOf(context, userName)
  return withRotationLocked(context, userName, async () => {
    const record = await (await rotationRecords(context)).get(userName.toLowerCase())
    if (!record || !(await isNewKeyOf(context, record, userName, keyId)))
      refuseAsChanged(`Key ${keyId} is not the new key of a rotation of ${userName}.`)
    const destinations = await savedDestinationsOf(context, userName)
    const handover = new Handover(
      context,
      userName,
      { ...record, newKeyId: keyId },
      destinations,
      unseal(formerValues, keyId),
    )
    await work(handover, record.oldKeyId)
    return { holdings: handover.report, formerValues: seal(handover.formerValues, keyId) }
  })
}

/** Without `secret`, as after a reload, it is taken from a destination that already has it. */
export async function deliverKey(
  context: ChangeContext,
  input: z.input<typeof deliverInput>,
): Promise<Done<HandoverReport>> {
  const { secret, ...subject } = parseInput(deliverInput, input)
  const output = await withHandover(context, subject, async (handover) => {
    if (secret) await requireWorking(context, subject.userName, subject.keyId, secret)
    await handover.deliver(secret)
  })
  const delivered = output.holdings.filter(({ holds }) => holds === 'new').length
  const summary = `Delivered key ${subject.keyId} to ${delivered} of ${count(output.holdings.length, 'destination')}`
  return { summary, output }
}

export async function putKeyBack(
  context: ChangeContext,
  input: z.input<typeof putBackInput>,
): Promise<Done<HandoverReport>> {
  const subject = parseInput(putBackInput, input)
  const output = await withHandover(context, subject, async (handover, oldKeyId) => {
    const keys = await listKeys(context.connection, subject.userName)
    if (!keys.some(({ id, status }) => id === oldKeyId && status === 'Active'))
      refuse('conflict', `The old key, ${oldKeyId}, is not active.`, 'Reactivate it before you put it back.')
    await handover.putBack()
  })
  const back = output.holdings.filter(({ holds }) => holds === 'old').length
  return { summary: `The old key is in ${back} of ${count(output.holdings.length, 'destination')}`, output }
}
