'use client'

import {
  hashKey,
  useQuery,
  useQueryClient,
  type Query,
  type QueryClient,
  type UseQueryResult,
} from '@tanstack/react-query'
import { ACCOUNT_HEADER, accountKeyOf, type AccountChoice } from '@/lib/model/connection'
import { ASKED_AT_HEADER, FOLLOWING_HEADER, ROWS_SEEN_HEADER, type Freshness } from '@/lib/model/freshness'
import type { FirstRows, ListRequest, Opened } from '@/lib/model/opening'
import { ProblemError, type Result } from '@/lib/model/problem'
import type { SignedInPerson } from '@/lib/model/sessions'
import type { ReadInput, ReadName, ReadOutput } from '@/lib/server/reads'
import { useAccount } from './account'
import { pastMfa } from './mfa-gate'

export type Reading<Value> = UseQueryResult<Value, ProblemError>

export interface ListReading<Value> {
  reading: Reading<Value>
  /** The value holds only the first rows: more are coming, or could not be read. */
  partial: boolean
}

interface ReadOptions {
  enabled?: boolean
  refetchInterval?: number | false
  staleTime?: number
}

const freshness = new WeakMap<Query, Freshness>()

export const freshnessOf = (query: Query | undefined): Freshness | undefined => query && freshness.get(query)

const following = new WeakSet<Query>()

/** The next fetch follows someone else's change, so the server may share its calls with other tabs that do. */
export const markAsFollowing = (query: Query): void => void following.add(query)

export const followingHeaders = (query: Query | undefined): Record<string, string> =>
  query && following.delete(query) ? { [FOLLOWING_HEADER]: '1' } : {}

/** An input that holds a list or an object does not fit a query string, so it goes as a body. */
function send(url: string, input: object, headers: Record<string, string>): Promise<Response> {
  if (Object.values(input).every((value) => typeof value !== 'object'))
    return fetch(`${url}?${new URLSearchParams(input as Record<string, string>)}`, { headers })
  const json = { ...headers, 'Content-Type': 'application/json' }
  return fetch(url, { method: 'POST', headers: json, body: JSON.stringify(input) })
}

async function replyTo<Success extends { value: unknown }>(
  request: () => Promise<Response>,
  mayAskForCode = true,
): Promise<Success> {
  let result: Result<unknown> & Success
  try {
    const ask = async (): Promise<typeof result> => (await request()).json()
    result = await (mayAskForCode ? pastMfa(ask) : ask())
  } catch {
    const advice = 'Check that it is still running, then try again.'
    throw new ProblemError({ kind: 'unreachable', message: 'IAM Deck did not answer.', advice })
  }
  if (!result.ok) throw new ProblemError(result.problem)
  return result
}

export async function fetchAccounts(): Promise<AccountChoice[]> {
  return (await replyTo<{ value: AccountChoice[] }>(() => fetch('/api/accounts'))).value
}

export async function fetchSignedIn(): Promise<SignedInPerson[]> {
  return (await replyTo<{ value: SignedInPerson[] }>(() => fetch('/api/sessions'))).value
}

/** The account that each slug meant when this tab opened it. The server refuses reads once it means another. */
const opened = new Map<string, string>()

export function pinAccount(slug: string, identity: Opened['identity']): Opened['identity'] {
  opened.set(slug, accountKeyOf(identity))
  return identity
}

/** A list read in parts has a key of its own, so that no other screen mistakes its first rows for the whole list. */
export function readKeyOf(
  slug: string,
  accountId: string,
  { name, input, inParts }: Omit<ListRequest, 'input'> & { input: unknown },
): unknown[] {
  return [slug, accountId, name, input, ...(inParts ? ['in parts'] : [])]
}

/** Makes the rows that came with the page a read's value. If they are only a part, its screen asks for the rest. */
export function showFirstRows(queries: QueryClient, queryKey: unknown[], rows: FirstRows): void {
  queries.setQueryData(queryKey, rows.value)
  freshness.set(queries.getQueryCache().find({ queryKey })!, rows.freshness)
}

/** The read that the server began for this page. The first fetch of the same list joins it. */
let begun: (Pick<Opened, 'askedAt' | 'rows'> & { queryKey: unknown[] }) | undefined

