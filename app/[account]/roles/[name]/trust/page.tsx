import type { ReactNode } from 'react'
import { TrustScreen } from '@/components/roles/trust-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function TrustPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  return <TrustScreen name={fromSegment((await params).name)} />
}
