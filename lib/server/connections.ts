import { Connection } from '@/lib/iam/connection'
import { AccountMemory } from '@/lib/iam/memory/account-memory'
import type { ConnectionSettings } from '@/lib/model/connection'
import { shared } from './shared-state'

const open = shared('connections', () => new Map<string, Connection>())
const memories = shared('memories', () => new Map<string, AccountMemory>())

/** Each member of a team has a session of their own. */
const keyOf = ({ slug, credentials }: ConnectionSettings): string =>
  credentials.kind === 'role' ? `${slug}/${credentials.person}` : slug

/** It outlives a connection, whose credentials may only need renewing. */
function memoryOf(slug: string): AccountMemory {
  if (!memories.has(slug)) memories.set(slug, new AccountMemory())
  return memories.get(slug)!
}

export function connectionFor(settings: ConnectionSettings): Connection {
  if (!open.has(keyOf(settings))) open.set(keyOf(settings), new Connection(settings, memoryOf(settings.slug)))
  return open.get(keyOf(settings))!
}

/** Drops the resolved credentials, so that the next call looks for them again. */
export function forgetConnection(settings: ConnectionSettings): void {
  open.delete(keyOf(settings))
}
