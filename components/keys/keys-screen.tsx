'use client'

import { Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { DialogButton } from '@/components/data/dialog-button'
import { failureOf } from '@/components/data/loaded'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useRead } from '@/components/data/use-read'
import { Page } from '@/components/ui/page'
import { SearchableTable } from '@/components/ui/searchable-table'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { count } from '@/lib/model/words'
import { CreateKeyDialog } from './create-key-dialog'
import { KEY_COLUMNS, OWNER_COLUMN } from './key-columns'

const COLUMNS = [OWNER_COLUMN, ...KEY_COLUMNS]
const NAMED_USERS = 5

const keyText = ({ id, userName }: AccessKeyDetail): string => `${id} ${userName}`

export function KeysScreen(): ReactNode {
  const reading = useRead('keys', {})
  const unread = reading.data?.unread ?? []
  const names = unread.slice(0, NAMED_USERS).map(({ userName }) => userName)
  const partial = unread[0] && (
    <ProblemNotice
      lead={`The keys of ${count(unread.length, 'user')} could not be read, and are not listed: ${names.join(', ')}${unread.length > NAMED_USERS ? '…' : '.'}`}
      problem={unread[0].problem}
      onRetry={reading.refetch}
    />
  )
  return (
    <Page
      title="Access keys"
      description="Every user’s keys. AWS reports a key’s use late, by minutes or hours."
      actions={
        <DialogButton variant="primary" icon={Plus} dialog={(close) => <CreateKeyDialog onClose={close} />}>
          Create access key
        </DialogButton>
      }
    >
      <SearchableTable
        label="Access keys"
        columns={COLUMNS}
        rows={reading.data?.keys}
        failure={failureOf(reading) ?? partial}
        rowKey={({ id }) => id}
        searchText={keyText}
        defaultSort="-age"
        empty="No user has an access key."
      />
    </Page>
  )
}
