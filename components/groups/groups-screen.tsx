'use client'

import type { ReactNode } from 'react'
import { failureOf } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import {
  ARN_COLUMN,
  CREATED_COLUMN,
  entityKey,
  entityText,
  nameColumn,
  PATH_COLUMN,
} from '@/components/entities/columns'
import { Page } from '@/components/ui/page'
import { SearchableTable } from '@/components/ui/searchable-table'

const COLUMNS = [nameColumn('group'), PATH_COLUMN, ARN_COLUMN, CREATED_COLUMN]

export function GroupsScreen(): ReactNode {
  const groups = useRead('groups', {})
  return (
    <Page title="Groups" description="Sets of users that share policies.">
      <SearchableTable
        label="Groups"
        columns={COLUMNS}
        rows={groups.data}
        failure={failureOf(groups)}
        rowKey={entityKey}
        searchText={entityText}
        defaultSort="name"
        empty="This account has no groups."
      />
    </Page>
  )
}
