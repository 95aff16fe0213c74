'use client'

import dynamic from 'next/dynamic'
import { useSyncExternalStore, type ReactNode } from 'react'
import type { AccountSetup } from '@/components/data/account'
import { currentCodeRequest, watchCodeRequests } from '@/components/data/mfa-gate'

const MfaDialog = dynamic(() => import('./mfa-dialog'), { loading: () => null })

/** Opens over whatever is on the page, which stays as it is. */
export function MfaPrompt({ setup, renewing }: { setup: AccountSetup; renewing: boolean }): ReactNode {
  const request = useSyncExternalStore(watchCodeRequests, currentCodeRequest, () => undefined)
  return request && <MfaDialog setup={setup} request={request} renewing={renewing} />
}
