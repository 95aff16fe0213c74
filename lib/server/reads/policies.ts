import { z } from 'zod'
import { holderInput, policyArnInput } from '@/lib/changes/inputs'
import { listAttachedPolicies, listHolders } from '@/lib/iam/attachments'
import { attempt } from '@/lib/iam/errors'
import { getPolicy, getPolicyDocument, listPolicies } from '@/lib/iam/policies'
import { defineRead } from './define'

export const policyReads = {
  policies: defineRead({ scope: z.enum(['customer', 'aws']) }, (connection, { scope }) =>
    listPolicies(connection, scope),
  ),
  policy: defineRead({ arn: policyArnInput }, async (connection, { arn }) => {
    const policy = await getPolicy(connection, arn)
    return { ...policy, document: await attempt(getPolicyDocument(connection, arn, policy.defaultVersionId)) }
  }),
  'policy-holders': defineRead({ arn: policyArnInput }, (connection, { arn }) => listHolders(connection, arn)),
  'attached-policies': defineRead(holderInput.shape, listAttachedPolicies),
}
