import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { Shell } from '@/components/shell/shell'
import { SANDBOX_SLUG } from '@/lib/model/connection'
import { fromSegment } from '@/lib/model/paths'
import { getRuntime } from '@/lib/server/runtime'

interface LayoutProps {
  params: Promise<{ account: string }>
  children: ReactNode
}

export default async function AccountLayout({ params, children }: LayoutProps): Promise<ReactNode> {
  const slug = fromSegment((await params).account)
  const { connections, readOnly } = getRuntime()
  const label = connections.find((connection) => connection.slug === slug)?.label ?? notFound()
  return <Shell setup={{ slug, label, sandbox: slug === SANDBOX_SLUG, readOnly }}>{children}</Shell>
}
