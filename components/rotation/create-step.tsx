'use client'

import { usePathname } from 'next/navigation'
import type { ReactNode } from 'react'
import { createKey } from '@/app/[account]/keys/actions'
import { WriteButton } from '@/components/data/dialog-button'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useChange } from '@/components/data/use-change'
import { DeleteKeyButton } from '@/components/keys/delete-key-button'
import { useHeldSecret } from '@/components/secret/held-secret'
import { SecretPanel } from '@/components/secret/secret-panel'
import type { StepProps } from './prepare-step'
import { Controls, Step } from './timeline'

export function CreateStep({ rotation }: StepProps): ReactNode {
  const shownOn = usePathname()
  const [held, hold] = useHeldSecret()
  const create = useChange(createKey, { onDone: (key) => hold({ key, saved: false, shownOn }) })
  const { oldKey } = rotation
  const secret = held?.shownOn === shownOn ? held : undefined
  const newKey = 'newKey' in rotation ? rotation.newKey : undefined
  const due = secret ? !secret.saved : rotation.stage === 'create'

  return (
    <Step
      number={2}
      title="Create"
      state={due ? 'current' : secret || newKey ? 'done' : 'ahead'}
      summary="A second key is made beside the old one, which keeps working."
    >
      <ProblemNotice problem={create.problem} />
      {secret && <SecretPanel held={secret} onSaved={(saved) => hold({ ...secret, saved })} />}
      {!secret && rotation.stage === 'create' && (
        <Controls>
          <WriteButton
            variant="primary"
            busy={create.busy}
            onClick={() => create.run({ userName: oldKey.userName, seenKeyIds: [oldKey.id] })}
          >
            Create new key
          </WriteButton>
        </Controls>
      )}
      {!secret && newKey && (
        <Controls>
          <span>Lost its secret? It cannot be shown again.</span>
          <DeleteKeyButton
            size="sm"
            iamKey={newKey}
            disabledReason={
              oldKey.status === 'Active' ? undefined : 'Reactivate the old key first, so that one key works.'
            }
          >
            Discard new key
          </DeleteKeyButton>
        </Controls>
      )}
    </Step>
  )
}
