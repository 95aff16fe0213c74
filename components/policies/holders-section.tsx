'use client'

import { Paperclip } from 'lucide-react'
import type { ReactNode } from 'react'
import { DialogButton } from '@/components/data/dialog-button'
import { Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { HolderLink } from '@/components/entities/columns'
import { Section } from '@/components/ui/page'
import { Picker } from '@/components/ui/picker'
import { EmptyState } from '@/components/ui/placeholders'
import { Table, type Column } from '@/components/ui/table'
import type { Holder, ManagedPolicy } from '@/lib/model/entities'
import { protectionOf } from '@/lib/model/roles'
import { AttachDialog } from './attach-dialog'
import { DetachButton } from './detach-button'

interface RolePickerProps {
  holders: Holder[]
  selected: string[]
  onChange: (names: string[]) => void
}

function RolePicker({ holders, ...choice }: RolePickerProps): ReactNode {
  const attached = new Set(holders.filter(({ type }) => type === 'role').map(({ name }) => name))
  return (
    <Loaded reading={useRead('roles', {})} rows={5}>
      {(roles) => (
        <Picker
          label="Roles"
          options={roles.map((role) => ({
            value: role.name,
            label: role.name,
            disabled: Boolean(protectionOf(role)),
            note: attached.has(role.name) ? 'Already attached' : protectionOf(role) && 'Managed by AWS',
          }))}
          {...choice}
        />
      )}
    </Loaded>
  )
}

export function HoldersSection({ policy }: { policy: ManagedPolicy }): ReactNode {
  const holders = useRead('policy-holders', { arn: policy.arn })
  const columns: Column<Holder>[] = [
    { id: 'name', header: 'Name', cell: (holder) => <HolderLink {...holder} />, className: 'w-1/2' },
    { id: 'type', header: 'Type', cell: ({ type }) => type, className: 'text-muted capitalize' },
    {
      id: 'controls',
      header: 'Actions',
      controls: true,
      cell: (holder) => <DetachButton holder={holder} policyArn={policy.arn} />,
    },
  ]
  const dialog = (close: () => void): ReactNode => (
    <AttachDialog
      title={`Attach ${policy.name} to a role`}
      pairOf={(name) => ({ holder: { type: 'role', name }, policyArn: policy.arn })}
      picker={(selected, onChange) => (
        <RolePicker holders={holders.data ?? []} selected={selected} onChange={onChange} />
      )}
      onClose={close}
    />
  )
  return (
    <Section
      title="Used by"
      actions={
        <DialogButton size="sm" icon={Paperclip} dialog={dialog}>
          Attach to role
        </DialogButton>
      }
    >
      <Loaded reading={holders}>
        {(rows) =>
          rows.length ? (
            <Table label="Used by" columns={columns} rows={rows} rowKey={({ type, name }) => `${type}/${name}`} />
          ) : (
            <EmptyState>Not attached to anything.</EmptyState>
          )
        }
      </Loaded>
    </Section>
  )
}
