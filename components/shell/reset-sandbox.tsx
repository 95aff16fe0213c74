'use client'

import { RotateCcw } from 'lucide-react'
import dynamic from 'next/dynamic'
import type { ReactNode } from 'react'
import { DialogButton } from '@/components/data/dialog-button'

const ResetDialog = dynamic(async () => (await import('./reset-dialog')).ResetDialog, { loading: () => null })

export function ResetSandboxButton(): ReactNode {
  return (
    <DialogButton variant="ghost" size="sm" icon={RotateCcw} dialog={(close) => <ResetDialog onClose={close} />}>
      Reset sandbox
    </DialogButton>
  )
}
