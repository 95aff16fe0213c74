import { matchesWildcard } from '../wildcard'
import { fault, type Fault, type PolicyType } from './problem'

export const TRUST_ACTIONS = [
  'AssumeRole',
  'AssumeRoleWithSAML',
  'AssumeRoleWithWebIdentity',
  'SetContext',
  'SetSourceIdentity',
  'TagSession',
]

function isTrustAction(action: string): boolean {
  const pattern = action.toLowerCase()
  return TRUST_ACTIONS.some((name) => matchesWildcard(pattern, `sts:${name.toLowerCase()}`))
}

function formFault(action: string): Fault | undefined {
  if (action === '*') return undefined
  const [service = '', ...rest] = action.split(':')
  if (rest.length === 0) {
    return fault('action-without-service', `"${action}" needs a service prefix and a colon, as in s3:GetObject.`, {
      stage: 'action',
      text: 'Actions/Conditions must be prefaced by a vendor, e.g., iam, sdb, ec2, etc.',
    })
  }
  if (rest.length > 1) {
    return fault('action-extra-colon', `"${action}" has more than one colon. An action is written service:Name.`, {
      stage: 'action',
      text: 'Actions/Condition can contain only one colon.',
    })
  }
  if (!/^[\w.-]+$/.test(service)) {
    return fault('invalid-action-service', `"${service}" is not a service prefix, which has no spaces or wildcards.`, {
      stage: 'action',
      text: `Vendor ${service} is not valid`,
    })
  }
  return undefined
}

/** IAM checks only an action's form, not that it exists. */
export function actionFault(action: string, type: PolicyType): Fault | undefined {
  const found = formFault(action)
  if (found || type !== 'trust' || isTrustAction(action)) return found
  return fault(
    'invalid-trust-action',
    `A trust policy takes only actions for assuming a role, such as sts:AssumeRole, not "${action}".`,
    {
      stage: 'action',
      text: 'AssumeRole policy may only specify STS AssumeRole actions.',
    },
  )
}
