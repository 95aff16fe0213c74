'use client'

import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { KeyCard } from '@/components/keys/key-card'
import { ButtonLink } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { Page } from '@/components/ui/page'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { rotationOf } from '@/lib/model/rotation'
import { CreateStep } from './create-step'
import { PrepareStep } from './prepare-step'
import { RetireSteps } from './retire-steps'
import { Timeline } from './timeline'

const REFRESH_MS = 5_000

interface RotationProps {
  userName: string
  oldKeyId: string
}

function Progress({ userName, oldKeyId, keys }: RotationProps & { keys: AccessKeyDetail[] }): ReactNode {
  const rotation = rotationOf(keys, oldKeyId)
  if (rotation.stage === 'done') {
    const working = rotation.remaining.some(({ status }) => status === 'Active')
    return (
      <div className="flex max-w-4xl flex-col gap-3">
        <Notice
          tone={working ? 'good' : 'warn'}
          title={working ? 'Nothing is left to do.' : `${userName} has no active key.`}
        >
          {userName} has no key {oldKeyId} any more.
        </Notice>
        {rotation.remaining.map((key) => (
          <KeyCard key={key.id} label="Remaining key" iamKey={key} />
        ))}
      </div>
    )
  }
  return (
    <Timeline>
      <PrepareStep rotation={rotation} />
      <CreateStep rotation={rotation} />
      <RetireSteps rotation={rotation} />
    </Timeline>
  )
}

export function RotationScreen({ userName, oldKeyId }: RotationProps): ReactNode {
  const { paths } = useAccount()
  const reading = useRead('user-keys', { name: userName }, { refetchInterval: REFRESH_MS, staleTime: 0 })
  return (
    <Page
      title={`Rotate a key of ${userName}`}
      description="You can leave at any step and come back: this page reads where things stand from IAM."
      parent={{ label: 'Access keys', href: paths.list('keys') }}
      actions={<ButtonLink href={paths.user(userName)}>Open user</ButtonLink>}
    >
      <Loaded reading={reading} rows={6}>
        {(keys) => <Progress userName={userName} oldKeyId={oldKeyId} keys={keys} />}
      </Loaded>
    </Page>
  )
}
