'use client'

import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { currentOf, Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { PolicyLink } from '@/components/entities/columns'
import { EntityProperties } from '@/components/entities/entity-properties'
import { TagsSection } from '@/components/entities/tags-section'
import { AttachedPoliciesSection } from '@/components/policies/attached-policies-section'
import { PolicyDocument } from '@/components/policies/policy-document'
import { Notice } from '@/components/ui/notice'
import { Page, Section } from '@/components/ui/page'
import { Property } from '@/components/ui/properties'
import { Time } from '@/components/ui/time'
import { protectionOf } from '@/lib/model/roles'

export function RoleScreen({ name }: { name: string }): ReactNode {
  const { paths } = useAccount()
  const reading = useRead('role', { name })
  const current = currentOf(reading)
  const protection = current && protectionOf(current)
  return (
    <Page
      title={current?.name ?? name}
      description={current?.description}
      parent={{ label: 'Roles', href: paths.list('roles') }}
    >
      {protection && <Notice>{protection}</Notice>}
      <Loaded reading={reading} rows={6}>
        {(role) => (
          <>
            <EntityProperties entity={role}>
              <Property label="Last used">
                {role.lastUse ? <Time at={role.lastUse.at} /> : 'Not in the last 400 days'}
              </Property>
              <Property label="Permissions boundary" wide>
                {role.boundaryArn ? <PolicyLink arn={role.boundaryArn} /> : 'None'}
              </Property>
            </EntityProperties>
            <AttachedPoliciesSection holder={{ type: 'role', name: role.name }} protection={protection} />
            <Section title="Trust policy" description="Who may assume this role.">
              <PolicyDocument label="Trust policy JSON" text={role.trustPolicy} />
            </Section>
            <TagsSection tags={role.tags} />
          </>
        )}
      </Loaded>
    </Page>
  )
}
