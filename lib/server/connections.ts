import { Connection } from '@/lib/iam/connection'
import { AccountMemory } from '@/lib/iam/memory/account-memory'
import { refuse } from '@/lib/model/problem'
import { getRuntime } from './runtime'
import { shared } from './shared-state'

const open = shared('connections', () => new Map<string, Connection>())

const memories = shared('memories', () => new Map<string, AccountMemory>())

/** It outlives a connection, whose credentials may only need renewing. */
function memoryOf(slug: string): AccountMemory {
  if (!memories.has(slug)) memories.set(slug, new AccountMemory())
  return memories.get(slug)!
}

export function connectionFor(slug: string): Connection {
  let connection = open.get(slug)
  if (!connection) {
    const settings = getRuntime().connections.find((candidate) => candidate.slug === slug)
    if (!settings) refuse('missing', 'This console was not started on that account.', 'Open its sign-in link again.')
    open.set(slug, (connection = new Connection(settings, memoryOf(slug))))
  }
  return connection
}

/** Drops the resolved credentials, so that the next call looks for them again. */
export function forgetConnection(slug: string): void {
  open.delete(slug)
}
