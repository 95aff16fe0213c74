'use client'

import { useQueryClient } from '@tanstack/react-query'
import { useRouter } from 'next/navigation'
import { useRef, useState } from 'react'
import { toast } from 'sonner'
import type { Done } from '@/lib/changes/run'
import type { Problem, Result } from '@/lib/model/problem'
import type { Action } from '@/lib/server/guard'
import { useAccount, type Account } from './account'

const NO_ANSWER: Problem = {
  kind: 'unclear',
  message: 'IAM Deck did not answer, so the change may or may not have been made.',
  advice:
    'Check that it is running and that you used its newest sign-in link. Look at the current state before you try again.',
}

export async function callAction<Input, Output>(
  { slug, accountId }: Account,
  action: Action<Input, Output>,
  input: Input,
): Promise<Result<Done<Output>>> {
  try {
    return await action({ slug, accountId }, input)
  } catch {
    return { ok: false, problem: NO_ANSWER }
  }
}

interface ChangeOptions<Input, Output> {
  onDone?: (output: Output) => void
  /** Where to go afterwards. */
  goTo?: (output: Output, input: Input) => string
  /** For a control with no room beside it to show a failure. */
  toastFailure?: boolean
}

export interface Changing<Input> {
  run: (input: Input) => Promise<void>
  /** True until the screen shows the outcome. */
  busy: boolean
  problem?: Problem
}

/** Runs a server action. Not `useMutation`, whose cache would keep the secrets that pass through. */
export function useChange<Input, Output>(
  action: Action<Input, Output>,
  { onDone, goTo, toastFailure }: ChangeOptions<Input, Output> = {},
): Changing<Input> {
  const account = useAccount()
  const queries = useQueryClient()
  const router = useRouter()
  const [state, setState] = useState<{ busy: boolean; problem?: Problem }>({ busy: false })
  // State lags a render behind, and a double click fits in between.
  const running = useRef(false)

  async function run(input: Input): Promise<void> {
    if (running.current) return
    running.current = true
    setState({ busy: true })
    const result = await callAction(account, action, input)
    const reads = { queryKey: [account.slug, account.accountId] }
    if (result.ok) {
      toast.success(result.value.summary)
      onDone?.(result.value.output)
      if (goTo) {
        // The page that is left may show something that no longer exists, so it is not read again.
        await queries.invalidateQueries({ ...reads, refetchType: 'none' })
        return router.push(goTo(result.value.output, input))
      }
    } else {
      setState({ busy: true, problem: result.problem })
      if (toastFailure) toast.error(result.problem.message, { description: result.problem.advice, duration: 15_000 })
    }
    await queries.invalidateQueries(reads)
    running.current = false
    setState({ busy: false, problem: result.ok ? undefined : result.problem })
  }

  return { run, ...state }
}
