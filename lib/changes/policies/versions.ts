import { z } from 'zod'
import type { Connection } from '@/lib/aws/connection/connection'
import { problemOf } from '@/lib/aws/connection/errors'
import { getPolicy, getPolicyDocument } from '@/lib/aws/iam/policies'
import * as versions from '@/lib/aws/iam/policy-versions'
import { isAwsManaged, nameOf } from '@/lib/model/arn'
import type { ManagedPolicy } from '@/lib/model/entities'
import type { Target } from '@/lib/model/journal'
import { MANAGED_POLICY_SIZE, POLICY_VERSIONS } from '@/lib/model/limits'
import { AWS_MANAGED, sameDocument } from '@/lib/model/policies'
import { ProblemError, refuse } from '@/lib/model/problem'
import { policySize } from '@/lib/policy'
import { defineChange, type Plan } from '../engine/change'
import { policyArnInput } from '../engine/inputs'
import { confirmed } from '../engine/lost-replies'
import { refuseAsChanged } from '../engine/unchanged'
import { documentInput, requireValidDocument } from './documents'

export const versionIdInput = z.string().regex(/^v[1-9][\w.-]{0,30}$/, 'A version id looks like v3.')

/** A policy as the person saw it, with the version that was in force. A set that creates the policy knows no id. */
export const seenPolicyInput = z.object({
  arn: policyArnInput,
  id: z.string().max(128).optional(),
  versionId: versionIdInput,
})

export const targetPolicy = ({ arn }: { arn: string }): Target => ({ type: 'policy', name: nameOf(arn) })

/** The account's own policy, if it is still the one that the person saw, with the same version in force. */
export async function requirePolicyAsSeen(
  connection: Connection,
  seen: z.output<typeof seenPolicyInput>,
): Promise<ManagedPolicy> {
  if (isAwsManaged(seen.arn)) refuse('invalid', AWS_MANAGED)
  const policy = await getPolicy(connection, seen.arn)
  if (seen.id && policy.id !== seen.id) refuseAsChanged(`${policy.name} was replaced by another of the same name.`)
  if (policy.defaultVersionId !== seen.versionId)
    refuseAsChanged(`${policy.name} has been changed in the meantime: ${policy.defaultVersionId} is in force now.`)
  return policy
}

const listVersionIds = async (connection: Connection, arn: string): Promise<string[]> =>
  (await versions.listVersions(connection, arn)).map(({ id }) => id)

/** The `isDone` of a new version. */
async function findNewVersion(
  connection: Connection,
  { arn, document }: { arn: string; document: string },
  before?: { versionIds: string[] },
): Promise<false | { output: string }> {
  const now = before ? await versions.readVersions(connection, arn) : []
  const made = now.find(
    ({ id, ...version }) => !before?.versionIds.includes(id) && sameDocument(version.document, document),
  )
  return made !== undefined && { output: made.id }
}

export function requireSize(document: string): void {
  const size = policySize(document)
  if (size <= MANAGED_POLICY_SIZE) return
  const [has, limit] = [size, MANAGED_POLICY_SIZE].map((amount) => amount.toLocaleString('en'))
  refuse('invalid', `The policy has ${has} characters, and IAM allows ${limit}.`, 'Shorten it, or split it in two.')
}

const saved = (what: string, { arn, drop }: { arn: string; drop?: string }): string =>
  `Saved ${what} of policy ${nameOf(arn)}${drop ? `, and deleted ${drop}` : ''}`

