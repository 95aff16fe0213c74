import type { ReactNode } from 'react'
import { EditPolicyScreen } from '@/components/policies/edit-policy-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function EditPolicyPage({ params }: { params: Promise<{ arn: string }> }): Promise<ReactNode> {
  return <EditPolicyScreen arn={fromSegment((await params).arn)} />
}
