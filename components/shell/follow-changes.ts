import { useQueryClient, type Query, type QueryClient } from '@tanstack/react-query'
import { useEffect } from 'react'
import { useAccount } from '@/components/data/account'
import { freshnessOf, markAsFollowing, pollRead } from '@/components/data/use-read'
import { Following, subjectOf, type ShownRead } from '@/lib/model/following'

const EVERY_MS = 1000
const LONGEST_PAUSE_MS = 16_000
/** What someone is deciding on or typing into stays as it is. The page catches up when they have finished. */
const AT_WORK = '[role=dialog], [role=alertdialog], [data-editor]'

/** A read that is made once, or that is too dear to repeat when the window gets the focus, is left alone here too. */
const isRepeatable = ({ observers, queryKey }: Query): boolean =>
  queryKey[2] === 'current alias' ||
  observers.every(({ options }) => options.staleTime !== Infinity && options.refetchOnWindowFocus !== false)

/** Gives the function that ends it. */
function follow(queries: QueryClient, slug: string, accountId: string): () => void {
  const begunAt = new WeakMap<Query, number>()
  const unsubscribe = queries.getQueryCache().subscribe((event) => {
    if (event.type === 'updated' && event.action.type === 'fetch') begunAt.set(event.query, Date.now())
  })
  const isPaused = (): boolean => document.hidden || document.querySelector(AT_WORK) !== null

  const following = new Following()
  const subjectOfQuery = ({ queryKey }: Query): string | undefined => subjectOf(queryKey[3])

  function shownOf(query: Query, name: string | undefined): ShownRead {
    const { dataUpdatedAt, errorUpdatedAt } = query.state
    const begun = begunAt.get(query)
    return {
      begunAt: begun ?? performance.timeOrigin,
      tookMs: begun ? Math.max(dataUpdatedAt, errorUpdatedAt) - begun : 0,
      calls: freshnessOf(query)?.calls ?? 0,
      isOwn: name !== undefined && subjectOfQuery(query) === name,
    }
  }

  async function look(): Promise<void> {
    const shown = queries.getQueryCache().findAll({ queryKey: [slug, accountId], type: 'active' })
    const name = shown.map(subjectOfQuery).find(Boolean)
    const last = await pollRead(slug, 'last-change', name ? { name } : {})
    if (last === null || isPaused()) return
    const isDue = following.after(last, Date.now())
    // A read that is under way is left to finish, and is judged at the next look.
    const predicate = (query: Query): boolean =>
      query.state.fetchStatus === 'idle' && isDue(shownOf(query, name)) && isRepeatable(query)
    const due = new Set(queries.getQueryCache().findAll({ queryKey: [slug, accountId], predicate }))
    for (const query of due) if (query.isActive()) markAsFollowing(query)
    void queries.invalidateQueries({ predicate: (query) => due.has(query) })
  }

  let [pauseMs, isOver] = [EVERY_MS, false]
  async function turn(): Promise<void> {
    if (isOver) return
    try {
      if (!isPaused()) await look()
      pauseMs = EVERY_MS
    } catch {
      // The screen's own reads say what is wrong.
      pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)
    }
    setTimeout(turn, pauseMs)
  }
  setTimeout(turn, EVERY_MS)
  return () => {
    isOver = true
    unsubscribe()
  }
}

/** Reads again what is on screen when someone else has changed the account, through any replica or command. */
export function FollowChanges(): null {
  const { slug, accountId } = useAccount()
  const queries = useQueryClient()
  useEffect(() => follow(queries, slug, accountId), [queries, slug, accountId])
  return null
}