export const saveVersion = defineChange({
  kind: 'policy.save-version',
  /** `drop` is the old version that makes room, when there are five. */
  input: seenPolicyInput.extend({ document: documentInput, drop: versionIdInput.optional() }),
  target: targetPolicy,
  sentence: (input) => saved('a new version', input),
  async effect(draft, { arn, document }) {
    draft.setPolicy(arn, { ...(await draft.policy(arn)), document })
    draft.newVersions.get(arn.toLowerCase())?.push(document)
  },
  async plan(connection, { document, drop, ...seen }) {
    const { arn, versionId } = seen
    // No old version may go for a document that IAM would then refuse.
    await requireValidDocument(connection, document, 'managed')
    requireSize(document)
    const { name } = await requirePolicyAsSeen(connection, seen)
    const versionIds = await listVersionIds(connection, arn)
    const replaced = await getPolicyDocument(connection, arn, versionId)
    if (sameDocument(replaced, document))
      refuse('conflict', `The document is the same as ${versionId}, which is in force.`)

    const full = versionIds.length >= POLICY_VERSIONS
    if (full && !drop)
      refuse('conflict', `${name} has five versions, which is all that IAM keeps.`, 'Choose which old one goes.')
    if (drop === versionId) refuse('invalid', `${drop} is in force, so it cannot be the one that goes.`)
    if (drop && (!full || !versionIds.includes(drop)))
      refuseAsChanged(`The versions of ${name} have changed in the meantime.`)
    const dropped = drop && { versionId: drop, document: await getPolicyDocument(connection, arn, drop) }

    return {
      before: { versionId, document: replaced, dropped, versionIds },
      async apply() {
        if (!drop) return versions.createVersion(connection, arn, document, true)
        await confirmed(versions.deleteVersion(connection, arn, drop), () => isVersionGone(connection, { arn, drop }))
        return versions.createVersion(connection, arn, document, true).catch((error: unknown) => {
          const problem = problemOf(error)
          const advice = `${drop} was already deleted to make room. Activity keeps its text. ${problem.advice ?? ''}`
          throw new ProblemError({ ...problem, advice: advice.trim() })
        })
      },
    }
  },
  isDone: (connection, input, before) => findNewVersion(connection, input, before),
  after: (input, made) => ({
    summary: saved(made, input),
    undo: { kind: 'policy.set-default', input: { arn: input.arn, id: input.id, versionId: made, to: input.versionId } },
  }),
})

export const setDefaultVersion = defineChange({
  kind: 'policy.set-default',
  input: seenPolicyInput.extend({ to: versionIdInput }),
  target: targetPolicy,
  sentence: ({ arn, to, versionId }) => `Put ${to} of policy ${nameOf(arn)} in force, in place of ${versionId}`,
  async effect(draft, { arn, to }) {
    const document =
      draft.newVersions.get(arn.toLowerCase())?.[Number(to.slice(1)) - 1] ??
      (await getPolicyDocument(draft.connection, arn, to))
    draft.setPolicy(arn, { ...(await draft.policy(arn)), document })
  },
  async plan(connection, { to, ...seen }) {
    const { arn, versionId } = seen
    const { id, name } = await requirePolicyAsSeen(connection, seen)
    if (to === versionId) refuse('conflict', `${to} is already in force.`)
    if (!(await listVersionIds(connection, arn)).includes(to)) refuseAsChanged(`${name} no longer has a version ${to}.`)
    return {
      before: { versionId, document: await getPolicyDocument(connection, arn, versionId) },
      apply: () => versions.setDefaultVersion(connection, arn, to),
      undo: { kind: 'policy.set-default', input: { arn, id, versionId: to, to: versionId } },
    }
  },
  isDone: async (connection, { arn, to }) => (await getPolicy(connection, arn)).defaultVersionId === to,
})

/** Brings back an old version, without putting it in force. IAM gives it a new number. */
export const restoreVersion = defineChange({
  kind: 'policy.restore-version',
  input: seenPolicyInput.extend({ document: documentInput, formerId: z.string().max(32) }),
  target: targetPolicy,
  sentence: ({ arn, formerId }) => `Restored the former ${formerId} of policy ${nameOf(arn)}`,
  effect: async (draft, { arn, document }) => draft.newVersions.get(arn.toLowerCase())?.push(document),
  async plan(connection, { document, ...seen }): Promise<Plan<string, { versionIds: string[] }>> {
    await requirePolicyAsSeen(connection, seen)
    return {
      part: `version ${seen.formerId}`,
      before: { versionIds: await listVersionIds(connection, seen.arn) },
      apply: () => versions.createVersion(connection, seen.arn, document, false),
    }
  },
  isDone: findNewVersion,
  after: ({ arn, id, versionId }, drop) => ({
    undo: { kind: 'policy.delete-version', input: { arn, id, versionId, drop } },
  }),
})

async function isVersionGone(connection: Connection, { arn, drop }: { arn: string; drop: string }): Promise<boolean> {
  return !(await listVersionIds(connection, arn)).includes(drop)
}

export const deleteVersion = defineChange({
  kind: 'policy.delete-version',
  input: seenPolicyInput.extend({ drop: versionIdInput }),
  target: targetPolicy,
  sentence: ({ arn, drop }) => `Deleted ${drop} of policy ${nameOf(arn)}`,
  async plan(connection, { drop, ...seen }) {
    await requirePolicyAsSeen(connection, seen)
    const document = await getPolicyDocument(connection, seen.arn, drop)
    return {
      part: `version ${drop}`,
      before: { versionId: drop, document },
      apply: () => versions.deleteVersion(connection, seen.arn, drop),
      undo: { kind: 'policy.restore-version', input: { ...seen, document, formerId: drop } },
    }
  },
  isDone: isVersionGone,
})
