'use client'

import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { useAccount } from '@/components/data/account'
import { fetchRead } from '@/components/data/use-read'
import { useDebounced } from '@/components/ui/use-debounced'
import type { Preview } from '@/lib/model/preview'
import type { Problem, ProblemError } from '@/lib/model/problem'
import type { Edit } from '@/lib/model/proposal'

export interface Previewing {
  /** There is nothing to preview yet. */
  idle: boolean
  preview?: Preview
  problem?: Problem
  /** Why the change cannot be submitted yet. A preview that failed is no such reason. */
  blocker?: string
  acknowledged: boolean
  acknowledge: (agreed: boolean) => void
  showAll: () => void
  retry: () => void
}

const SETTLE_MS = 150

/** `revision` asks again for the same edits, when the caller knows that the account has changed. */
export function usePreview(edits: Edit[], revision = ''): Previewing {
  const { slug, accountId } = useAccount()
  const asked = JSON.stringify([edits, revision])
  const settled = useDebounced(asked, SETTLE_MS) === asked
  const idle = edits.length === 0
  const [expanded, expand] = useState<string>()
  const [agreed, agree] = useState<string>()
  const full = expanded === asked
  const reading = useQuery<Preview, ProblemError>({
    // Not under the account's key: a write would have it worked out again, for a dialog that is closing.
    queryKey: ['preview', slug, accountId, asked, full],
    queryFn: () => fetchRead(slug, 'preview', { edits, full }),
    enabled: settled && !idle,
    placeholderData: (brief, query) => (query?.queryKey[3] === asked ? brief : undefined),
    gcTime: 0,
    staleTime: Infinity,
  })
  const { data: preview, error } = reading
  const acknowledged = agreed === asked
  const waiting = !idle && !preview && !error ? 'The effect on access is still being worked out.' : undefined
  const unacknowledged =
    preview?.lockOut && !acknowledged ? 'Accept the warning about the console’s own access first.' : undefined
  return {
    idle,
    preview,
    problem: error?.problem,
    blocker: waiting ?? unacknowledged,
    acknowledged,
    acknowledge: (yes) => agree(yes ? asked : undefined),
    showAll: () => expand(asked),
    retry: () => void reading.refetch(),
  }
}
