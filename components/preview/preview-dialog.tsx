'use client'

import type { ReactNode } from 'react'
import { FormDialog, type FormDialogProps } from '@/components/ui/form-dialog'
import type { Edit } from '@/lib/model/proposal'
import { AccessPreview } from './access-preview'
import { usePreview } from './use-preview'

interface PreviewDialogProps extends FormDialogProps {
  /** Empty while nothing is chosen. */
  edits: Edit[]
  /** What goes under the preview. The children go above it. */
  below?: ReactNode
}

/** A form that shows what its change does to access, and cannot be submitted before it has. */
export function PreviewDialog({ edits, below, children, ...dialog }: PreviewDialogProps): ReactNode {
  const previewing = usePreview(edits)
  return (
    <FormDialog wide {...dialog} disabledReason={dialog.disabledReason ?? previewing.blocker}>
      {children}
      <AccessPreview {...previewing} />
      {below}
    </FormDialog>
  )
}
