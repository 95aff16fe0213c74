import type { InlinePolicy } from './inventory'
import { sameDocument } from './policies'
import type { Problem } from './problem'

export const SUSPENSION_POLICY = 'IAMDeckSuspension'

// The statement's id is the record: a version, then each key that was turned off. It lives in IAM, so that any
// console can lift the suspension, and in the policy, so that the two are written in one call.
const RECORD = /"SuspendedV1((?:Key[A-Z\d]+)*)"/

export function suspensionPolicy(keyIds: readonly string[]): InlinePolicy {
  const Sid = ['SuspendedV1', ...keyIds].join('Key')
  const Statement = [{ Sid, Effect: 'Deny', Action: '*', Resource: '*' }]
  return { name: SUSPENSION_POLICY, document: JSON.stringify({ Version: '2012-10-17', Statement }) }
}

/** The keys that a suspension turned off. Undefined for any document but a suspension's own, unedited. */
export function recordedKeyIds(document: string): string[] | undefined {
  const keyIds = RECORD.exec(document)?.[1]?.split('Key').slice(1)
  return keyIds && sameDocument(document, suspensionPolicy(keyIds).document) ? keyIds : undefined
}

export interface SuspensionState {
  suspended: boolean
  /** What suspending turns off. */
  activeKeyIds: string[]
  /** What lifting turns on. */
  heldKeyIds: string[]
  /** Why the user cannot be suspended, if that is so. */
  obstacle?: Problem
}
