'use client'

import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { AttachedPoliciesSection } from '@/components/policies/attached-policies-section'
import { Page } from '@/components/ui/page'

export function GroupScreen({ name }: { name: string }): ReactNode {
  const { paths } = useAccount()
  return (
    <Page title={name} parent={{ label: 'Groups', href: paths.list('groups') }}>
      <AttachedPoliciesSection holder={{ type: 'group', name }} />
    </Page>
  )
}
