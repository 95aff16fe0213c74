import type { AccessKeyMetadata } from '@aws-sdk/client-iam'
import type { AccessKey, AccessKeyDetail, KeyStatus, KeyUse, NewAccessKey } from '@/lib/model/entities'
import type { Connection } from './connection'
import { attempt } from './errors'
import { required } from './fields'
import { allPages } from './paging'

function toKey(key: AccessKeyMetadata): AccessKey {
  return {
    id: required(key.AccessKeyId),
    userName: required(key.UserName),
    status: key.Status === 'Active' ? 'Active' : 'Inactive',
    createdAt: required(key.CreateDate).toISOString(),
  }
}

export function listKeys({ iam }: Connection, UserName: string): Promise<AccessKey[]> {
  return allPages(
    (paging) => iam.listAccessKeys({ UserName, ...paging }),
    (reply) => reply.AccessKeyMetadata?.map(toKey),
  )
}

async function getLastUse({ iam }: Connection, AccessKeyId: string): Promise<KeyUse | null> {
  const use = (await iam.getAccessKeyLastUsed({ AccessKeyId })).AccessKeyLastUsed
  if (!use?.LastUsedDate) return null
  return { at: use.LastUsedDate.toISOString(), service: use.ServiceName ?? 'N/A', region: use.Region ?? 'N/A' }
}

/** A user's keys, oldest first, each with its last use. */
export async function listKeyDetails(connection: Connection, userName: string): Promise<AccessKeyDetail[]> {
  const [keys, ownIds] = await Promise.all([listKeys(connection, userName), connection.ownKeyIds()])
  keys.sort((a, b) => a.createdAt.localeCompare(b.createdAt))
  return Promise.all(
    keys.map(async (key) => ({
      ...key,
      own: ownIds.includes(key.id),
      lastUse: await attempt(getLastUse(connection, key.id)),
    })),
  )
}

export async function createKey({ iam }: Connection, UserName: string): Promise<NewAccessKey> {
  const key = required((await iam.createAccessKey({ UserName })).AccessKey)
  // The date is optional in this reply, and its absence must not cost the secret.
  return { ...toKey({ ...key, CreateDate: key.CreateDate ?? new Date() }), secret: required(key.SecretAccessKey) }
}

export async function setKeyStatus({ iam }: Connection, key: AccessKey, Status: KeyStatus): Promise<void> {
  await iam.updateAccessKey({ UserName: key.userName, AccessKeyId: key.id, Status })
}

export async function deleteKey({ iam }: Connection, key: AccessKey): Promise<void> {
  await iam.deleteAccessKey({ UserName: key.userName, AccessKeyId: key.id })
}
