import { z } from 'zod'
import type { Connection } from '@/lib/aws/connection/connection'
import { unlessMissing } from '@/lib/aws/connection/errors'
import * as policies from '@/lib/aws/iam/policies'
import { listVersions } from '@/lib/aws/iam/policy-versions'
import { nameOf } from '@/lib/model/arn'
import type { ManagedPolicy } from '@/lib/model/entities'
import { checkPolicyDescription } from '@/lib/model/names'
import { sameDocument } from '@/lib/model/policies'
import { defineChange, type Plan } from '../engine/change'
import { checked, nameInput, pathInput, policyArnInput, tagsInput } from '../engine/inputs'
import { createdSince, noteFreeName, type FreeName } from '../engine/lost-replies'
import { refuseAsChanged } from '../engine/unchanged'
import { documentInput, requireValidDocument } from './documents'

async function getByName(
  connection: Connection,
  { name, path }: { name: string; path: string },
): Promise<ManagedPolicy> {
  const { partition, accountId } = await connection.identity()
  return policies.getPolicy(connection, `arn:${partition}:iam::${accountId}:policy${path}${name}`)
}

export const createPolicy = defineChange({
  kind: 'policy.create',
  input: z.object({
    name: nameInput('policy'),
    path: pathInput('policy'),
    description: checked(checkPolicyDescription),
    document: documentInput,
    tags: tagsInput.optional(),
  }),
  target: ({ name }) => ({ type: 'policy', name }),
  sentence: ({ name }) => `Created policy ${name}`,
  async effect(draft, { document, ...given }) {
    const entity = draft.newEntity('policy', given)
    const unused = { awsManaged: false, attachmentCount: 0, boundaryCount: 0, updatedAt: entity.createdAt }
    draft.setPolicy(entity.arn, { ...entity, ...unused, defaultVersionId: 'v1', document })
    draft.newVersions.set(entity.arn.toLowerCase(), [document])
  },
  async plan(connection, input, { isUndo }): Promise<Plan<ManagedPolicy, FreeName>> {
    if (!isUndo) await requireValidDocument(connection, input.document, 'managed')
    return {
      before: await noteFreeName(getByName(connection, input)),
      apply: () => policies.createPolicy(connection, input, input.tags),
    }
  },
  async isDone(connection, input, before) {
    const found = await createdSince(before, () => unlessMissing(getByName(connection, input)))
    const first = found && (await unlessMissing(policies.getPolicyDocument(connection, found.output.arn, 'v1')))
    return Boolean(first && sameDocument(first, input.document)) && found
  },
  after: (_, { arn, id, defaultVersionId }) => ({
    createdId: id,
    undo: { kind: 'policy.discard', input: { arn, id, defaultVersionId } },
  }),
})

export const isPolicyGone = async (connection: Connection, { arn }: { arn: string }): Promise<boolean> =>
  !(await unlessMissing(policies.getPolicy(connection, arn)))

/** The undo of a creation. The journal keeps the document. */
export const discardPolicy = defineChange({
  kind: 'policy.discard',
  input: z.object({ arn: policyArnInput, id: z.string(), defaultVersionId: z.string() }),
  target: ({ arn }) => ({ type: 'policy', name: nameOf(arn) }),
  sentence: ({ arn }) => `Deleted policy ${nameOf(arn)}`,
  effect: async (draft, { arn }) => draft.setPolicy(arn, undefined),
  async plan(connection, { arn, id, defaultVersionId }) {
    const policy = await policies.getPolicy(connection, arn)
    const { name, path, description = '' } = policy
    if (policy.id !== id || policy.defaultVersionId !== defaultVersionId)
      refuseAsChanged(`${name} has been changed since it was created.`)
    if (policy.attachmentCount + policy.boundaryCount > 0) refuseAsChanged(`${name} is now in use.`)
    if ((await listVersions(connection, arn)).length > 1)
      refuseAsChanged(`${name} has other versions now. Delete it on its page.`)
    const [document, tags] = await Promise.all([
      policies.getPolicyDocument(connection, arn, defaultVersionId),
      policies.getPolicyTags(connection, arn),
    ])
    return {
      before: { ...policy, document },
      apply: () => policies.deletePolicy(connection, arn),
      undo: { kind: 'policy.create', input: { name, path, description, document, tags } },
    }
  },
  isDone: isPolicyGone,
})
