'use client'

import type { ReactNode } from 'react'
import { CreateStep } from './create-step'
import { PrepareStep, type StepProps } from './prepare-step'
import { DeactivateStep, DeleteStep } from './retire-steps'
import { SwitchStep } from './switch-step'
import { Timeline } from './timeline'
import { useNewKey } from './use-new-key'

export function Steps({ rotation, lostKeyId, readAt }: StepProps & { lostKeyId?: string; readAt: number }): ReactNode {
  const { stage, oldKey } = rotation
  const made = useNewKey(oldKey)
  const newKey = 'newKey' in rotation ? rotation.newKey : undefined
  const secretLost = newKey !== undefined && !made.held && (made.replyLost || lostKeyId === newKey.id)
  const hold = secretLost
    ? 'Nobody has the new key’s secret.'
    : made.held?.saved === false || made.busy
      ? 'Save the new key’s secret first.'
      : undefined
  const state = !newKey || hold ? 'ahead' : stage === 'switch' ? 'current' : 'done'
  const keys = { state, oldKey, newKey } as const
  return (
    <Timeline>
      <PrepareStep rotation={rotation} />
      <CreateStep rotation={rotation} made={made} secretLost={secretLost} />
      <SwitchStep {...keys} readAt={readAt} />
      <DeactivateStep {...keys} hold={hold} />
      <DeleteStep {...keys} hold={hold} />
    </Timeline>
  )
}
