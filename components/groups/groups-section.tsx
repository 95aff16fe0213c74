'use client'

import type { ReactNode } from 'react'
import { useRead } from '@/components/data/use-read'
import { MembershipSection } from './membership'

export function GroupsSection({ userName }: { userName: string }): ReactNode {
  const reading = useRead('user-groups', { name: userName })
  return <MembershipSection rowType="group" reading={reading} pairOf={(groupName) => ({ groupName, userName })} />
}
