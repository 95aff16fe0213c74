import type { ReactNode } from 'react'
import { PolicyScreen } from '@/components/policies/policy-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function PolicyPage({ params }: { params: Promise<{ arn: string }> }): Promise<ReactNode> {
  return <PolicyScreen arn={fromSegment((await params).arn)} />
}
