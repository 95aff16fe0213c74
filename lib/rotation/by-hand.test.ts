import { afterEach, expect, it, vi } from 'vitest'
import type { Connection } from '@/lib/aws/connection/connection'
import { refuse } from '@/lib/model/problem'
import { isKeyChange } from '@/lib/model/rights'
import { deliverKey, putKeyBack, startRotation } from './by-hand'
import { openDestination } from './destinations'
import { rotationRecords } from './records'
import { savedDestinationsOf, setDestinations } from './saved-destinations'
import { EVERYWHERE, GITHUB, SECRET, stageForEachTest } from './testing/stage'

const { sandbox, context, controls, github, old, held, keys, jobRuns, rotate, problemOf, undo } = stageForEachTest()
const userName = 'job'
afterEach(() => void vi.useRealTimers())

async function begin(to: string[]) {
  await setDestinations(context, { userName, from: [], to })
  const { id, secret } = (await startRotation(context, { userName, oldKeyId: old.id, seenDestinations: to })).output
  return { fresh: { id, secret }, delivery: { userName, keyId: id, secret } }
}

it('says which destination holds which key, and tries again without the secret', async () => {
  const { fresh, delivery } = await begin(EVERYWHERE)
  github.fault('PUT', 'deny', { times: 1 })
  const { holdings, formerValues } = (await deliverKey(context, delivery)).output
  expect(holdings.map(({ holds }) => holds)).toEqual(['new', 'new', 'new', 'old'])
  expect(Buffer.from(formerValues, 'base64').toString('latin1')).not.toContain(old.secret)
  await deliverKey(context, { userName, keyId: fresh.id })
  expect(Object.values(await held())).toEqual([fresh, fresh, fresh, fresh])
})

it('puts every destination back, GitHub too', async () => {
  const { fresh, delivery } = await begin(EVERYWHERE)
  const { formerValues } = (await deliverKey(context, delivery)).output
  await putKeyBack(context, { userName, keyId: fresh.id, formerValues })
  expect(Object.values(await held())).toEqual([old, old, old, old])
})

it('does not undo the creation of a key that has been delivered', async () => {
  const { fresh, delivery } = await begin([SECRET])
  await deliverKey(context, delivery)
  expect((await problemOf(undo(-2)))?.message).toContain(`Delivered key ${fresh.id}`)
  expect((await keys())[fresh.id]).toBe('Active')
})

it('delivers no key but the rotation’s own', async () => {
  const { delivery } = await begin([SECRET])
  const { accessKeyId: keyId, secretAccessKey: secret } = sandbox
  expect(await problemOf(deliverKey(context, { userName, keyId, secret }))).toMatchObject({ kind: 'changed' })
  expect(await problemOf(deliverKey(context, { ...delivery, secret }))).toBeDefined()
  expect((await held())[SECRET]).toEqual(old)
})

it('delivers a key whose id the store was away to record, and still no other', async () => {
  const { fresh, delivery } = await begin([SECRET])
  const records = await rotationRecords(context)
  await records.put(userName, { ...(await records.get(userName))!, newKeyId: undefined })
  const another = deliverKey(context, { userName, keyId: old.id, secret: old.secret })
  expect(await problemOf(another)).toMatchObject({ kind: 'changed' })
  await deliverKey(context, delivery)
  expect([(await held())[SECRET], (await records.get(userName))!.newKeyId]).toEqual([fresh, fresh.id])
})

it('makes no key if the destinations are not those that were seen, or one fails its check', async () => {
  await setDestinations(context, { userName, from: [], to: [SECRET] })
  const start = (seenDestinations: string[]) => startRotation(context, { userName, oldKeyId: old.id, seenDestinations })
  expect(await problemOf(start([GITHUB]))).toMatchObject({ kind: 'changed' })
  await controls().fault('PutSecretValue', 'deny')
  expect(await problemOf(start([SECRET]))).toMatchObject({ advice: 'No key was made.' })
  expect(await keys()).toEqual({ [old.id]: 'Active' })
})

it('lets a key operator use the destinations, but not set them', async () => {
  await setDestinations(context, { userName, from: [], to: [SECRET] })
  context.permit = async (kind) => void (isKeyChange(kind) || refuse('forbidden', 'Only keys.'))
  const setting = setDestinations(context, { userName, from: [SECRET], to: [GITHUB] })
  expect(await problemOf(setting)).toMatchObject({ kind: 'forbidden' })
  const { id, secret } = (await startRotation(context, { userName, oldKeyId: old.id, seenDestinations: [SECRET] }))
    .output
  await deliverKey(context, { userName, keyId: id, secret })
  expect((await held())[SECRET]).toEqual({ id, secret })
})

it('has no profiles for a team’s console', () => {
  const ofTeam = { settings: { credentials: { kind: 'role' } } } as Connection
  expect(() => openDestination(ofTeam, 'profile:job')).toThrow('A team’s console does not write')
})

it('does not hand a deleted user’s destinations to a new user of that name', async () => {
  await sandbox.iam.createUser({ UserName: 'again' })
  await setDestinations(context, { userName: 'again', from: [], to: [SECRET] })
  expect(await savedDestinationsOf(context, 'AGAIN')).toEqual([SECRET])
  await sandbox.iam.deleteUser({ UserName: 'again' })
  await sandbox.iam.createUser({ UserName: 'again' })
  expect(await savedDestinationsOf(context, 'again')).toEqual([])
})

it('lets a plan finish what a person began, and never discards a key that a person saw', async () => {
  const { fresh, delivery } = await begin([SECRET])
  expect(await rotate()).toMatchObject({ did: 'nothing', problem: null })
  await deliverKey(context, delivery)
  await jobRuns()
  expect([(await rotate()).did, (await rotate()).did]).toEqual(['deactivated', 'deleted'])
  expect(await keys()).toEqual({ [fresh.id]: 'Active' })
})
