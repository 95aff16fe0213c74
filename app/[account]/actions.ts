'use server'

import { SANDBOX_SLUG } from '@/lib/model/connection'
import { refuse } from '@/lib/model/problem'
import { guardedAction } from '@/lib/server/guard'
import { getRuntime } from '@/lib/server/runtime'

export const resetSandbox = guardedAction<null, void>(async ({ connection }) => {
  const reset = connection.settings.slug === SANDBOX_SLUG && getRuntime().resetSandbox
  if (!reset) refuse('forbidden', 'Only the sandbox can be reset.')
  return { summary: 'The sandbox is back to the sample company', output: await reset() }
})
