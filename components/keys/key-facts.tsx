'use client'

import type { ReactNode } from 'react'
import { Unknown } from '@/components/data/loaded'
import { Badge } from '@/components/ui/badge'
import { Time, useNow } from '@/components/ui/time'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { evidenceOfUse, type UsedKey } from '@/lib/model/keys'
import { daysSince } from '@/lib/model/time'
import { count } from '@/lib/model/words'

interface FactProps {
  iamKey: UsedKey & Pick<AccessKeyDetail, 'status'> & { own?: boolean }
}

export function KeyStatusBadge({ iamKey: { status, own } }: FactProps): ReactNode {
  return (
    <span className="inline-flex gap-1">
      <Badge tone={status === 'Active' ? 'good' : 'neutral'}>{status}</Badge>
      {own && <Badge tone="accent">Console’s</Badge>}
    </span>
  )
}

export function KeyAge({ iamKey: { createdAt } }: FactProps): ReactNode {
  const days = Math.floor(daysSince(createdAt, useNow()))
  return (
    <time dateTime={createdAt} title={`Created ${new Date(createdAt).toString()}`} className="tabular-nums">
      {days < 1 ? 'Under a day' : count(days, 'day')}
    </time>
  )
}

export function KeyLastUse({ iamKey }: FactProps): ReactNode {
  const { lastUse } = iamKey
  if (!lastUse.ok) return <Unknown problem={lastUse.problem} />
  if (!lastUse.value) return <span className="text-muted">Never used</span>
  if (!evidenceOfUse(iamKey)) return <span className="text-muted">Only STS, when it was new</span>
  const { at, service, region } = lastUse.value
  return (
    <>
      <Time at={at} />{' '}
      <span className="text-xs text-muted">{[service, region].filter((fact) => fact !== 'N/A').join(' · ')}</span>
    </>
  )
}
