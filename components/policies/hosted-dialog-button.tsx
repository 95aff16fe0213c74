'use client'

import type { ComponentProps, ReactNode } from 'react'
import { WriteButton, type DialogButton } from '@/components/data/dialog-button'
import { useDialogHost } from '@/components/ui/dialog-host'

/** A `DialogButton` for a row that can vanish while its dialog is open. The dialog keeps what it was opened with. */
export function HostedDialogButton({ dialog, ...button }: ComponentProps<typeof DialogButton>): ReactNode {
  const open = useDialogHost()
  return <WriteButton size="sm" {...button} aria-haspopup="dialog" onClick={() => open(dialog)} />
}