export function setBegunRead(read: typeof begun): void {
  begun = read
}

function takeBegunRead(queryKey: unknown[]): typeof begun {
  const read = begun
  if (!read || hashKey(read.queryKey) !== hashKey(queryKey)) return undefined
  begun = undefined
  return read
}

async function fetchReply<Name extends ReadName>(
  slug: string,
  name: Name,
  input: ReadInput<Name>,
  headers: Record<string, string> = {},
  mayAskForCode = true,
): Promise<{ value: ReadOutput<Name>; freshness: Freshness }> {
  const pinned = { ...headers, [ACCOUNT_HEADER]: opened.get(slug) ?? '' }
  return replyTo(() => send(`/api/${encodeURIComponent(slug)}/${name}`, input, pinned), mayAskForCode)
}

export async function fetchRead<Name extends ReadName>(
  slug: string,
  name: Name,
  input: ReadInput<Name>,
): Promise<ReadOutput<Name>> {
  return (await fetchReply(slug, name, input)).value
}

/** For a read that repeats by itself, and so must never bring up the dialog for an MFA code. */
export async function pollRead<Name extends ReadName>(
  slug: string,
  name: Name,
  input: ReadInput<Name>,
  headers: Record<string, string> = {},
): Promise<ReadOutput<Name>> {
  return (await fetchReply(slug, name, input, headers, false)).value
}

function useReading<Name extends ReadName>(
  name: Name,
  input: ReadInput<Name>,
  options: ReadOptions | undefined,
  inParts: boolean,
): ListReading<ReadOutput<Name>> {
  const { slug, accountId } = useAccount()
  const queries = useQueryClient()
  const queryKey = readKeyOf(slug, accountId, { name, input, inParts })
  const queryNow = (): Query | undefined => queries.getQueryCache().find({ queryKey })
  const isWhole = (query: Query | undefined): boolean => freshnessOf(query)?.rowsSoFar === undefined

  async function read(isWanted: () => boolean): Promise<ReadOutput<Name>> {
    const query = queryNow()!
    // A whole list stays on screen until the next one is whole.
    let headers = followingHeaders(query)
    if (inParts && !(freshnessOf(query) && isWhole(query))) headers[ROWS_SEEN_HEADER] = '0'
    const joined = takeBegunRead(queryKey)
    if (joined) {
      const rows = await joined.rows
      if (rows && isWanted()) {
        freshness.set(query, rows.freshness)
        if (rows.freshness.rowsSoFar === undefined) return rows.value as ReadOutput<Name>
        queries.setQueryData(queryKey, rows.value)
      }
      headers = { ...headers, [ASKED_AT_HEADER]: String(joined.askedAt) }
    }
    for (;;) {
      const reply = await fetchReply(slug, name, input, headers)
      const { rowsSoFar, askedAt } = reply.freshness
      if (!isWanted()) return reply.value
      freshness.set(query, reply.freshness)
      if (rowsSoFar === undefined) return reply.value
      queries.setQueryData(queryKey, reply.value)
      headers = { [ROWS_SEEN_HEADER]: String(rowsSoFar), [ASKED_AT_HEADER]: String(askedAt) }
    }
  }

  const reading: Reading<ReadOutput<Name>> = useQuery({
    queryKey,
    // React Query cancels a read whose screen has gone only if `signal` was accessed. Only a long list needs that.
    queryFn: (context) => read(() => !inParts || !context.signal.aborted),
    ...options,
    refetchOnMount: () => isWhole(queryNow()) || 'always',
  })
  // `isFetching` is read so that the end of the fetch causes a render even when the last part adds no rows.
  return { reading, partial: inParts && (reading.isFetching || reading.isError) && !isWhole(queryNow()) }
}

export function useRead<Name extends ReadName>(
  name: Name,
  input: ReadInput<Name>,
  options?: ReadOptions,
): Reading<ReadOutput<Name>> {
  return useReading(name, input, options, false).reading
}

/** A long list, whose rows show as they arrive. */
export function useListRead<Name extends ReadName>(name: Name, input: ReadInput<Name>): ListReading<ReadOutput<Name>> {
  return useReading(name, input, undefined, true)
}
