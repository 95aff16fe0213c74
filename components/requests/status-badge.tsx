'use client'

import type { ReactNode } from 'react'
import { useSet } from '@/components/sets/use-set'
import { Badge, type Tone } from '@/components/ui/badge'
import type { SetProgress } from '@/lib/model/journal'
import type { ApprovalRequest, RequestStatus } from '@/lib/model/requests'

const LOOKS: Record<RequestStatus | SetProgress['state'] | 'started', { label: string; tone: Tone }> = {
  pending: { label: 'Needs approval', tone: 'warn' },
  approved: { label: 'Ready to collect', tone: 'accent' },
  started: { label: 'Started', tone: 'neutral' },
  running: { label: 'In progress', tone: 'accent' },
  done: { label: 'Done', tone: 'good' },
  stopped: { label: 'Stopped', tone: 'danger' },
  interrupted: { label: 'Interrupted', tone: 'danger' },
  failed: { label: 'Failed', tone: 'danger' },
  declined: { label: 'Declined', tone: 'neutral' },
  withdrawn: { label: 'Withdrawn', tone: 'neutral' },
  expired: { label: 'Expired', tone: 'neutral' },
}

/** A request that started a set is only as done as that set. */
export function StatusBadge({ request: { status, setId, setState } }: { request: ApprovalRequest }): ReactNode {
  const { label, tone } = LOOKS[setId ? (setState ?? 'started') : status]
  return <Badge tone={tone}>{label}</Badge>
}

function SetBadge({ request, setId }: { request: ApprovalRequest; setId: string }): ReactNode {
  return <StatusBadge request={{ ...request, setState: useSet(setId).data?.set.state }} />
}

/** For a request's own page, which follows its set. */
export function LiveStatusBadge({ request }: { request: ApprovalRequest }): ReactNode {
  return request.setId ? <SetBadge request={request} setId={request.setId} /> : <StatusBadge request={request} />
}
