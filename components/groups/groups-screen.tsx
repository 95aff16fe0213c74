'use client'

import { Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { DialogButton } from '@/components/data/dialog-button'
import { tableState } from '@/components/data/loaded'
import { useListRead } from '@/components/data/use-read'
import {
  ARN_COLUMN,
  CREATED_COLUMN,
  entityKey,
  entityText,
  nameColumn,
  PATH_COLUMN,
} from '@/components/entities/columns'
import { OpenByName } from '@/components/entities/open-by-name'
import { onDemand } from '@/components/ui/on-demand'
import { Page } from '@/components/ui/page'
import { SearchableTable } from '@/components/ui/searchable-table'

const CreateGroupDialog = onDemand(async () => (await import('./create-group-dialog')).CreateGroupDialog)

const COLUMNS = [nameColumn('group'), PATH_COLUMN, ARN_COLUMN, CREATED_COLUMN]

export function GroupsScreen(): ReactNode {
  const groups = useListRead('groups', {})
  return (
    <Page
      title="Groups"
      description="Sets of users that share policies."
      actions={
        <DialogButton variant="primary" icon={Plus} dialog={(close) => <CreateGroupDialog onClose={close} />}>
          Create group
        </DialogButton>
      }
    >
      <SearchableTable
        label="Groups"
        columns={COLUMNS}
        {...tableState(groups)}
        rowKey={entityKey}
        searchText={entityText}
        defaultSort="name"
        empty="This account has no groups."
      />
      <OpenByName type="group" list={groups.reading} />
    </Page>
  )
}
