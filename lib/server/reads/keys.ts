import pMap from 'p-map'
import { keyIdInput, nameInput } from '@/lib/changes/inputs'
import { journalAccount } from '@/lib/changes/run'
import { findKeyOwner, listKeyDetails, listKeys } from '@/lib/iam/access-keys'
import type { Connection } from '@/lib/iam/connection'
import { attempt, unlessMissing } from '@/lib/iam/errors'
import { listUsers } from '@/lib/iam/users'
import type { AccessKey } from '@/lib/model/entities'
import { ProblemError, type Problem } from '@/lib/model/problem'
import { getJournal } from '../journal'
import { defineRead, FAN_OUT } from './define'

// Room for a slow call, and for this machine's clock to differ from AWS's.
const SAME_MOMENT_MS = 120_000

async function acrossUsers<Key>(
  connection: Connection,
  list: (connection: Connection, userName: string) => Promise<Key[]>,
): Promise<{ keys: Key[]; unread: { userName: string; problem: Problem }[] }> {
  const perUser = await pMap(
    await listUsers(connection),
    async ({ name }) => ({ name, read: await attempt(unlessMissing(list(connection, name))) }),
    FAN_OUT,
  )
  return {
    keys: perUser.flatMap(({ read }) => (read.ok ? (read.value ?? []) : [])),
    unread: perUser.flatMap(({ name, read }) => (read.ok ? [] : [{ userName: name, problem: read.problem }])),
  }
}

/** IAM denies the look-up of an unknown key just as it denies an operator, so a denial is settled by searching. */
async function ownerOf(connection: Connection, keyId: string): Promise<string | null> {
  const direct = await attempt(findKeyOwner(connection, keyId))
  if (direct.ok) return direct.value
  if (direct.problem.kind !== 'denied' && direct.problem.kind !== 'missing') throw new ProblemError(direct.problem)
  const { keys, unread } = await acrossUsers(connection, listKeys)
  const owner = keys.find(({ id }) => id === keyId)?.userName
  if (!owner && unread[0]) throw new ProblemError(unread[0].problem)
  return owner ?? null
}

/** The newest key, if the journal shows that it came from a call whose reply never arrived. */
async function keyWithLostSecret(connection: Connection, keys: AccessKey[]): Promise<string | undefined> {
  const { entries } = await getJournal().read(await journalAccount(connection))
  const creations = entries.filter(
    ({ kind, target, status }) => kind === 'key.create' && target.name === keys[0]?.userName && status !== 'failed',
  )
  const last = creations.at(-1)
  if (last?.status !== 'unknown') return undefined
  const earlier = (last.before as { keys: AccessKey[] }).keys.map(({ id }) => id)
  return keys.find(
    ({ id, createdAt }) =>
      !earlier.includes(id) && Math.abs(Date.parse(createdAt) - Date.parse(last.at)) < SAME_MOMENT_MS,
  )?.id
}

const name = nameInput('user')

export const keyReads = {
  keys: defineRead({}, (connection) => acrossUsers(connection, listKeyDetails)),
  'user-keys': defineRead({ name }, (connection, input) => listKeyDetails(connection, input.name)),
  rotation: defineRead({ name }, async (connection, input) => {
    const keys = await listKeyDetails(connection, input.name)
    const lost = await attempt(keyWithLostSecret(connection, keys))
    return { keys, lostKeyId: lost.ok ? lost.value : undefined }
  }),
  'key-owner': defineRead({ id: keyIdInput }, async (connection, { id }) => {
    const owner = await ownerOf(connection, id)
    if (owner === null) return { owner: 'nobody' as const }
    const key =
      owner && (await unlessMissing(listKeyDetails(connection, owner)))?.find((candidate) => candidate.id === id)
    return key ? { owner: 'user' as const, key } : { owner: 'account' as const }
  }),
}
