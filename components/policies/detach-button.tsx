'use client'

import type { ReactNode } from 'react'
import { detachPolicy } from '@/app/[account]/policies/actions'
import { WriteButton } from '@/components/data/dialog-button'
import { useChange } from '@/components/data/use-change'
import type { Holder } from '@/lib/model/entities'

export function DetachButton(props: { holder: Holder; policyArn: string; disabledReason?: string }): ReactNode {
  const { holder, policyArn, disabledReason } = props
  const detach = useChange(detachPolicy, { toastFailure: true })
  return (
    <WriteButton
      size="sm"
      busy={detach.busy}
      disabledReason={disabledReason}
      onClick={() => detach.run({ holder, policyArn })}
    >
      Detach
    </WriteButton>
  )
}
