'use client'

import { useContext, useEffect, useState } from 'react'
import { testKey } from '@/app/[account]/keys/actions'
import { AccountContext } from '@/components/data/account'
import { callAction } from '@/components/data/call-action'
import type { NewAccessKey } from '@/lib/model/entities'
import { KEY_TEST_MS } from '@/lib/model/keys'

// While a key propagates, a success can be followed by a refusal.
const SUCCESSES_NEEDED = 3
const AFTER_SUCCESS_MS = 400
const AFTER_REFUSAL_MS = 2_000

export type KeyTest =
  | { state: 'testing' | 'propagating' }
  | { state: 'works'; arn: string }
  /** `cause` is absent when STS kept saying that it does not know the key. */
  | { state: 'retrying' | 'unproven'; cause?: string }

/** Tries a new key against STS until it works, or until its first minutes are over. */
export function useKeyTest(key: NewAccessKey | undefined): KeyTest {
  const account = useContext(AccountContext)
  const [latest, setLatest] = useState<{ id: string; test: KeyTest }>()

  useEffect(() => {
    if (!key || !account) return
    const within = account
    const { id, secret } = key
    const deadline = Date.now() + KEY_TEST_MS
    let stopped = false
    const report = (test: KeyTest): void => void (stopped || setLatest({ id, test }))
    async function run(): Promise<void> {
      let successes = 0
      let cause: string | undefined
      while (!stopped && Date.now() < deadline) {
        const result = await callAction(within, testKey, { id, secret })
        const arn = result.ok && result.value.output
        successes = arn ? successes + 1 : 0
        if (arn && successes === SUCCESSES_NEEDED) return report({ state: 'works', arn })
        cause = result.ok
          ? undefined
          : result.problem.kind === 'unclear'
            ? 'IAM Deck did not answer.'
            : result.problem.message
        if (!arn) report(cause ? { state: 'retrying', cause } : { state: 'propagating' })
        await new Promise((resolve) => setTimeout(resolve, arn ? AFTER_SUCCESS_MS : AFTER_REFUSAL_MS))
      }
      report({ state: 'unproven', cause })
    }
    void run()
    return () => void (stopped = true)
  }, [key, account])

  return latest && latest.id === key?.id ? latest.test : { state: 'testing' }
}
