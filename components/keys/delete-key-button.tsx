'use client'

import type { ComponentProps, ReactNode } from 'react'
import { WriteButton } from '@/components/data/dialog-button'
import { useDialogHost } from '@/components/ui/dialog-host'
import { onDemand } from '@/components/ui/on-demand'
import type { Subject } from './delete-key-dialog'
import { ownKeyReason } from './key-status-button'

const DeleteKeyDialog = onDemand(async () => (await import('./delete-key-dialog')).DeleteKeyDialog)

export function DeleteKeyButton(props: Subject & ComponentProps<typeof WriteButton>): ReactNode {
  const { iamKey, replacementId, onDeleted, disabledReason, ...button } = props
  const open = useDialogHost()
  return (
    <WriteButton
      {...button}
      aria-haspopup="dialog"
      disabledReason={ownKeyReason(iamKey) ?? disabledReason}
      onClick={() =>
        open((close) => (
          <DeleteKeyDialog iamKey={iamKey} replacementId={replacementId} onDeleted={onDeleted} onClose={close} />
        ))
      }
    />
  )
}
