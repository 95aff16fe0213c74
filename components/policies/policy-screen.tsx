'use client'

import { Files } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { currentOf, Loaded } from '@/components/data/loaded'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useRead } from '@/components/data/use-read'
import { EntityProperties } from '@/components/entities/entity-properties'
import { Badge } from '@/components/ui/badge'
import { ButtonLink } from '@/components/ui/button'
import { Page, Section } from '@/components/ui/page'
import { Property } from '@/components/ui/properties'
import { Time } from '@/components/ui/time'
import { isAwsManaged, nameOf } from '@/lib/model/arn'
import { HoldersSection } from './holders-section'
import { PolicyDocument } from './policy-document'

export function PolicyScreen({ arn }: { arn: string }): ReactNode {
  const { paths } = useAccount()
  const reading = useRead('policy', { arn })
  return (
    <Page
      title={nameOf(arn)}
      description={currentOf(reading)?.description}
      parent={{ label: 'Policies', href: paths.list('policies') }}
      actions={
        <ButtonLink icon={Files} href={paths.newPolicy(arn)}>
          Copy
        </ButtonLink>
      }
      badges={isAwsManaged(arn) && <Badge>AWS managed</Badge>}
    >
      <Loaded reading={reading} rows={6}>
        {(policy) => (
          <>
            <EntityProperties entity={policy}>
              <Property label="Updated">
                <Time at={policy.updatedAt} />
              </Property>
              <Property label="Version in force">{policy.defaultVersionId}</Property>
              <Property label="Uses as a boundary">{policy.boundaryCount}</Property>
            </EntityProperties>
            <HoldersSection policy={policy} />
            <Section title="Document">
              {policy.document.ok ? (
                <PolicyDocument label="Policy JSON" text={policy.document.value} />
              ) : (
                <ProblemNotice problem={policy.document.problem} onRetry={reading.refetch} />
              )}
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  )
}
