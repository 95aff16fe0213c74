'use client'

import { Download } from 'lucide-react'
import { useQueryState } from 'nuqs'
import { useMemo, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { failureOf } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { Button } from '@/components/ui/button'
import { toCsv, type CsvColumns } from '@/lib/model/csv'
import { download } from '@/components/ui/download'
import { Select } from '@/components/ui/input'
import { Notice } from '@/components/ui/notice'
import { Page } from '@/components/ui/page'
import { SearchableTable } from '@/components/ui/searchable-table'
import type { Column } from '@/components/ui/table'
import { Time } from '@/components/ui/time'
import { count } from '@/lib/model/words'
import { DetailsButton } from './entry-details'
import { OutcomeBadge, outcomeOf, OUTCOMES, wordsOf, type ActivityEntry } from './outcome'
import { UndoButton } from './undo-button'

const REFRESH_MS = 5_000

const COLUMNS: Column<ActivityEntry>[] = [
  {
    id: 'when',
    header: 'When',
    sortBy: ({ at }) => Date.parse(at),
    cell: ({ at }) => <Time at={at} />,
    className: 'text-muted',
  },
  {
    id: 'what',
    header: 'What',
    cell: (entry) => <span title={wordsOf(entry)}>{wordsOf(entry)}</span>,
    className: 'w-full max-w-0 min-w-80 truncate',
  },
  {
    id: 'who',
    header: 'Who',
    sortBy: ({ actor }) => actor.name,
    cell: ({ actor }) => actor.name,
    className: 'text-muted',
  },
  { id: 'outcome', header: 'Outcome', sortBy: outcomeOf, cell: (entry) => <OutcomeBadge entry={entry} /> },
  {
    id: 'controls',
    header: 'Actions',
    controls: true,
    cell: (entry) => (
      <>
        <DetailsButton entry={entry} />
        <UndoButton entry={entry} />
      </>
    ),
  },
]

const CSV: CsvColumns<ActivityEntry> = {
  time: ({ at }) => at,
  account: ({ account }) => account.id,
  who: ({ actor }) => actor.name,
  as: ({ actor }) => actor.arn,
  kind: ({ kind }) => kind,
  target: ({ target }) => target.name,
  what: wordsOf,
  outcome: outcomeOf,
  problem: ({ problem }) => problem?.message,
  request_ids: ({ requestIds }) => requestIds?.join(' '),
}

const areaOf = ({ kind }: ActivityEntry): string => kind.split('.')[0] ?? kind
const entryText = (entry: ActivityEntry): string =>
  Object.values(CSV)
    .map((cell) => cell(entry))
    .join(' ')
const toJsonLines = (entries: readonly ActivityEntry[]): string =>
  entries.map(({ obstacle, ...entry }) => `${JSON.stringify({ version: 1, ...entry })}\n`).join('')

export function ActivityScreen(): ReactNode {
  const { accountId } = useAccount()
  const reading = useRead('activity', {}, { staleTime: 0, refetchInterval: REFRESH_MS })
  const [outcome, setOutcome] = useQueryState('outcome', { defaultValue: '' })
  const [area, setArea] = useQueryState('kind', { defaultValue: '' })
  const { entries, unreadable = 0 } = reading.data ?? {}
  const rows = useMemo(
    () => entries?.filter((entry) => (!outcome || outcomeOf(entry) === outcome) && (!area || areaOf(entry) === area)),
    [entries, outcome, area],
  )
  const fileName = `activity-${accountId}`
  return (
    <Page
      title="Activity"
      description="Every change made through this console. Changes made elsewhere are in CloudTrail."
    >
      {unreadable > 0 && (
        <Notice tone="warn">
          {count(unreadable, 'line')} of the journal could not be read: cut off by a crash, or written by a later
          release.
        </Notice>
      )}
      <SearchableTable
        label="Activity"
        columns={COLUMNS}
        rows={rows}
        failure={failureOf(reading)}
        rowKey={({ id }) => id}
        searchText={entryText}
        defaultSort="-when"
        empty={
          entries?.length ? 'No change matches these filters.' : 'Nothing has been changed through this console yet.'
        }
        filters={
          <>
            <Select aria-label="Kind" value={area} onChange={({ target }) => void setArea(target.value)}>
              <option value="">Any kind</option>
              {[...new Set([...(entries ?? []).map(areaOf), area])]
                .filter(Boolean)
                .sort()
                .map((name) => (
                  <option key={name}>{name}</option>
                ))}
            </Select>
            <Select aria-label="Outcome" value={outcome} onChange={({ target }) => void setOutcome(target.value)}>
              <option value="">Any outcome</option>
              {Object.entries(OUTCOMES).map(([value, { label }]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </Select>
          </>
        }
        tools={(shown) => (
          <>
            <Button
              icon={Download}
              disabled={!rows}
              onClick={async () => download(`${fileName}.csv`, await toCsv(CSV, shown), 'text/csv')}
            >
              Export CSV
            </Button>
            <Button icon={Download} disabled={!rows} onClick={() => download(`${fileName}.jsonl`, toJsonLines(shown))}>
              JSON Lines
            </Button>
          </>
        )}
      />
    </Page>
  )
}
