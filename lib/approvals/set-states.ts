import { journalAccount, type ReadContext } from '@/lib/changes/engine/context'
import { readHistory } from '@/lib/changes/engine/history'
import type { SetProgress } from '@/lib/model/journal'
import type { ApprovalRequest } from '@/lib/model/requests'

/** Someone may go on with a set that has stopped, but an old one lies deep in the journal. */
const STOPPED_KEPT_MS = 60_000

interface Known {
  state?: SetProgress['state']
  at: number
}

const stillHolds = (known: Known | undefined): boolean =>
  known !== undefined &&
  known.state !== 'running' &&
  (known.state === 'done' || Date.now() - known.at < STOPPED_KEPT_MS)

/** A request knows only that its set was started. This adds how far each got, from one pass over the journal. */
export async function withSetStates(context: ReadContext, requests: ApprovalRequest[]): Promise<ApprovalRequest[]> {
  const account = await journalAccount(context.connection)
  // By the request's id, so that a new request to finish a set does not inherit what was known of that set.
  const known = context.connection.memory.kept('sets of requests', () => new Map<string, Known>())
  const wanted = new Set(requests.flatMap(({ id, setId }) => (setId && !stillHolds(known.get(id)) ? setId : [])))
  const states = new Map<string, Known['state']>()
  if (wanted.size > 0) {
    for await (const { entry } of readHistory(context.store, account)) {
      if (wanted.has(entry.id)) states.set(entry.id, entry.set?.state)
      if (states.size === wanted.size) break
    }
  }
  return requests.map((request) => {
    const { id, setId } = request
    if (!setId) return request
    if (wanted.has(setId)) known.set(id, { state: states.get(setId), at: Date.now() })
    return { ...request, setState: known.get(id)?.state }
  })
}
