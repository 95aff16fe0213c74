import { DORMANT_DAYS, EXPIRING_DAYS, type AuditFacts, type Finding } from '@/lib/model/audit'
import type { ServerCertificate } from '@/lib/model/entities'
import type { Inventory, InventoryRole } from '@/lib/model/inventory'
import { protectionOf } from '@/lib/model/roles'
import { daysSince } from '@/lib/model/time'
import { days, finding, type About, type Setting } from './finding'

const ROOT_GUIDE = 'https://docs.aws.amazon.com/IAM/latest/UserGuide/id_root-user.html'
/** IAM remembers a role's use for this long. */
const ROLE_HISTORY_DAYS = 400

export function rootFindings({ identity, summary, credentials }: AuditFacts): Finding[] {
  const root: About = { type: 'root', name: 'root', arn: `arn:${identity.partition}:iam::${identity.accountId}:root` }
  const fix = { label: 'AWS’s guide', link: ROOT_GUIDE }
  const counts = summary.ok ? summary.value : {}
  const found: Finding[] = []
  if (counts.AccountAccessKeysPresent ?? (credentials.ok && credentials.value.report?.rootKeys))
    found.push(finding('root-access-key', root, 'The root user has an access key.', fix))
  // An organisation can take away a member's root password, and then there is no sign-in to protect.
  if (counts.AccountMFAEnabled === 0 && counts.AccountPasswordPresent !== 0)
    found.push(finding('root-without-mfa', root, 'The root user has no MFA device.', fix))
  return found
}

export function certificateFindings({ name, arn, expiresAt }: ServerCertificate, { paths, now }: Setting): Finding[] {
  if (!expiresAt || daysSince(expiresAt, now) < -EXPIRING_DAYS) return []
  const about: About = { type: 'certificate', name, arn, since: expiresAt }
  const fix = { label: 'Open certificate', link: paths.certificate(name) }
  const date = expiresAt.slice(0, 10)
  return daysSince(expiresAt, now) >= 0
    ? [finding('certificate-expired', about, `Expired on ${date}, ${days(expiresAt, now)} ago.`, fix)]
    : [finding('certificate-expiring', about, `Expires on ${date}, in ${days(expiresAt, now)}.`, fix)]
}

export function dormantRole(role: InventoryRole, { paths, now }: Setting): Finding[] {
  const { name, arn, createdAt, lastUse } = role
  if (protectionOf(role) || daysSince(lastUse?.at ?? createdAt, now) < DORMANT_DAYS) return []
  const unusedFor =
    daysSince(createdAt, now) > ROLE_HISTORY_DAYS
      ? `the ${ROLE_HISTORY_DAYS} days that IAM remembers`
      : `its ${days(createdAt, now)}`
  const message = lastUse ? `Last used ${days(lastUse.at, now)} ago.` : `Has not been used in ${unusedFor}.`
  return [
    finding('role-dormant', { type: 'role', name, arn, since: lastUse?.at ?? createdAt }, message, {
      label: 'Review role',
      link: paths.holder({ type: 'role', name }),
    }),
  ]
}

export function unusedPolicies({ users, groups, roles, policies }: Inventory, { paths }: Setting): Finding[] {
  // IAM's counts cover holders that could not be read, and the holders cover counts that lag.
  const used = new Set([
    ...[...users, ...groups, ...roles].flatMap(({ attachedArns }) => attachedArns),
    ...[...users, ...roles].map(({ boundaryArn }) => boundaryArn),
  ])
  return policies
    .filter(
      (policy) => !policy.awsManaged && policy.attachmentCount + policy.boundaryCount === 0 && !used.has(policy.arn),
    )
    .map(({ name, arn }) =>
      finding('policy-unused', { type: 'policy', name, arn }, 'Is attached to nothing, and is nobody’s boundary.', {
        label: 'Review policy',
        link: paths.policy(arn),
      }),
    )
}
