'use client'

import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { HolderLink } from '@/components/entities/columns'
import { ButtonLink } from '@/components/ui/button'
import { CopyText } from '@/components/ui/copy'
import type { Column } from '@/components/ui/table'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { DeleteKeyButton } from './delete-key-button'
import { KeyDescription } from './key-description'
import { KeyAge, KeyLastUse, KeyStatusBadge } from './key-facts'
import { KeyStatusButton } from './key-status-button'

function KeyControls({ iamKey }: { iamKey: AccessKeyDetail }): ReactNode {
  const { paths, locked } = useAccount()
  return (
    <>
      <ButtonLink size="sm" href={paths.rotation(iamKey.userName, iamKey.id)} disabledReason={locked}>
        Rotate
      </ButtonLink>
      <KeyStatusButton size="sm" variant="ghost" className="w-20" iamKey={iamKey} />
      <DeleteKeyButton size="sm" variant="ghost" icon={Trash2} aria-label="Delete" iamKey={iamKey} />
    </>
  )
}

export const OWNER_COLUMN: Column<AccessKeyDetail> = {
  id: 'owner',
  header: 'Owner',
  sortBy: ({ userName }) => userName,
  cell: ({ userName, description }) => (
    <div className="max-w-48 truncate leading-4">
      <HolderLink type="user" name={userName} />
      {description.ok && description.value && (
        <p title={description.value} className="truncate text-xs text-muted">
          {description.value}
        </p>
      )}
    </div>
  ),
}

export const DESCRIPTION_COLUMN: Column<AccessKeyDetail> = {
  id: 'description',
  header: 'Description',
  cell: (key) => <KeyDescription iamKey={key} />,
  className: 'max-w-64',
}

export const KEY_COLUMNS: Column<AccessKeyDetail>[] = [
  { id: 'id', header: 'Key id', cell: ({ id }) => <CopyText text={id} /> },
  { id: 'status', header: 'Status', sortBy: ({ status }) => status, cell: (key) => <KeyStatusBadge iamKey={key} /> },
  {
    id: 'age',
    header: 'Age',
    sortBy: ({ createdAt }) => -Date.parse(createdAt),
    cell: (key) => <KeyAge iamKey={key} />,
  },
  {
    id: 'used',
    header: 'Last use',
    sortBy: ({ lastUse }) => (lastUse.ok ? (lastUse.value ? -Date.parse(lastUse.value.at) : 0) : undefined),
    cell: (key) => <KeyLastUse iamKey={key} />,
  },
  { id: 'controls', header: 'Actions', controls: true, cell: (key) => <KeyControls iamKey={key} /> },
]
