// What a step grants or takes away beyond policies, which is all that a preview compares.
import { listKeyDetails } from '@/lib/aws/iam/access-keys'
import { getUser } from '@/lib/aws/iam/users'
import { attempt } from '@/lib/aws/connection/errors'
import type { Connection } from '@/lib/aws/connection/connection'
import { evidenceOfUse } from '@/lib/model/keys'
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

type Bearing = 'nothing' | 'way-in' | 'key-use' | 'password-use' | 'may-take' | 'may-grant' | 'may-do-both'

/** A kind that has no effect and is not listed may do anything. */
const BEARINGS: Record<string, Bearing> = {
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
  'role.update': 'nothing',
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

/** Of an access key, or of any other credential that can be switched on again. */
export const isDeactivation = (step: Pick<Step, 'kind' | 'input'>): boolean =>
  ['key.set-status', 'credential.set-status'].includes(step.kind) && fieldsOf(step)?.status === 'Inactive'

/** It switches credentials off or adds a Deny, and so can let nobody in. */
export const onlyShutsOut = (step: Step): boolean =>
  isDeactivation(step) || ['sessions.revoke', 'user.suspend'].includes(step.kind)

function bearingOf(step: Step): Bearing {
  if (isDeactivation(step)) return 'nothing'
  if (step.kind === 'holder.remove-dependant') return OF_DEPENDANTS[fieldsOf(step).dependant!.kind]
  return BEARINGS[step.kind] ?? (step.change.effect ? 'nothing' : 'may-do-both')
}

/** Whoever gets the key, password or the like gains all that its target can do. */
export const givesWayIn = (step: Step): boolean => bearingOf(step) === 'way-in'

/** Judging it takes the account's model. */
export const bearsOnAccess = (step: Step): boolean => step.change.effect !== undefined || givesWayIn(step)

/** Undefined for one that has never been used. */
async function lastUseOf(connection: Connection, step: Step, isKey: boolean): Promise<string | undefined> {
  if (!isKey) return (await getUser(connection, step.target.name)).passwordLastUsedAt
  const { keyId, dependant } = fieldsOf(step)
  const key = (await listKeyDetails(connection, step.target.name)).find(({ id }) => id === (keyId ?? dependant?.id))
  if (key && !key.lastUse.ok) throw new Error(key.lastUse.problem.message)
  return key && evidenceOfUse(key)?.at
}

export async function concernsOfStep(connection: Connection, step: Step): Promise<Concern[]> {
  const doubt = (triggers: readonly Trigger[], whether: string): Concern[] => [
    { triggers, isDoubt: true, text: `No preview shows whether this ${whether}: ${step.summary}.` },
  ]
  const bearing = bearingOf(step)
  if (bearing === 'may-take') return doubt(TAKES, 'takes away something in use')
  if (bearing === 'may-grant') return doubt(GRANTS, 'lets someone in')
  if (bearing === 'may-do-both') return doubt(TRIGGERS, 'lets someone in or keeps someone out')
  // Resetting a password ends the old one, and a policy may ask for the MFA device that is removed.
  const { replace, dependant } = fieldsOf(step)
  const endsSignIn =
    step.kind === 'mfa.remove' || dependant?.kind === 'mfa-device' || (step.kind === 'password.set' && replace)
  if (bearing !== 'key-use' && bearing !== 'password-use' && !endsSignIn) return []
  const usedAt = await attempt(lastUseOf(connection, step, bearing === 'key-use'))
  if (!usedAt.ok) return doubt(TAKES, 'takes away something in use')
  if (!usedAt.value || daysSince(usedAt.value, Date.now()) > USAGE_DAYS) return []
  const what = bearing === 'key-use' ? 'key' : 'sign-in'
  return [{ triggers: TAKES, text: `The ${what} was used in the last ${USAGE_DAYS} days: ${step.summary}.` }]
}
