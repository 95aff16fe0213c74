'use client'

import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Time, useNow } from '@/components/ui/time'
import { daysSince } from '@/lib/model/time'

const EXPIRING_DAYS = 30

export function Expiry({ at }: { at: string | undefined }): ReactNode {
  const now = useNow()
  if (!at) return <Badge tone="warn">Unknown</Badge>
  const daysLeft = -daysSince(at, now)
  return (
    <span className="inline-flex items-center gap-2">
      {daysLeft <= 0 ? (
        <Badge tone="danger">Expired</Badge>
      ) : daysLeft <= EXPIRING_DAYS ? (
        <Badge tone="warn">Expiring</Badge>
      ) : (
        <Badge tone="good">Valid</Badge>
      )}
      <Time at={at} />
    </span>
  )
}
