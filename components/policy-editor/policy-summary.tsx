'use client'

import { useMemo, useState, type ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import type { Policy } from '@/lib/policy'
import type { Catalogue } from '@/lib/policy/catalogue'
import { summarize } from '@/lib/policy/summary'

const SHOWN_AT_FIRST = 30

/** A policy in plain words, by service and access level. */
export function PolicySummary({ policy, catalogue }: { policy: Policy; catalogue: Catalogue }): ReactNode {
  const lines = useMemo(() => summarize(policy, catalogue), [policy, catalogue])
  const [all, setAll] = useState(false)
  if (lines.length === 0) return <p className="text-xs text-muted">The policy names no action yet.</p>
  return (
    <ul aria-label="Summary" className="flex flex-col gap-2 text-xs">
      {lines
        .slice(0, all ? undefined : SHOWN_AT_FIRST)
        .map(({ effect, title, access, resources, conditional }, index) => (
          <li key={index} className="flex items-start gap-2">
            <Badge tone={effect === 'Allow' ? 'good' : 'danger'}>{effect}</Badge>
            <p className="min-w-0 pt-0.5 wrap-anywhere">
              <span className="font-medium">{title}:</span> {access}
              <span className="text-muted">
                {resources && `, on ${resources}`}
                {conditional && ', under conditions'}
              </span>
            </p>
          </li>
        ))}
      {!all && lines.length > SHOWN_AT_FIRST && (
        <li>
          <Button size="sm" onClick={() => setAll(true)}>
            Show all {lines.length}
          </Button>
        </li>
      )}
    </ul>
  )
}
