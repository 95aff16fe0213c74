'use client'

import { useQueryClient } from '@tanstack/react-query'
import { useRouter } from 'next/navigation'
import { useRef, useState } from 'react'
import type { Problem } from '@/lib/model/problem'
import type { Action } from '@/lib/server/guard'
import { useAccount } from './account'
import { callAction, readsOf } from './call-action'
import { toastDone, toastProblem } from './toasts'

interface ChangeOptions<Input, Output> {
  onDone?: (output: Output) => void
  /** Where to go afterwards. */
  goTo?: (output: Output, input: Input) => string | undefined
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
    const reads = readsOf(account)
    if (result.ok) {
      const [from, to] = [location.pathname, goTo?.(result.value.output, input)]
      onDone?.(result.value.output)
      toastDone(account, queries, result.value, () => location.pathname === to && router.replace(from))
      if (to) {
        // The page that is left may show something that no longer exists, so it is not read again.
        await queries.invalidateQueries({ ...reads, refetchType: 'none' })
        return router.push(to)
      }
    } else {
      setState({ busy: true, problem: result.problem })
      if (toastFailure) toastProblem(result.problem)
    }
    await queries.invalidateQueries(reads)
    running.current = false
    setState({ busy: false, problem: result.ok ? undefined : result.problem })
  }

  return { run, ...state }
}
