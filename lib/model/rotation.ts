import type { AccessKey } from './entities'

export type Rotation<Key> =
  /** Both slots are taken, and the other key is no replacement: one must be freed. */
  | { stage: 'prepare'; oldKey: Key; otherKey: Key }
  | { stage: 'create'; oldKey: Key }
  | { stage: 'switch' | 'delete'; oldKey: Key; newKey: Key }
  | { stage: 'done'; remaining: Key[] }

/** Where the rotation of a key stands. It is read from the keys alone, so nothing has to be remembered. */
export function rotationOf<Key extends AccessKey>(keys: readonly Key[], oldKeyId: string): Rotation<Key> {
  const oldKey = keys.find(({ id }) => id === oldKeyId)
  if (!oldKey) return { stage: 'done', remaining: [...keys] }
  const otherKey = keys.find(({ id }) => id !== oldKeyId)
  if (!otherKey) return { stage: 'create', oldKey }
  if (!replaces(otherKey, oldKey)) return { stage: 'prepare', oldKey, otherKey }
  return { stage: oldKey.status === 'Active' ? 'switch' : 'delete', oldKey, newKey: otherKey }
}

/** IAM's dates are whole seconds, so a replacement can look as old as the key it replaces. */
export function replaces(
  candidate: Pick<AccessKey, 'status' | 'createdAt'>,
  key: Pick<AccessKey, 'createdAt'>,
): boolean {
  return candidate.status === 'Active' && candidate.createdAt >= key.createdAt
}
