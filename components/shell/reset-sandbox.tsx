'use client'

import { RotateCcw } from 'lucide-react'
import type { ReactNode } from 'react'
import { DialogButton } from '@/components/data/dialog-button'
import { onDemand } from '@/components/ui/on-demand'

const ResetDialog = onDemand(async () => (await import('./reset-dialog')).ResetDialog)

export function ResetSandboxButton(): ReactNode {
  return (
    <DialogButton variant="ghost" size="sm" icon={RotateCcw} dialog={(close) => <ResetDialog onClose={close} />}>
      Reset sandbox
    </DialogButton>
  )
}
