import type { ReactNode } from 'react'
import { UserScreen } from '@/components/users/user-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function UserPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  return <UserScreen name={fromSegment((await params).name)} />
}
