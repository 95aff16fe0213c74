import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { InlinePolicyScreen } from '@/components/policies/inline-policy-screen'
import { fromSegment } from '@/lib/model/paths'

type Params = Promise<{ type: string; holder: string; name?: string[] }>

export default async function InlinePolicyPage({ params }: { params: Params }): Promise<ReactNode> {
  const { type, holder, name: [name, ...rest] = [] } = await params
  if ((type !== 'user' && type !== 'group' && type !== 'role') || rest.length > 0) notFound()
  return <InlinePolicyScreen holder={{ type, name: fromSegment(holder) }} name={name && fromSegment(name)} />
}
