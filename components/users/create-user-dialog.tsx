'use client'

import type { ReactNode } from 'react'
import { useForm } from 'react-hook-form'
import { createUser } from '@/app/[account]/users/actions'
import { useAccount } from '@/components/data/account'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { NameAndPathFields, type NameAndPath } from '@/components/entities/name-and-path'
import { FormDialog } from '@/components/ui/form-dialog'

export function CreateUserDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { paths } = useAccount()
  const { control, handleSubmit } = useForm<NameAndPath>({ defaultValues: { name: '', path: '/' } })
  const create = useChange(createUser, { goTo: (user) => paths.user(user.name) })
  return (
    <FormDialog
      title="Create user"
      description="A new user has no permissions and no way to sign in."
      submitLabel="Create user"
      onSubmit={handleSubmit(create.run)}
      onClose={onClose}
      {...submission(create)}
    >
      <NameAndPathFields type="user" control={control} />
    </FormDialog>
  )
}
