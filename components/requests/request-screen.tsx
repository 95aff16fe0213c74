'use client'

import { useQueryClient } from '@tanstack/react-query'
import { useEffect, useRef, useState, type ReactNode } from 'react'
import { approveRequest } from '@/app/[account]/actions'
import { useAccount } from '@/components/data/account'
import { currentOf, Loaded } from '@/components/data/loaded'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useRead } from '@/components/data/use-read'
import { useWrite } from '@/components/data/use-write'
import { useConsents } from '@/components/preview/use-preview'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { Page, Section } from '@/components/ui/page'
import { Properties, Property } from '@/components/ui/properties'
import { Time } from '@/components/ui/time'
import { isOpen, type RequestDetail } from '@/lib/model/requests'
import { CollectButton } from './collect'
import { Effects } from './effects'
import { DeclineButton, WithdrawButton } from './endings'
import { History } from './history'
import { Outcome } from './outcome'
import { SetProgress } from './set-progress'
import { isOwn, whyNotDecide } from './standing'
import { LiveStatusBadge } from './status-badge'
import { requestsKey, useRequests } from './use-requests'
import { WhatIsDone } from './what-is-done'
import { WhyList } from './why-list'
import { describeTarget, titleOf, whatComesNext } from './wording'

function Facts({ request }: { request: RequestDetail }): ReactNode {
  const { requester, askedAt, expiresAt, target, reason, decidedBy, review } = request
  // A review gives the account's reasons as they are now, and knows nothing of the requester's role.
  const ofRights = request.why.filter(({ rule }) => rule === 'rights')
  const why = review?.why.length ? [...ofRights, ...review.why] : request.why
  return (
    <Properties>
      <Property label="Asked by">{requester}</Property>
      <Property label="When">
        <Time at={askedAt} />
      </Property>
      <Property label="Concerns">{describeTarget(target)}</Property>
      {isOpen(request) ? (
        <Property label="Expires">
          <Time at={expiresAt} />
        </Property>
      ) : (
        <Property label="Decided by">{decidedBy ?? 'Nobody'}</Property>
      )}
      <Property label="Reason" wide>
        <span className="whitespace-pre-wrap">{reason}</span>
      </Property>
      <Property label={`Why it ${isOpen(request) ? 'needs' : 'needed'} approval`} wide>
        <WhyList why={why} />
      </Property>
    </Properties>
  )
}

/** A decision takes its own button away. The focus then goes to the head of the page, where the outcome is. */
function useFocusOnOutcome(status: RequestDetail['status']): void {
  const last = useRef(status)
  useEffect(() => {
    if (last.current !== status && document.activeElement === document.body) document.querySelector('h1')?.focus()
    last.current = status
  }, [status])
}

function Request({ request }: { request: RequestDetail }): ReactNode {
  const account = useAccount()
  const { id, status, review, obstacle } = request
  const approving = useWrite(approveRequest)
  const consents = useConsents(review?.digest ?? '', review?.preview)
  // The page can be read again at any time. What replaces the preview under a person's eyes is not approved unseen.
  const [seen, see] = useState(review?.digest)
  if (review && !seen) see(review.digest)
  const refusal = account.readOnly ? account.locked : whyNotDecide(request, account)
  const decides = status === 'pending' && !refusal
  const isUnseen = decides && review !== undefined && review.digest !== seen
  const blocker =
    refusal ??
    (!review || obstacle ? 'It cannot be made as the account is now.' : undefined) ??
    (isUnseen ? 'The account has changed. Confirm that you have read the new preview.' : consents.blocker)
  const nextWords = useRef<HTMLParagraphElement>(null)
  useFocusOnOutcome(status)
  const setId = request.setId ?? approving.setId
  const isToldOtherwise = status !== 'pending' || (approving.problem?.kind === 'changed' && (isUnseen || obstacle))
  return (
    <>
      <Outcome request={request} />
      <Facts request={request} />
      {setId && <SetProgress id={setId} />}
      <WhatIsDone request={request} />
      {review && <Effects review={review} consents={consents} decides={decides} />}
      {isOpen(request) && (
        <Section title={status === 'pending' ? 'Decision' : 'Collection'}>
          {isUnseen && (
            <Notice
              tone="warn"
              title="The account has changed since you opened this page."
              action={
                <Button size="sm" onClick={() => (see(review.digest), nextWords.current?.focus())}>
                  I have read it again
                </Button>
              }
            >
              The preview above is the new one. Nothing has been done: read it, and approve again.
            </Notice>
          )}
          {!isToldOtherwise && <ProblemNotice problem={approving.problem} />}
          <div className="flex flex-wrap items-center gap-2 rounded-lg border bg-sunken px-3 py-2.5">
            <p ref={nextWords} tabIndex={-1} className="grow basis-72 wrap-anywhere text-muted outline-none">
              {whatComesNext(request, isOwn(request, account), refusal)}
            </p>
            {isOwn(request, account) ? <WithdrawButton id={id} /> : !refusal && <DeclineButton id={id} />}
            {status === 'pending' ? (
              <Button
                variant="primary"
                busy={approving.busy}
                disabledReason={blocker}
                onClick={() => review && approving.run({ id, digest: review.digest })}
              >
                Approve
              </Button>
            ) : (
              isOwn(request, account) && <CollectButton request={request} />
            )}
          </div>
        </Section>
      )}
      <History events={request.events} />
    </>
  )
}

/** The review is dear to work out, so the page follows the list and is read again only when the two disagree. */
function useRequest(id: string): ReturnType<typeof useRead<'request'>> {
  const { slug, accountId } = useAccount()
  const queries = useQueryClient()
  const reading = useRead('request', { id }, { staleTime: 0 })
  const { refetch, dataUpdatedAt } = reading
  const [shown, listed] = [reading.data, useRequests().data?.find((one) => one.id === id)].map(
    (request) => request && `${request.status} ${request.events.length}`,
  )
  const isBehind = shown !== undefined && listed !== undefined && shown !== listed
  useEffect(() => {
    if (!isBehind) return
    void refetch({ cancelRefetch: false })
  }, [isBehind, listed, refetch])
  useEffect(
    () => void queries.invalidateQueries({ queryKey: requestsKey({ slug, accountId }) }),
    [dataUpdatedAt, queries, slug, accountId],
  )
  return reading
}

export function RequestScreen({ id }: { id: string }): ReactNode {
  const { paths } = useAccount()
  const reading = useRequest(id)
  const request = currentOf(reading)
  return (
    <Page
      title={request ? titleOf(request) : 'Request'}
      parent={{ label: 'Requests', href: paths.list('requests') }}
      badges={request && <LiveStatusBadge request={request} />}
    >
      <div className="flex max-w-5xl flex-col gap-4">
        <Loaded reading={reading} rows={6}>
          {(loaded) => <Request key={id} request={loaded} />}
        </Loaded>
      </div>
    </Page>
  )
}
