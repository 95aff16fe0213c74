'use client'

import { useState, type ReactNode } from 'react'
import { attachPolicy } from '@/app/[account]/policies/actions'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { PreviewDialog } from '@/components/preview/preview-dialog'
import type { Holder } from '@/lib/model/entities'

interface AttachDialogProps {
  title: string
  /** The pair that a choice in the picker stands for. */
  pairOf: (choice: string) => { holder: Holder; policyArn: string }
  picker: (selected: string[], onChange: (selected: string[]) => void) => ReactNode
  onClose: () => void
}

/** Attaching, from the policy's side or from the holder's. */
export function AttachDialog({ title, pairOf, picker, onClose }: AttachDialogProps): ReactNode {
  const [selected, setSelected] = useState<string[]>([])
  const attach = useChange(attachPolicy, { onDone: onClose })
  const [choice] = selected
  return (
    <PreviewDialog
      title={title}
      edits={choice ? [{ kind: 'attach', ...pairOf(choice) }] : []}
      submitLabel="Attach"
      disabledReason={choice ? undefined : 'Choose one from the list first.'}
      onSubmit={() => choice && attach.run(pairOf(choice))}
      onClose={onClose}
      {...submission(attach)}
    >
      {picker(selected, setSelected)}
    </PreviewDialog>
  )
}
