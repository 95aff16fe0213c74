'use client'

import { useState, type ReactNode } from 'react'
import { setBoundary } from '@/app/[account]/policies/actions'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { PreviewDialog } from '@/components/preview/preview-dialog'
import { Notice } from '@/components/ui/notice'
import { nameOf } from '@/lib/model/arn'
import type { Holder } from '@/lib/model/entities'
import { PolicyPicker } from './policy-picker'

interface BoundaryDialogProps {
  holder: Holder
  onClose: () => void
}

export function SetBoundaryDialog({ holder, from, onClose }: BoundaryDialogProps & { from?: string }): ReactNode {
  const [selected, setSelected] = useState<string[]>([])
  const set = useChange(setBoundary, { onDone: onClose })
  const [to] = selected
  return (
    <PreviewDialog
      title={`${from ? 'Change' : 'Set'} the boundary of ${holder.name}`}
      description={
        from
          ? `It replaces ${nameOf(from)}. A looser boundary can widen access.`
          : 'Whatever the chosen policy does not allow will stop working.'
      }
      edits={to ? [{ kind: 'boundary', holder, policyArn: to }] : []}
      submitLabel="Set boundary"
      disabledReason={to ? undefined : 'Choose one from the list first.'}
      onSubmit={() => to && set.run({ holder, from: from ?? null, to })}
      onClose={onClose}
      {...submission(set)}
    >
      <PolicyPicker selected={selected} onChange={setSelected} />
    </PreviewDialog>
  )
}

export function RemoveBoundaryDialog({ holder, from, onClose }: BoundaryDialogProps & { from: string }): ReactNode {
  const remove = useChange(setBoundary, { onDone: onClose })
  return (
    <PreviewDialog
      danger
      title={`Remove the boundary of ${holder.name}?`}
      edits={[{ kind: 'boundary', holder, policyArn: null }]}
      submitLabel="Remove boundary"
      onSubmit={() => remove.run({ holder, from, to: null })}
      onClose={onClose}
      {...submission(remove)}
    >
      <Notice tone="warn" title="Removing a boundary can widen access.">
        The {holder.type} will be able to do all that its policies allow, including what {nameOf(from)} holds back now.
      </Notice>
    </PreviewDialog>
  )
}
