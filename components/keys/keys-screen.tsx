'use client'

import { Download, Plus, ScanSearch } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { DialogButton } from '@/components/data/dialog-button'
import { failureOf } from '@/components/data/loaded'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useRead } from '@/components/data/use-read'
import { Button } from '@/components/ui/button'
import { toCsv } from '@/lib/model/csv'
import { download } from '@/components/ui/download'
import { Page } from '@/components/ui/page'
import { SearchableTable } from '@/components/ui/searchable-table'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { count } from '@/lib/model/words'
import { CreateKeyDialog } from './create-key-dialog'
import { FindKeyDialog } from './find-key-dialog'
import { KEY_COLUMNS, OWNER_COLUMN } from './key-columns'
import { useKeyFilters } from './key-filters'
import { KeySelection, SELECT_COLUMN } from './key-selection'
import { KEYS_CSV } from './keys-csv'

const COLUMNS = [SELECT_COLUMN, OWNER_COLUMN, ...KEY_COLUMNS]
const NAMED_USERS = 5

const keyText = ({ id, userName, description }: AccessKeyDetail): string =>
  `${id} ${userName} ${description.ok ? description.value : ''}`

export function KeysScreen(): ReactNode {
  const reading = useRead('keys', {})
  const { accountId } = useAccount()
  const [finding, setFinding] = useState(false)
  const { rows, filter, control, explanation } = useKeyFilters(reading.data?.keys)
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
        <>
          <Button icon={ScanSearch} onClick={() => setFinding(true)}>
            Find a leaked key
          </Button>
          <DialogButton variant="primary" icon={Plus} dialog={(close) => <CreateKeyDialog onClose={close} />}>
            Create access key
          </DialogButton>
        </>
      }
    >
      <KeySelection keys={reading.data?.keys ?? []}>
        <SearchableTable
          label="Access keys"
          columns={COLUMNS}
          rows={rows}
          failure={failureOf(reading) ?? partial}
          rowKey={({ id }) => id}
          searchText={keyText}
          defaultSort="-age"
          empty={filter === 'all' ? 'No user has an access key.' : 'No key is in this filter.'}
          filters={control}
          note={explanation}
          tools={(shown) => (
            <Button
              icon={Download}
              disabled={!rows}
              onClick={async () => download(`access-keys-${accountId}.csv`, await toCsv(KEYS_CSV, shown), 'text/csv')}
            >
              Export CSV
            </Button>
          )}
        />
      </KeySelection>
      {finding && <FindKeyDialog onClose={() => setFinding(false)} />}
    </Page>
  )
}
