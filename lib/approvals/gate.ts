import pMap from 'p-map'
import { attempt, problemOf } from '@/lib/aws/connection/errors'
import { runChange } from '@/lib/changes/engine/run'
import { BULK } from '@/lib/changes/engine/set-progress'
import { containKey } from '@/lib/changes/sessions/contain'
import { ProblemError, type RequestSubject } from '@/lib/model/problem'
import { count } from '@/lib/model/words'
import type { Desk } from './desk'
import { beyondRights } from './people'
import { whyOf } from './reasons'
import { reviewOf } from './review'
import { resolve, type Resolved } from './subject'
import { isDeactivation, onlyShutsOut } from './unpreviewed'

/** They move a key that a rotation has made to destinations that were saved, and each of those passed the gate. */
const PARTS_OF_A_ROTATION = ['key.deliver', 'key.put-back']

/** Makes a set's deactivations at once, but for those that wait for another step. `done` says what it did. */
async function deactivateAhead(desk: Desk, { steps }: Resolved): Promise<{ done?: string; areAllOff?: boolean }> {
  let waitsUntil = -1
  const ahead = steps.filter((step, at) => {
    if (isDeactivation(step)) return at > waitsUntil
    waitsUntil = Math.max(waitsUntil, at + step.blocks)
    return false
  })
  const ungated = { ...desk, gate: undefined }
  const results = await pMap(ahead, ({ change, input }) => attempt(runChange(ungated, change, input)), {
    concurrency: 8,
  })
  const made = results.flatMap((result) => (result.ok ? result.value.summary : []))
  // One that is inactive already is `changed`, and one that the person may not touch is asked for with the rest.
  const [failure] = results.flatMap((one) => (one.ok || ['changed', 'forbidden'].includes(one.problem.kind) ? [] : one))
  const said = [
    made.length > 0 && `${made.length === 1 ? made[0] : `Deactivated ${count(made.length, 'key')}`}.`,
    failure && `A key could not be deactivated: ${failure.problem.message}`,
  ]
  const areAllOff = results.every((one) => one.ok || one.problem.kind === 'changed')
  return { done: said.filter(Boolean).join(' ') || undefined, areAllOff }
}

/** A leaked key may be deleted before anyone approves, and a step that then failed on it would stop the revocations. */
async function withoutContainedKey(desk: Desk, resolved: Resolved): Promise<Resolved> {
  const { subject, steps } = resolved
  if (!('change' in subject) || subject.change.kind !== containKey.kind) return resolved
  const changes = steps.filter((step) => !isDeactivation(step)).map(({ kind, input }) => ({ kind, input }))
  return resolve(desk, { change: { kind: BULK, input: { changes } } })
}

async function judge(desk: Desk, resolved: Resolved, done?: string): Promise<void> {
  const why = await beyondRights(desk, resolved)
  if (!resolved.steps.every(isDeactivation)) {
    const asksAboutUse = desk.rules.require.includes('in-use')
    // Someone who responds to a leak must not wait for the account to be read, when no rule can apply.
    const meetsNoRule = !asksAboutUse && resolved.steps.every(onlyShutsOut)
    const needsNoPreview = why.length > 0 || desk.rules.require === 'every-change' || meetsNoRule
    // Evidence of use is slow to gather.
    const evidenceFor = asksAboutUse ? desk.evidenceFor : undefined
    why.push(...(needsNoPreview ? whyOf(desk.rules, []) : (await reviewOf({ ...desk, evidenceFor }, resolved)).why))
  }
  if (why.length === 0) return
  const { subject, summary } = resolved
  throw new ProblemError({
    kind: 'needs-approval',
    message: `${done ? 'The rest' : 'This change'} needs an administrator’s approval.`,
    advice: `${done ? '' : 'Nothing was changed. '}Ask for it, with a reason.`,
    approval: { subject, summary, why, done },
  })
}

/** Returns if the person may make this change without a second one. */
export async function passGate(desk: Desk, subject: RequestSubject): Promise<void> {
  if ('change' in subject && PARTS_OF_A_ROTATION.includes(subject.change.kind)) return
  const resolved = await resolve(desk, subject)
  const isMixed = !('undoOf' in subject) && !resolved.steps.every(isDeactivation)
  const { done, areAllOff } = isMixed ? await deactivateAhead(desk, resolved) : {}
  await judge(desk, areAllOff ? await withoutContainedKey(desk, resolved) : resolved, done).catch((error: unknown) => {
    if (!done) throw error
    const { message, advice, ...problem } = problemOf(error)
    const rest = advice?.replace('Nothing was changed.', 'Nothing else was changed.')
    throw new ProblemError({ ...problem, message: `${done} ${message}`, advice: rest })
  })
}
