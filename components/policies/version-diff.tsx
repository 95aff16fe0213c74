'use client'

import type { ReactNode } from 'react'
import { failureOf } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { DocumentDiff } from '@/components/policy-editor/document-diff'
import { Skeleton } from '@/components/ui/placeholders'

/** Two stored versions of a policy, side by side. */
export function VersionDiff({ arn, from, to }: { arn: string; from: string; to: string }): ReactNode {
  const before = useRead('policy-version', { arn, id: from })
  const after = useRead('policy-version', { arn, id: to })
  if (before.data === undefined || after.data === undefined)
    return failureOf(before) ?? failureOf(after) ?? <Skeleton rows={6} />
  return <DocumentDiff before={before.data} after={after.data} beforeLabel={from} afterLabel={to} />
}
