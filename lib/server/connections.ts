import { Connection } from '@/lib/iam/connection'
import { refuse } from '@/lib/model/problem'
import { getRuntime } from './runtime'
import { shared } from './shared-state'

const open = shared('connections', () => new Map<string, Connection>())

export function connectionFor(slug: string): Connection {
  let connection = open.get(slug)
  if (!connection) {
    const settings = getRuntime().connections.find((candidate) => candidate.slug === slug)
    if (!settings) refuse('missing', 'This console was not started on that account.', 'Open its sign-in link again.')
    open.set(slug, (connection = new Connection(settings)))
  }
  return connection
}

/** Drops the resolved credentials, so that the next call looks for them again. */
export function forgetConnection(slug: string): void {
  open.delete(slug)
}
