import { z } from 'zod'
import * as attachments from '@/lib/iam/attachments'
import type { Connection } from '@/lib/iam/connection'
import { nameOf } from '@/lib/model/arn'
import type { Holder } from '@/lib/model/entities'
import { refuse } from '@/lib/model/problem'
import { defineChange } from './change'
import { holderInput, policyArnInput } from './inputs'
import { refuseAsChanged } from './unchanged'

const input = z.object({ holder: holderInput, policyArn: policyArnInput })

async function isAttached(connection: Connection, holder: Holder, policyArn: string): Promise<boolean> {
  const attached = await attachments.listAttachedPolicies(connection, holder)
  return attached.some(({ arn }) => arn.toLowerCase() === policyArn.toLowerCase())
}

export const attachPolicy = defineChange({
  kind: 'policy.attach',
  input,
  target: ({ holder }) => holder,
  async plan(connection, { holder, policyArn }) {
    // IAM would answer 200, and the person would think that something had changed.
    if (await isAttached(connection, holder, policyArn)) {
      refuse('conflict', `${nameOf(policyArn)} is already attached to ${holder.type} ${holder.name}.`)
    }
    return {
      summary: `Attached ${nameOf(policyArn)} to ${holder.type} ${holder.name}`,
      apply: () => attachments.attachPolicy(connection, holder, policyArn),
    }
  },
})

export const detachPolicy = defineChange({
  kind: 'policy.detach',
  input,
  target: ({ holder }) => holder,
  async plan(connection, { holder, policyArn }) {
    if (!(await isAttached(connection, holder, policyArn))) {
      refuseAsChanged(`${nameOf(policyArn)} is no longer attached to ${holder.type} ${holder.name}.`)
    }
    return {
      summary: `Detached ${nameOf(policyArn)} from ${holder.type} ${holder.name}`,
      apply: () => attachments.detachPolicy(connection, holder, policyArn),
    }
  },
})
