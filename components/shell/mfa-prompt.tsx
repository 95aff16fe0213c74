'use client'

import { useSyncExternalStore, type ReactNode } from 'react'
import type { AccountSetup } from '@/components/data/account'
import { currentCodeRequest, watchCodeRequests } from '@/components/data/mfa-gate'
import { onDemand } from '@/components/ui/on-demand'

const MfaDialog = onDemand(async () => (await import('./mfa-dialog')).default)

/** Opens over whatever is on the page, which stays as it is. */
export function MfaPrompt({ setup, renewing }: { setup: AccountSetup; renewing: boolean }): ReactNode {
  const request = useSyncExternalStore(watchCodeRequests, currentCodeRequest, () => undefined)
  return request && <MfaDialog setup={setup} request={request} renewing={renewing} />
}
