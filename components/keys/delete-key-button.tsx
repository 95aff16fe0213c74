'use client'

import dynamic from 'next/dynamic'
import type { ComponentProps, ReactNode } from 'react'
import { WriteButton } from '@/components/data/dialog-button'
import { useDialogHost } from '@/components/ui/dialog-host'
import type { Subject } from './delete-key-dialog'
import { ownKeyReason } from './key-status-button'

const DeleteKeyDialog = dynamic(async () => (await import('./delete-key-dialog')).DeleteKeyDialog, {
  loading: () => null,
})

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
