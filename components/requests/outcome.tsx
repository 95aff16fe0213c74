'use client'

import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useSet } from '@/components/sets/use-set'
import type { Tone } from '@/components/ui/badge'
import { ButtonLink } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import type { SetProgress } from '@/lib/model/journal'
import type { RequestDetail } from '@/lib/model/requests'
import { isOwn } from './standing'

const ENDS: Record<SetProgress['state'] | 'unread', { words: string; tone: Tone }> = {
  unread: { words: 'and started', tone: 'neutral' },
  running: { words: 'and being made', tone: 'accent' },
  done: { words: 'and made', tone: 'good' },
  stopped: { words: 'but it stopped before its end', tone: 'warn' },
  interrupted: { words: 'but it was interrupted', tone: 'warn' },
}

function Approved({ by, end }: { by?: string; end: keyof typeof ENDS }): ReactNode {
  const { paths } = useAccount()
  return (
    <Notice
      tone={ENDS[end].tone}
      title={`Approved by ${by}, ${ENDS[end].words}.`}
      action={
        <ButtonLink size="sm" href={paths.list('activity')}>
          Open Activity
        </ButtonLink>
      }
    />
  )
}

function ApprovedSet({ by, id }: { by?: string; id: string }): ReactNode {
  return <Approved by={by} end={useSet(id).data?.set.state ?? 'unread'} />
}

/** Where a request stands, at the head of its page. One that simply waits needs no words. */
export function Outcome({ request }: { request: RequestDetail }): ReactNode {
  const account = useAccount()
  const { status, obstacle, hasChanged, decidedBy, requester, problem, setId, events } = request
  const last = events.at(-1)
  if (obstacle) return <ProblemNotice problem={obstacle} lead="This cannot be made as the account is now." />
  switch (status) {
    case 'pending':
      if (last?.what === 'reopened')
        return (
          <Notice tone="warn" title="The account has changed, so this must be approved again.">
            Nothing was made. The preview below is the new one.
          </Notice>
        )
      return (
        hasChanged && (
          <Notice tone="warn" title="The account has changed since this was asked for.">
            The preview below is as things are now, and differs from the one that {requester} saw.
          </Notice>
        )
      )
    case 'approved':
      return hasChanged ? (
        <Notice tone="warn" title="The account has changed since this was approved.">
          Collecting it makes nothing, and sends it back to be approved again.
        </Notice>
      ) : (
        <Notice tone="accent" title={`Approved by ${decidedBy}.`}>
          {isOwn(request, account) ? 'Collect it below when you are ready for it.' : `It waits for ${requester}.`}
        </Notice>
      )
    case 'running':
      return <Approved by={decidedBy} end="running" />
    case 'done':
      return setId ? <ApprovedSet by={decidedBy} id={setId} /> : <Approved by={decidedBy} end="done" />
    case 'failed':
      return <ProblemNotice problem={problem} lead="It was approved, but did not go through." />
    case 'declined':
      return (
        <Notice title={`Declined by ${decidedBy}. Nothing was changed.`}>
          {last?.note && <p className="whitespace-pre-wrap">{last.note}</p>}
        </Notice>
      )
    case 'withdrawn':
      return <Notice title={`Withdrawn by ${requester}. Nothing was changed.`} />
    case 'expired':
      return <Notice title="This request has expired. Nothing was changed.">Make the change again to ask anew.</Notice>
  }
}
