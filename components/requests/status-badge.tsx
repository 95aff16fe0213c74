import type { ReactNode } from 'react'
import { Badge, type Tone } from '@/components/ui/badge'
import type { ApprovalRequest, RequestStatus } from '@/lib/model/requests'

const LOOKS: Record<RequestStatus, { label: string; tone: Tone }> = {
  pending: { label: 'Needs approval', tone: 'warn' },
  approved: { label: 'Ready to collect', tone: 'accent' },
  running: { label: 'In progress', tone: 'accent' },
  // Not "Done": a request knows only that its set was started. Its page says how far that got.
  done: { label: 'Approved', tone: 'good' },
  failed: { label: 'Failed', tone: 'danger' },
  declined: { label: 'Declined', tone: 'neutral' },
  withdrawn: { label: 'Withdrawn', tone: 'neutral' },
  expired: { label: 'Expired', tone: 'neutral' },
}

export function StatusBadge({ request: { status } }: { request: ApprovalRequest }): ReactNode {
  const { label, tone } = LOOKS[status]
  return <Badge tone={tone}>{label}</Badge>
}
