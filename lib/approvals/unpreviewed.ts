// What a step grants or takes away beyond policies, which is all that a preview compares.
import { listKeyDetails } from '@/lib/aws/iam/access-keys'
import { getRole } from '@/lib/aws/iam/roles'
import { getUser } from '@/lib/aws/iam/users'
import { attempt } from '@/lib/aws/connection/errors'
import type { Connection } from '@/lib/aws/connection/connection'
import type { CHANGES } from '@/lib/changes'
import { evidenceOfUse } from '@/lib/model/keys'
import { ProblemError } from '@/lib/model/problem'
import type { Dependant } from '@/lib/model/removal'
import { TRIGGERS, type Trigger } from '@/lib/model/requests'
import { daysSince } from '@/lib/model/time'
import { USAGE_DAYS } from '@/lib/model/usage'
import type { Step } from './subject'

/** A rule that a change meets or, if `isDoubt`, may meet. */
export interface Concern {
  triggers: readonly Trigger[]
  text: string
  isDoubt?: boolean
}

export const GRANTS = ['permissions-management', 'opens-path'] as const
export const TAKES = ['in-use'] as const

/** Beyond the step's effect on policies, if it has one. */
type Bearing =
  | 'nothing'
  | 'way-in'
  | 'key-use'
  | 'password-use'
  | 'role-use'
  | 'may-take'
  | 'may-grant'
  | 'may-do-both'
  /** `bearingOf` tells it from the input. */
  | 'varies'

type StepKind = Extract<(typeof CHANGES)[number], { plan: unknown }>['kind']
type OwnKind = 'key.rotate' | 'destinations.set' | 'trail.choose' | 'finding.set-acceptance'

/** The type check fails until a new kind of change is listed here. */
const BEARINGS: Record<StepKind | OwnKind, Bearing> = {
  'key.create': 'way-in',
  'key.rotate': 'way-in',
  'key.set-status': 'way-in',
  'key.delete': 'key-use',
  'key.discard': 'key-use',
  'destinations.set': 'way-in',
  'password.set': 'way-in',
  'password.remove': 'password-use',
  'mfa.remove': 'way-in',
  'user.lift-suspension': 'way-in',
  'credential.create': 'way-in',
  'credential.upload': 'way-in',
  'credential.restore': 'way-in',
  'credential.set-status': 'way-in',
  'credential.delete': 'may-take',
  'credential.discard': 'may-take',
  'role.update': 'varies',
  'holder.delete': 'varies',
  'holder.remove-dependant': 'varies',
  'role.rejoin-instance-profile': 'way-in',
  'role.leave-instance-profile': 'may-take',
  'instance-profile.create': 'nothing',
  'instance-profile.delete': 'may-take',
  'policy.delete-version': 'nothing',
  'certificate.upload': 'nothing',
  'certificate.move': 'may-take',
  'certificate.delete': 'may-take',
  'provider.create': 'may-grant',
  'provider.add-audience': 'may-grant',
  'provider.delete': 'may-take',
  'provider.remove-audience': 'may-take',
  'account.alias': 'may-take',
  // It decides what counts as in use.
  'trail.choose': 'may-take',
  'finding.set-acceptance': 'nothing',
  'account.password-policy': 'may-do-both',
  'provider.thumbprints': 'may-do-both',
  'provider.metadata': 'may-do-both',
  // A preview shows all that these do.
  'user.create': 'nothing',
  'user.discard': 'nothing',
  'user.move': 'nothing',
  'user.suspend': 'nothing',
  'key.describe': 'nothing',
  'sessions.revoke': 'nothing',
  'group.create': 'nothing',
  'group.discard': 'nothing',
  'group.move': 'nothing',
  'group.add-member': 'nothing',
  'group.remove-member': 'nothing',
  'role.create': 'nothing',
  'role.discard': 'nothing',
  'role.set-trust': 'nothing',
  'holder.recreate': 'nothing',
  'policy.create': 'nothing',
  'policy.discard': 'nothing',
  'policy.delete-unused': 'nothing',
  'policy.save-version': 'nothing',
  'policy.set-default': 'nothing',
  'policy.restore-version': 'nothing',
  'policy.attach': 'nothing',
  'policy.detach': 'nothing',
  'inline-policy.put': 'nothing',
  'inline-policy.delete': 'nothing',
  'boundary.set': 'nothing',
  'tag.set': 'nothing',
}

const OF_DEPENDANTS: Record<Dependant['kind'], Bearing> = {
  password: 'password-use',
  key: 'key-use',
  'signing-certificate': 'may-take',
  'ssh-key': 'may-take',
  'service-credential': 'may-take',
  'mfa-device': 'way-in',
  'instance-profile': 'may-take',
  group: 'nothing',
  member: 'nothing',
  attachment: 'nothing',
  'inline-policy': 'nothing',
}

