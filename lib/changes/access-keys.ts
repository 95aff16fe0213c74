import { z } from 'zod'
import * as keys from '@/lib/iam/access-keys'
import type { Connection } from '@/lib/iam/connection'
import type { AccessKey } from '@/lib/model/entities'
import { OWN_KEY_ADVICE, OWN_KEY_REASON } from '@/lib/model/keys'
import { refuse } from '@/lib/model/problem'
import { defineChange, type Target } from './change'
import { keyIdInput, nameInput } from './inputs'
import { refuseAsChanged } from './unchanged'

const ofUser = z.object({ userName: nameInput('user') })
const ofKey = ofUser.extend({ keyId: keyIdInput })
const owner = ({ userName }: { userName: string }): Target => ({ type: 'user', name: userName })

function find(current: AccessKey[], keyId: string): AccessKey {
  return current.find(({ id }) => id === keyId) ?? refuseAsChanged(`Key ${keyId} no longer exists.`)
}

async function refuseOwnKey(connection: Connection, keyId: string): Promise<void> {
  if ((await connection.ownKeyIds()).includes(keyId)) refuse('forbidden', OWN_KEY_REASON, OWN_KEY_ADVICE)
}

export const createKey = defineChange({
  kind: 'key.create',
  input: ofUser.extend({ seenKeyIds: z.array(keyIdInput).max(10) }),
  target: owner,
  async plan(connection, { userName, seenKeyIds }) {
    const unseen = (await keys.listKeys(connection, userName)).find(({ id }) => !seenKeyIds.includes(id))
    if (unseen) refuseAsChanged(`Key ${unseen.id} was created for ${userName} in the meantime.`)
    return { summary: `Created an access key for ${userName}`, apply: () => keys.createKey(connection, userName) }
  },
})

export const setKeyStatus = defineChange({
  kind: 'key.set-status',
  input: ofKey.extend({
    status: z.enum(['Active', 'Inactive']),
    /** In a rotation, the key that takes over. It must still be active. */
    replacementId: keyIdInput.optional(),
  }),
  target: owner,
  async plan(connection, { userName, keyId, status, replacementId }) {
    const current = await keys.listKeys(connection, userName)
    const key = find(current, keyId)
    if (key.status === status) refuseAsChanged(`Key ${keyId} is already ${status.toLowerCase()}.`)
    if (status === 'Inactive') await refuseOwnKey(connection, keyId)
    if (replacementId && find(current, replacementId).status !== 'Active') {
      refuseAsChanged(`The new key ${replacementId} is no longer active.`)
    }
    return {
      summary: `${status === 'Active' ? 'Activated' : 'Deactivated'} key ${keyId} of ${userName}`,
      apply: () => keys.setKeyStatus(connection, key, status),
    }
  },
})

export const deleteKey = defineChange({
  kind: 'key.delete',
  input: ofKey.extend({ replacementId: keyIdInput.optional() }),
  target: owner,
  async plan(connection, { userName, keyId, replacementId }) {
    const current = await keys.listKeys(connection, userName)
    const key = find(current, keyId)
    await refuseOwnKey(connection, keyId)
    if (key.status === 'Active') refuse('changed', `Key ${keyId} is active.`, 'Deactivate it before you delete it.')
    if (replacementId && find(current, replacementId).status !== 'Active') {
      refuseAsChanged(`The new key ${replacementId} is no longer active.`)
    }
    return { summary: `Deleted key ${keyId} of ${userName}`, apply: () => keys.deleteKey(connection, key) }
  },
})
