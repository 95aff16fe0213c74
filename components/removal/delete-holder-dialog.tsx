'use client'

import { useState, type ReactNode } from 'react'
import { failureOf } from '@/components/data/loaded'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useRead } from '@/components/data/use-read'
import { AccessPreview } from '@/components/preview/access-preview'
import { usePreview } from '@/components/preview/use-preview'
import { Button } from '@/components/ui/button'
import { ConfirmDialog } from '@/components/ui/confirm-dialog'
import { Dialog, DialogFooter } from '@/components/ui/dialog'
import { Notice } from '@/components/ui/notice'
import { Skeleton } from '@/components/ui/placeholders'
import { SuspendButton } from '@/components/users/suspend'
import type { Entity, HolderType } from '@/lib/model/entities'
import { DependantList } from './dependant-list'
import { TrustingRoles } from './trusting-roles'
import { useRemoval } from './use-removal'

const WORDS: Record<HolderType, { stays: string; undo: string }> = {
  user: {
    stays: 'Its groups and managed policies stay in the account.',
    undo: 'Credentials are gone for good. Undo makes the user again, with a new id.',
  },
  group: {
    stays: 'Its members and managed policies stay in the account.',
    undo: 'Undo makes the group again, with a new id.',
  },
  role: {
    stays:
      'Whatever runs as this role loses its access. Its instance profiles and managed policies stay in the account.',
    undo: 'Undo makes the role again, with a new id.',
  },
}

interface DeleteHolderDialogProps {
  type: HolderType
  entity: Entity
  onClose: () => void
}

export function DeleteHolderDialog({ type, entity, onClose }: DeleteHolderDialogProps): ReactNode {
  const [seen] = useState(entity)
  const removal = useRemoval(type, seen)
  const { reading, listing, refusal, begun, busy, problem, removed, warnings } = removal
  const trustable = type !== 'group'
  const trusting = useRead('trusting-roles', { arn: seen.arn, id: seen.id }, { staleTime: 0, enabled: trustable })
  const ready = listing && (!trustable || trusting.isFetchedAfterMount)
  const previewing = usePreview([{ kind: 'delete-holder', holder: { type, name: seen.name } }])
  if (refusal) {
    return (
      <Dialog title={`${seen.name} cannot be deleted from here`} description={refusal} onClose={onClose}>
        <DialogFooter>
          <Button onClick={onClose}>Cancel</Button>
        </DialogFooter>
      </Dialog>
    )
  }
  const halfDone = removed.length > 0
  return (
    <ConfirmDialog
      wide
      title={`Delete ${seen.name}?`}
      description={WORDS[type].stays}
      phrase={seen.name}
      hint={WORDS[type].undo}
      submitLabel={halfDone && problem ? 'Go on' : `Delete ${type}`}
      disabledReason={ready ? previewing.blocker : 'What goes with it has not been read yet.'}
      busy={busy}
      failure={<ProblemNotice problem={problem} lead={halfDone ? 'The deletion stopped half-way.' : undefined} />}
      onSubmit={removal.run}
      onClose={onClose}
    >
      {type === 'user' && !begun && !busy && (
        <Notice title="Might something still need it?" action={<SuspendButton userName={seen.name} userId={seen.id} />}>
          <p className="text-muted">Suspending blocks the user, and one click takes that back.</p>
        </Notice>
      )}
      {listing ? <DependantList listing={listing} removal={removal} /> : (failureOf(reading) ?? <Skeleton rows={3} />)}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <AccessPreview {...previewing} />
      {trustable && <TrustingRoles name={seen.name} reading={trusting} />}
    </ConfirmDialog>
  )
}
