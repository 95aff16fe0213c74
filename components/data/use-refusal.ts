'use client'

import { useState } from 'react'
import type { Problem } from '@/lib/model/problem'
import type { Reading } from './use-read'

/**
 * IAM's refusal of a read, when there is nothing from before to show. It lasts through a refetch, which clears the
 * read's error, so that what stands in for the read keeps what was typed.
 */
export function useRefusal({ data, error }: Reading<unknown>): Problem | undefined {
  const [last, setLast] = useState<Problem>()
  const refusal = data !== undefined ? undefined : error?.problem.kind === 'denied' ? error.problem : last
  if (refusal !== last) setLast(refusal)
  return refusal
}
