'use client'

import { useState, type ReactNode } from 'react'
import { useForm } from 'react-hook-form'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { FormDialog } from '@/components/ui/form-dialog'
import type { Entity } from '@/lib/model/entities'
import type { NamedType } from '@/lib/model/names'
import type { Action } from '@/lib/server/guard'
import { NameAndPathFields, type NameAndPath } from './name-and-path'

interface MoveDialogProps {
  type: NamedType
  entity: Entity
  action: Action<NameAndPath & { seen: Entity }, void>
  pageOf: (name: string) => string
  onClose: () => void
  description: string
}

export function MoveDialog({ type, entity, action, pageOf, onClose, description }: MoveDialogProps): ReactNode {
  const [seen] = useState(entity)
  const { control, handleSubmit, watch } = useForm<NameAndPath>({ defaultValues: { name: seen.name, path: seen.path } })
  const { name, path } = watch()
  const move = useChange(action, { onDone: onClose, goTo: name === seen.name ? undefined : () => pageOf(name) })
  return (
    <FormDialog
      title={`Rename or move ${seen.name}`}
      description={description}
      submitLabel="Save"
      disabledReason={name === seen.name && path === seen.path ? 'Change the name or the path first.' : undefined}
      onSubmit={handleSubmit((values) => move.run({ seen, ...values }))}
      onClose={onClose}
      {...submission(move)}
    >
      <NameAndPathFields type={type} control={control} />
    </FormDialog>
  )
}
