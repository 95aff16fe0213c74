'use client'

import type { ReactNode } from 'react'
import { AccessPreview } from '@/components/preview/access-preview'
import type { useConsents } from '@/components/preview/use-preview'
import { Notice } from '@/components/ui/notice'
import type { Review } from '@/lib/model/requests'

interface EffectsProps {
  review: Review
  consents: ReturnType<typeof useConsents>
  /** Whoever decides accepts the same warnings as the requester did. */
  decides: boolean
}

/** A review's previews are whole, so there is nothing more to fetch. */
const WHOLE = { idle: false, retry() {}, showAll() {} }

export function Effects({ review: { preview, handsOver, unreadable }, consents, decides }: EffectsProps): ReactNode {
  return (
    <>
      {unreadable && (
        <Notice tone="warn" title="The effect on access is unknown.">
          {unreadable}
        </Notice>
      )}
      {preview && <AccessPreview {...WHOLE} {...consents} withoutTicks={!decides} preview={preview} />}
      {handsOver && (
        <AccessPreview
          {...WHOLE}
          {...consents}
          withoutTicks
          isHandedOver
          title={`Access that is handed over: all that ${handsOver.names.join(', ')} can do`}
          preview={handsOver.preview}
        />
      )}
    </>
  )
}
