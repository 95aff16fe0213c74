'use client'

import { Pencil, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { deleteUser, moveUser } from '@/app/[account]/users/actions'
import { useAccount } from '@/components/data/account'
import { DialogButton } from '@/components/data/dialog-button'
import { currentOf, Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { CREATED_COLUMN, entityKey, nameColumn, PATH_COLUMN, PolicyLink } from '@/components/entities/columns'
import { DeleteDialog } from '@/components/entities/delete-dialog'
import { EntityProperties } from '@/components/entities/entity-properties'
import { MoveDialog } from '@/components/entities/move-dialog'
import { TagsSection } from '@/components/entities/tags-section'
import { UserKeysSection } from '@/components/keys/user-keys-section'
import { AttachedPoliciesSection } from '@/components/policies/attached-policies-section'
import { Page, Section } from '@/components/ui/page'
import { EmptyState } from '@/components/ui/placeholders'
import { Property } from '@/components/ui/properties'
import { Table, type Column } from '@/components/ui/table'
import { Time } from '@/components/ui/time'
import type { Group, User } from '@/lib/model/entities'

const GROUP_COLUMNS: Column<Group>[] = [nameColumn('group'), PATH_COLUMN, CREATED_COLUMN]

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

function GroupsSection({ name }: { name: string }): ReactNode {
  return (
    <Section title="Groups">
      <Loaded reading={useRead('user-groups', { name })}>
        {(groups) =>
          groups.length ? (
            <Table label="Groups" columns={GROUP_COLUMNS} rows={groups} rowKey={entityKey} />
          ) : (
            <EmptyState>Not in any group.</EmptyState>
          )
        }
      </Loaded>
    </Section>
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
        {(user) => (
          <>
            <EntityProperties entity={user}>
              <Property label="Last sign-in">
                {user.passwordLastUsedAt ? <Time at={user.passwordLastUsedAt} /> : 'Never'}
              </Property>
              <Property label="Permissions boundary" wide>
                {user.boundaryArn ? <PolicyLink arn={user.boundaryArn} /> : 'None'}
              </Property>
            </EntityProperties>
            <UserKeysSection userName={user.name} />
            <AttachedPoliciesSection holder={{ type: 'user', name: user.name }} />
            <GroupsSection name={user.name} />
            <TagsSection tags={user.tags} />
          </>
        )}
      </Loaded>
    </Page>
  )
}
