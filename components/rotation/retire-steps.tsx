'use client'

import type { ReactNode } from 'react'
import { DeleteKeyButton } from '@/components/keys/delete-key-button'
import { KeyCard } from '@/components/keys/key-card'
import { KeyStatusButton } from '@/components/keys/key-status-button'
import { useHeldSecret } from '@/components/secret/held-secret'
import type { StepProps } from './prepare-step'
import { Controls, SideBySide, Step } from './timeline'

export function RetireSteps({ rotation }: StepProps): ReactNode {
  const [held] = useHeldSecret()
  const { stage, oldKey } = rotation
  const newKey = 'newKey' in rotation ? rotation.newKey : undefined
  const unsaved = held?.saved === false ? 'Save the new key’s secret first.' : undefined
  const state = !newKey || unsaved ? 'ahead' : stage === 'switch' ? 'current' : 'done'
  return (
    <>
      <Step
        number={3}
        title="Switch over"
        state={state}
        summary="Give the new key to everything that uses the old one."
      >
        {newKey && (
          <SideBySide>
            <KeyCard label="Old key" iamKey={oldKey} />
            <KeyCard label="New key" iamKey={newKey} />
          </SideBySide>
        )}
      </Step>
      <Step number={4} title="Deactivate" state={state} summary="The old key stops working. One click brings it back.">
        {newKey && (
          <Controls>
            {stage === 'switch' ? (
              <KeyStatusButton variant="primary" iamKey={oldKey} replacementId={newKey.id} disabledReason={unsaved}>
                Deactivate old key
              </KeyStatusButton>
            ) : (
              <KeyStatusButton iamKey={oldKey}>Reactivate old key</KeyStatusButton>
            )}
          </Controls>
        )}
      </Step>
      <Step
        number={5}
        title="Delete"
        state={state === 'done' ? 'current' : 'ahead'}
        summary="The old key goes for good."
      >
        {stage === 'delete' && (
          <Controls>
            <DeleteKeyButton variant="danger" iamKey={oldKey} replacementId={newKey?.id} disabledReason={unsaved}>
              Delete old key
            </DeleteKeyButton>
          </Controls>
        )}
      </Step>
    </>
  )
}
