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

export async function fetchRead<Name extends ReadName>(
  slug: string,
  name: Name,
  input: ReadInput<Name>,
): Promise<ReadOutput<Name>> {
  const query = new URLSearchParams(input as Record<string, string>)
  let result: Result<ReadOutput<Name>>
  try {
    result = await (await fetch(`/api/${encodeURIComponent(slug)}/${name}?${query}`)).json()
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
