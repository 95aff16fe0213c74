'use client'

import type { ReactNode } from 'react'
import { detachPolicy } from '@/app/[account]/policies/actions'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { PreviewDialog } from '@/components/preview/preview-dialog'
import { nameOf } from '@/lib/model/arn'
import type { Holder } from '@/lib/model/entities'
import { HostedDialogButton } from './hosted-dialog-button'

interface Pair {
  holder: Holder
  policyArn: string
}

function DetachDialog({ holder, policyArn, onClose }: Pair & { onClose: () => void }): ReactNode {
  const detach = useChange(detachPolicy, { onDone: onClose })
  return (
    <PreviewDialog
      title={`Detach ${nameOf(policyArn)}?`}
      edits={[{ kind: 'detach', holder, policyArn }]}
      submitLabel="Detach"
      onSubmit={() => detach.run({ holder, policyArn })}
      onClose={onClose}
      {...submission(detach)}
    >
      <p className="wrap-anywhere">
        What it allows or denies will no longer apply to {holder.type} {holder.name}. The policy itself stays, and you
        can undo this.
      </p>
    </PreviewDialog>
  )
}

export function DetachButton({ disabledReason, ...pair }: Pair & { disabledReason?: string }): ReactNode {
  return (
    <HostedDialogButton disabledReason={disabledReason} dialog={(close) => <DetachDialog {...pair} onClose={close} />}>
      Detach
    </HostedDialogButton>
  )
}
