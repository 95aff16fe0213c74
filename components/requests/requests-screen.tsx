'use client'

// The screens of approval. A write that must wait opens ask-dialog.tsx, by way of useWrite and ask-host.tsx. This list
// and request-screen.tsx show what was asked for, standing.ts says whose move it is, and collect.tsx hands over a secret.
import { useMemo, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { Loaded } from '@/components/data/loaded'
import { EntityLink } from '@/components/ui/entity-link'
import { Page, Section } from '@/components/ui/page'
import { EmptyState } from '@/components/ui/placeholders'
import { Table, type Column } from '@/components/ui/table'
import { Time } from '@/components/ui/time'
import type { Paths } from '@/lib/model/paths'
import type { ApprovalRequest } from '@/lib/model/requests'
import { shelfOf } from './standing'
import { StatusBadge } from './status-badge'
import { useRequests } from './use-requests'
import { titleOf } from './wording'

const columnsOf = (paths: Paths): Column<ApprovalRequest>[] => [
  {
    id: 'what',
    header: 'What',
    cell: (request) => (
      <div title={titleOf(request)} className="truncate">
        <EntityLink href={paths.request(request.id)}>{titleOf(request)}</EntityLink>
      </div>
    ),
    className: 'w-2/5 max-w-0 min-w-48',
  },
  {
    id: 'reason',
    header: 'Reason',
    cell: ({ reason }) => (
      <div title={reason} className="truncate">
        {reason}
      </div>
    ),
    className: 'w-1/4 max-w-0 text-muted',
  },
  { id: 'who', header: 'Asked by', cell: ({ requester }) => requester, className: 'text-muted' },
  { id: 'when', header: 'When', cell: ({ askedAt }) => <Time at={askedAt} />, className: 'text-muted' },
  { id: 'status', header: 'Status', cell: (request) => <StatusBadge request={request} /> },
]

function Shelves({ requests }: { requests: readonly ApprovalRequest[] }): ReactNode {
  const account = useAccount()
  const columns = useMemo(() => columnsOf(account.paths), [account.paths])
  const shelves = [
    {
      shelf: 'waiting',
      title: 'Waiting for you',
      empty:
        account.rights.role === 'administrator'
          ? 'Nothing waits for you. When someone else asks for a change, open it here to approve or decline it.'
          : 'Nothing waits for you. When a key or password that you asked for is approved, collect it here.',
    },
    {
      shelf: 'yours',
      title: 'Yours',
      empty: account.locked
        ? `You have no open request. ${account.locked}`
        : 'You have no open request. Make a change on any page, and if it needs approval you are asked for a reason.',
    },
    { shelf: 'others', title: 'Waiting for others' },
    { shelf: 'decided', title: 'Decided', empty: 'Nothing has been decided yet. Requests move here once they end.' },
  ]
  return shelves.map(({ shelf, title, empty }) => {
    const rows = requests.filter((request) => shelfOf(request, account) === shelf)
    if (rows.length === 0 && !empty) return null
    return (
      <Section key={shelf} title={title}>
        {rows.length > 0 ? (
          <Table label={title} columns={columns} rows={rows} rowKey={({ id }) => id} />
        ) : (
          <EmptyState>{empty}</EmptyState>
        )}
      </Section>
    )
  })
}

export function RequestsScreen(): ReactNode {
  const { rights } = useAccount()
  const reading = useRequests()
  return (
    <Page title="Requests" description="Changes that a second person approves before they are made.">
      {rights.approval ? (
        <Loaded reading={reading} rows={6}>
          {(requests) => <Shelves requests={requests} />}
        </Loaded>
      ) : (
        <EmptyState>
          Changes in this account need no approval. To require it, give the account an “approval” in a team’s settings.
        </EmptyState>
      )}
    </Page>
  )
}
