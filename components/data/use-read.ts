'use client'

import { useQuery, type UseQueryResult } from '@tanstack/react-query'
import { ProblemError, type Result } from '@/lib/model/problem'
import type { ReadInput, ReadName, ReadOutput } from '@/lib/server/reads'
import { useAccount } from './account'

export type Reading<Value> = UseQueryResult<Value, ProblemError>

interface ReadOptions {
  enabled?: boolean
  refetchInterval?: number | false
  staleTime?: number
}

/** An input that holds a list or an object does not fit a query string, so it goes as a body. */
function send(url: string, input: object): Promise<Response> {
  if (Object.values(input).every((value) => typeof value !== 'object'))
    return fetch(`${url}?${new URLSearchParams(input as Record<string, string>)}`)
  return fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(input) })
}

export async function fetchRead<Name extends ReadName>(
  slug: string,
  name: Name,
  input: ReadInput<Name>,
): Promise<ReadOutput<Name>> {
  let result: Result<ReadOutput<Name>>
  try {
    result = await (await send(`/api/${encodeURIComponent(slug)}/${name}`, input)).json()
  } catch {
    const advice = 'Check that it is still running, then try again.'
    throw new ProblemError({ kind: 'unreachable', message: 'IAM Deck did not answer.', advice })
  }
  if (!result.ok) throw new ProblemError(result.problem)
  return result.value
}

export function useRead<Name extends ReadName>(
  name: Name,
  input: ReadInput<Name>,
  options?: ReadOptions,
): Reading<ReadOutput<Name>> {
  const { slug, accountId } = useAccount()
  return useQuery({ queryKey: [slug, accountId, name, input], queryFn: () => fetchRead(slug, name, input), ...options })
}