const fieldsOf = ({ input }: Pick<Step, 'input'>) =>
  input as { status?: string; keyId?: string; replace?: boolean; dependant?: Dependant }

function shortensSessions({ input }: Step): boolean {
  const { from, to } = input as Record<'from' | 'to', { maxSessionSeconds: number }>
  return to.maxSessionSeconds < from.maxSessionSeconds
}

/** Of an access key, or of any other credential that can be switched on again. */
export const isDeactivation = (step: Pick<Step, 'kind' | 'input'>): boolean =>
  ['key.set-status', 'credential.set-status'].includes(step.kind) && fieldsOf(step)?.status === 'Inactive'

/** It switches credentials off or adds a Deny, and so can let nobody in. */
export const onlyShutsOut = (step: Step): boolean =>
  isDeactivation(step) || ['sessions.revoke', 'user.suspend'].includes(step.kind)

function bearingOf(step: Step): Bearing {
  if (isDeactivation(step)) return 'nothing'
  if (step.kind === 'holder.remove-dependant') return OF_DEPENDANTS[fieldsOf(step).dependant!.kind]
  // A role can be in use with no policy of its own, as when a cluster or a bucket's policy names it.
  if (step.kind === 'holder.delete') return step.target.type === 'role' ? 'role-use' : 'nothing'
  if (step.kind === 'role.update') return shortensSessions(step) ? 'role-use' : 'nothing'
  return BEARINGS[step.kind as StepKind] ?? 'may-do-both'
}

/** Whoever gets the key, password or the like gains all that its target can do. */
export const givesWayIn = (step: Step): boolean => bearingOf(step) === 'way-in'

/** Judging it takes the account's model. */
export const bearsOnAccess = (step: Step): boolean => step.change.effect !== undefined || givesWayIn(step)

type Used = 'key' | 'sign-in' | 'role'

/** Without a key's id, `key` stands for all of the user's keys. */
async function isInUse(connection: Connection, step: Step, what: Used, keyId?: string): Promise<boolean> {
  const { name } = step.target
  const isRecent = (at: string | undefined): boolean => at !== undefined && daysSince(at, Date.now()) <= USAGE_DAYS
  if (what === 'role') return isRecent((await getRole(connection, name)).lastUse?.at)
  if (what === 'sign-in') return isRecent((await getUser(connection, name)).passwordLastUsedAt)
  const keys = (await listKeyDetails(connection, name)).filter(({ id }) => id === (keyId ?? id))
  for (const { lastUse } of keys) if (!lastUse.ok) throw new ProblemError(lastUse.problem)
  return keys.some((key) => isRecent(evidenceOfUse(key)?.at))
}

const USED: Partial<Record<Bearing, Used>> = { 'key-use': 'key', 'password-use': 'sign-in', 'role-use': 'role' }

export async function concernsOfStep(connection: Connection, step: Step): Promise<Concern[]> {
  const doubt = (triggers: readonly Trigger[], whether: string): Concern[] => [
    { triggers, isDoubt: true, text: `No preview shows whether this ${whether}: ${step.summary}.` },
  ]
  const mayTake = doubt(TAKES, 'takes away something in use')
  const bearing = bearingOf(step)
  if (bearing === 'may-take') return mayTake
  if (bearing === 'may-grant') return doubt(GRANTS, 'lets someone in')
  if (bearing === 'may-do-both') return doubt(TRIGGERS, 'lets someone in or keeps someone out')
  // Resetting a password ends the old one, and a policy may ask for the MFA device that is removed.
  const { replace, dependant, keyId = dependant?.id } = fieldsOf(step)
  const endsMfa = step.kind === 'mfa.remove' || dependant?.kind === 'mfa-device'
  const what = endsMfa || (step.kind === 'password.set' && replace) ? 'sign-in' : USED[bearing]
  if (!what) return []
  const used = await attempt(isInUse(connection, step, what, keyId))
  if (!used.ok) return mayTake
  // IAM does not say how long a session its callers ask for.
  if (used.value && step.kind === 'role.update') return mayTake
  if (used.value)
    return [{ triggers: TAKES, text: `The ${what} was used in the last ${USAGE_DAYS} days: ${step.summary}.` }]
  // Nor does it record a device's use, and a code can go with a key as well as with a password.
  const byKey = endsMfa && (await attempt(isInUse(connection, step, 'key')))
  return byKey && (!byKey.ok || byKey.value) ? mayTake : []
}
