import type { ReactNode } from 'react'
import { GroupScreen } from '@/components/groups/group-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function GroupPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  return <GroupScreen name={fromSegment((await params).name)} />
}
