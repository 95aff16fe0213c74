import type { ReactNode } from 'react'
import { RoleScreen } from '@/components/roles/role-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function RolePage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  return <RoleScreen name={fromSegment((await params).name)} />
}
