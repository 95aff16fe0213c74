'use client'

import { Pencil, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { deleteUser, moveUser } from '@/app/[account]/users/actions'
import { useAccount } from '@/components/data/account'
import { DialogButton } from '@/components/data/dialog-button'
import { currentOf, Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { DeleteDialog } from '@/components/entities/delete-dialog'
import { MoveDialog } from '@/components/entities/move-dialog'
import { Page } from '@/components/ui/page'
import type { User } from '@/lib/model/entities'
import { SuspendButton } from './suspend'
import { UserDetails } from './user-details'

function UserActions({ user }: { user: User }): ReactNode {
  const { paths } = useAccount()
  return (
    <>
      <DialogButton
        icon={Pencil}
        dialog={(close) => (
          <MoveDialog
            type="user"
            entity={user}
            action={moveUser}
            pageOf={(name) => paths.user(name)}
            onClose={close}
            description="Keys, groups and policies stay. The ARN changes, and IAM does not rewrite policies that name the old one."
          />
        )}
      >
        Rename or move
      </DialogButton>
      <SuspendButton userName={user.name} userId={user.id} />
      <DialogButton
        icon={Trash2}
        dialog={(close) => (
          <DeleteDialog type="user" entity={user} action={deleteUser} listPath={paths.list('users')} onClose={close}>
            <p>IAM deletes a user only when it has no keys, password, groups or policies left.</p>
          </DeleteDialog>
        )}
      >
        Delete
      </DialogButton>
    </>
  )
}

export function UserScreen({ name }: { name: string }): ReactNode {
  const { paths } = useAccount()
  const reading = useRead('user', { name })
  const current = currentOf(reading)
  return (
    <Page
      title={current?.name ?? name}
      parent={{ label: 'Users', href: paths.list('users') }}
      actions={current && <UserActions user={current} />}
    >
      <Loaded reading={reading} rows={6}>
        {(user) => <UserDetails user={user} />}
      </Loaded>
    </Page>
  )
}
