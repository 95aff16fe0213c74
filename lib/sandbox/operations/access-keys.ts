import { addAccessKey } from '../account/entities'
import { secretOf } from '../account/identifiers'
import { QUOTAS } from '../account/quotas'
import type { AccessKey, Account, User } from '../account/state'
import { find, remove, sortedBy } from '../account/table'
import { ApiError, quotaExceeded } from '../protocol/errors'
import { constraintError } from '../protocol/params'
import type { XmlObject } from '../protocol/xml'
import type { Call, Operations } from './call'
import { userOrCallerOf } from './lookups'
import { pageOf } from './paging'
import { ACCESS_KEY_ID } from './rules'
import { optionalDate } from './shapes'

export function keysOf(account: Account, user: User): AccessKey[] {
  return user.accessKeyIds.flatMap((id) => find(account.accessKeys, id) ?? [])
}

function ownedKeyOf(call: Call): { user: User; key: AccessKey } {
  const id = call.params.required('AccessKeyId', ACCESS_KEY_ID)
  const user = userOrCallerOf(call)
  const key = keysOf(call.account, user).find((owned) => owned.id === id)
  if (!key) throw new ApiError('NoSuchEntity', `The Access Key with id ${id} cannot be found.`)
  return { user, key }
}

function keyShape(key: AccessKey): XmlObject {
  return { UserName: key.userName, AccessKeyId: key.id, Status: key.status, CreateDate: new Date(key.createdAt) }
}

// IAM promises no order, so a client must not take the first key for the older one.
const byId = (key: AccessKey): string => key.id

export const accessKeyOperations: Operations = {
  CreateAccessKey(call) {
    const user = userOrCallerOf(call)
    const limit = QUOTAS.AccessKeysPerUserQuota
    if (user.accessKeyIds.length >= limit) throw quotaExceeded('AccessKeysPerUser', limit)
    const key = addAccessKey(call.account, user, { createdAt: call.now })
    return { AccessKey: { ...keyShape(key), SecretAccessKey: secretOf(call.account, key.id) } }
  },

  ListAccessKeys(call) {
    const { items, paging } = pageOf(call, sortedBy(keysOf(call.account, userOrCallerOf(call)), byId), byId)
    return { AccessKeyMetadata: items.map(keyShape), ...paging }
  },

  UpdateAccessKey(call) {
    const status = call.params.choice('Status', ['Active', 'Inactive'])
    if (!status) throw constraintError('Status', 'not be null')
    ownedKeyOf(call).key.status = status
  },

  DeleteAccessKey(call) {
    const { user, key } = ownedKeyOf(call)
    user.accessKeyIds = user.accessKeyIds.filter((id) => id !== key.id)
    remove(call.account.accessKeys, key.id)
  },

  GetAccessKeyLastUsed({ account, params, caller }) {
    const id = params.required('AccessKeyId', ACCESS_KEY_ID)
    const key = find(account.accessKeys, id)
    if (key?.id !== id) {
      throw new ApiError(
        'AccessDenied',
        `User: ${caller.arn} is not authorized to perform iam:GetAccessKeyLastUsed on resource: access key ${id}`,
      )
    }
    const { at, service = 'N/A', region = 'N/A' } = key.lastUse ?? {}
    return {
      UserName: key.userName,
      AccessKeyLastUsed: { LastUsedDate: optionalDate(at), ServiceName: service, Region: region },
    }
  },
}
