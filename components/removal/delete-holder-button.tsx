'use client'

import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { DialogButton } from '@/components/data/dialog-button'
import { useRead } from '@/components/data/use-read'
import type { Holder } from '@/lib/model/entities'
import { DeleteHolderDialog } from './delete-holder-dialog'

/** `protection` is why IAM would refuse, if it would. */
export function DeleteHolderButton({
  holder: { type, name },
  protection,
}: {
  holder: Holder
  protection?: string
}): ReactNode {
  const { data: entity } = useRead(type, { name })
  return (
    <DialogButton
      icon={Trash2}
      disabledReason={protection ?? (entity ? undefined : `The ${type} has not been read yet.`)}
      dialog={(close) => entity && <DeleteHolderDialog type={type} entity={entity} onClose={close} />}
    >
      Delete
    </DialogButton>
  )
}
