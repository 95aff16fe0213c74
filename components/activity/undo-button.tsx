'use client'

import { Undo2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { undo } from '@/app/[account]/actions'
import { DialogButton, WriteButton } from '@/components/data/dialog-button'
import { KeyScope } from '@/components/data/key-scope'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { ConfirmDialog } from '@/components/ui/confirm-dialog'
import { onDemand } from '@/components/ui/on-demand'
import { editsOfInverse, type Edit } from '@/lib/model/proposal'
import { isKeyChange } from '@/lib/model/rights'
import type { ActivityEntry } from './outcome'

const PreviewDialog = onDemand(async () => (await import('@/components/preview/preview-dialog')).PreviewDialog)

function ConfirmUndo({
  entry,
  phrase,
  onClose,
}: {
  entry: ActivityEntry
  phrase: string
  onClose: () => void
}): ReactNode {
  const change = useChange(undo, { onDone: onClose })
  return (
    <ConfirmDialog
      title={`Delete ${phrase}?`}
      description={`That takes back “${entry.summary}”. AWS reports use late, so be sure that nothing has it yet.`}
      phrase={phrase}
      submitLabel="Undo"
      onSubmit={() => change.run({ id: entry.id })}
      onClose={onClose}
      {...submission(change)}
    />
  )
}

function PreviewUndo({
  entry,
  edits,
  onClose,
}: {
  entry: ActivityEntry
  edits: Edit[]
  onClose: () => void
}): ReactNode {
  const change = useChange(undo, { onDone: onClose })
  return (
    <PreviewDialog
      title="Undo this change?"
      description={`That takes back “${entry.summary}”.`}
      edits={edits}
      submitLabel="Undo"
      onSubmit={() => change.run({ id: entry.id })}
      onClose={onClose}
      {...submission(change)}
    />
  )
}

export function UndoButton({ entry }: { entry: ActivityEntry }): ReactNode {
  const button = <AnyUndoButton entry={entry} />
  return isKeyChange(entry.kind) ? <KeyScope>{button}</KeyScope> : button
}

function AnyUndoButton({ entry }: { entry: ActivityEntry }): ReactNode {
  const change = useChange(undo, { toastFailure: true })
  const look = { size: 'sm', icon: Undo2, disabledReason: entry.obstacle, children: 'Undo' } as const
  const phrase = entry.undo?.confirm
  const edits = entry.undo ? editsOfInverse(entry.undo) : []
  if (edits.length > 0)
    return <DialogButton {...look} dialog={(close) => <PreviewUndo entry={entry} edits={edits} onClose={close} />} />
  return phrase ? (
    <DialogButton {...look} dialog={(close) => <ConfirmUndo entry={entry} phrase={phrase} onClose={close} />} />
  ) : (
    // The list moves down by a row after an undo, under the second click of a double click.
    <WriteButton {...look} busy={change.busy} onClick={(event) => event.detail < 2 && change.run({ id: entry.id })} />
  )
}
