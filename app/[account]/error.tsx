'use client'

import type { ReactNode } from 'react'
import { ProblemNotice } from '@/components/data/problem-notice'
import { Page } from '@/components/ui/page'

export default function ScreenError({ error, reset }: { error: Error; reset: () => void }): ReactNode {
  const advice = 'This is a fault in IAM Deck. Try again, or reload the page.'
  return (
    <Page title="This screen failed">
      <ProblemNotice problem={{ kind: 'failed', message: error.message, advice }} onRetry={reset} />
    </Page>
  )
}
