'use client'

import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { KeyCard } from '@/components/keys/key-card'
import { useHeldSecret } from '@/components/secret/held-secret'
import { SecretPanel } from '@/components/secret/secret-panel'
import { ButtonLink } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { Page } from '@/components/ui/page'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { rotationOf } from '@/lib/model/rotation'
import { Steps } from './steps'

const REFRESH_MS = 5_000

interface RotationProps {
  userName: string
  oldKeyId: string
}

function Finished({ userName, oldKeyId, remaining }: RotationProps & { remaining: AccessKeyDetail[] }): ReactNode {
  const { held, hold } = useHeldSecret()
  const working = remaining.some(({ status }) => status === 'Active')
  return (
    <div className="flex max-w-4xl flex-col gap-3">
      <Notice
        tone={working ? 'good' : 'warn'}
        title={working ? 'Nothing is left to do.' : `${userName} has no active key.`}
      >
        {userName} has no key {oldKeyId} any more.
      </Notice>
      {/* Someone else may have deleted the old key before this secret was saved. */}
      {held?.shownOn && !held.saved && <SecretPanel held={held} onSaved={(saved) => hold({ ...held, saved })} />}
      {remaining.map((key) => (
        <KeyCard key={key.id} label="Remaining key" iamKey={key} />
      ))}
    </div>
  )
}

export function RotationScreen({ userName, oldKeyId }: RotationProps): ReactNode {
  const { paths } = useAccount()
  const reading = useRead('rotation', { name: userName }, { refetchInterval: REFRESH_MS, staleTime: 0 })
  return (
    <Page
      title={`Rotate a key of ${userName}`}
      description="You can leave at any step and come back: this page reads where things stand from IAM."
      parent={{ label: 'Access keys', href: paths.list('keys') }}
      actions={<ButtonLink href={paths.user(userName)}>Open user</ButtonLink>}
    >
      <Loaded reading={reading} rows={6}>
        {({ keys, lostKeyId }) => {
          const rotation = rotationOf(keys, oldKeyId)
          return rotation.stage === 'done' ? (
            <Finished userName={userName} oldKeyId={oldKeyId} remaining={rotation.remaining} />
          ) : (
            <Steps rotation={rotation} lostKeyId={lostKeyId} readAt={reading.dataUpdatedAt} />
          )
        }}
      </Loaded>
    </Page>
  )
}
