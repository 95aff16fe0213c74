import { useQuery } from '@tanstack/react-query'
import { useRef, type ReactNode } from 'react'
import { endSessions } from '@/app/[account]/actions'
import { useAccount } from '@/components/data/account'
import { DialogButton } from '@/components/data/dialog-button'
import { Loaded } from '@/components/data/loaded'
import { submission } from '@/components/data/submission'
import { fetchSignedIn, type Reading } from '@/components/data/use-read'
import { useWrite } from '@/components/data/use-write'
import { Badge } from '@/components/ui/badge'
import { FormDialog } from '@/components/ui/form-dialog'
import { Notice } from '@/components/ui/notice'
import { Section } from '@/components/ui/page'
import { Table, type Column } from '@/components/ui/table'
import { Time } from '@/components/ui/time'
import type { SignedInPerson } from '@/lib/model/sessions'

function EndDialog({ name, onClose }: { name: string; onClose: () => void }): ReactNode {
  const isOwn = useAccount().member === name
  const signingOut = useRef<HTMLFormElement>(null)
  // Without a session every part of this page would fail, so it is left for the one that says so.
  const ending = useWrite(endSessions, { onDone: () => (isOwn ? signingOut.current?.submit() : onClose()) })
  return (
    <>
      <form ref={signingOut} hidden method="post" action="/auth/sign-out" />
      <FormDialog
        title={`End the sessions of ${name}?`}
        submitLabel="End sessions"
        danger
        onClose={onClose}
        onSubmit={() => ending.run({ name })}
        {...submission(ending)}
      >
        <p>
          {isOwn
            ? 'You are signed out of this console in every browser, this one too.'
            : 'They are signed out of this console in every browser.'}{' '}
          A change that is already running goes on.
        </p>
        {!isOwn && (
          <Notice tone="warn" title="They can sign in again.">
            <p>To keep them out, first disable them at your identity provider, or take them out of their groups.</p>
          </Notice>
        )}
      </FormDialog>
    </>
  )
}

function Name({ name }: { name: string }): ReactNode {
  const { member } = useAccount()
  return (
    <span className="wrap-anywhere">
      {name} {name === member && <Badge>You</Badge>}
    </span>
  )
}

const COLUMNS: Column<SignedInPerson>[] = [
  { id: 'name', header: 'Person', cell: ({ name }) => <Name name={name} /> },
  { id: 'sessions', header: 'Sessions', cell: ({ sessions }) => sessions },
  {
    id: 'signed-in',
    header: 'Last sign-in',
    cell: ({ signedInAt }) => (signedInAt ? <Time at={signedInAt} /> : <span className="text-muted">Unknown</span>),
  },
  { id: 'until', header: 'Expires', cell: ({ until }) => <Time at={until} /> },
  {
    id: 'controls',
    header: 'Actions',
    controls: true,
    cell: ({ name, obstacle }) => (
      <DialogButton size="sm" disabledReason={obstacle} dialog={(close) => <EndDialog name={name} onClose={close} />}>
        End sessions
      </DialogButton>
    ),
  },
]

/** For an administrator of a team's console. */
export function SignedInSection(): ReactNode {
  const { slug, accountId } = useAccount()
  const reading: Reading<SignedInPerson[]> = useQuery({
    queryKey: [slug, accountId, 'signed in'],
    queryFn: fetchSignedIn,
  })
  return (
    <Section
      title="Signed in to this console"
      description="The people who may open this account and have a session now."
    >
      <Loaded reading={reading}>
        {(people) => (
          <Table
            label="People who are signed in"
            columns={COLUMNS}
            rows={people.filter(({ accounts }) => accounts.includes(slug))}
            rowKey={({ name }) => name}
          />
        )}
      </Loaded>
    </Section>
  )
}
