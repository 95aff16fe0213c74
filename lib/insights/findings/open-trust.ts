import type { Finding } from '@/lib/model/audit'
import type { InventoryRole } from '@/lib/model/inventory'
import type { Paths } from '@/lib/model/paths'
import type { CompiledPolicy } from '@/lib/policy'
import type { AccessComparer } from '@/lib/policy/diff/comparer'
import type { Subject } from '@/lib/policy/diff/types'
import { finding, firstOf, type About } from './finding'

const ASSUMING = { actions: ['sts:AssumeRole', 'sts:AssumeRoleWithWebIdentity', 'sts:AssumeRoleWithSAML'] }
const STRANGER = '000000000000'
const IN_ANY_ACCOUNT = /arn:[\w*-]+:iam::\*:[^"]+/g
/** Issuers that give a token to anyone who signs up, so that only a claim about the project narrows the trust. */
const PUBLIC_ISSUER = /:oidc-provider\/(token\.actions\.githubusercontent\.com|gitlab\.com|app\.terraform\.io)$/

/** Callers from another account and organisation. One of them takes each name that the policy accepts from any account. */
function strangers({ arn, trustPolicy }: InventoryRole): Subject[] {
  const names = [
    'user/stranger',
    ...(trustPolicy.match(IN_ANY_ACCOUNT) ?? []).map((pattern) => pattern.split(':').slice(5).join(':')),
  ]
  return names.map((name) => ({
    context: {
      'aws:PrincipalArn': `arn:${arn.split(':')[1]}:iam::${STRANGER}:${name.replace(/[*?]/g, 'x')}`,
      'aws:PrincipalAccount': STRANGER,
      'aws:PrincipalOrgID': 'o-stranger',
      'aws:PrincipalOrgPaths': ['o-stranger/r-stranger/'],
      'aws:PrincipalIsAWSService': 'false',
      'aws:PrincipalServiceName': [],
      'aws:SourceAccount': [],
      'aws:SourceArn': [],
      'aws:userid': 'AIDASTRANGER',
    },
  }))
}

/** Undefined when the trust policy cannot be read, or its meaning decided. */
export function openTrust(
  role: InventoryRole,
  trust: CompiledPolicy | undefined,
  comparer: AccessComparer,
  paths: Paths,
): Finding[] | undefined {
  if (!trust) return undefined
  const answers = strangers(role).map((stranger) => comparer.granted({ identity: [trust] }, stranger, ASSUMING))
  const gained = answers.flatMap((answer) => answer.gained)
  const about: About = { type: 'role', name: role.name, arn: role.arn }
  const fix = { label: 'Edit trust', link: paths.trustPolicy(role.name) }

  const open = gained.filter(({ principal }) => principal === '*')
  if (open.some(({ conditionKeys }) => conditionKeys.length === 0))
    return [finding('role-open-to-anyone', about, 'Its trust policy lets in any AWS account.', fix)]
  for (const { principal = '', conditionKeys } of gained) {
    const issuer = PUBLIC_ISSUER.exec(principal)?.[1]
    if (issuer && conditionKeys.every((key) => /:aud$/i.test(key)))
      return [finding('role-open-to-anyone', about, `Its trust policy lets in every customer of ${issuer}.`, fix)]
  }
  if (open.length > 0) {
    const message = `Its trust policy lets in any AWS account, depending only on ${firstOf(open[0]!.conditionKeys)}.`
    return [finding('role-open-with-condition', about, message, fix)]
  }
  return answers.some(({ undecided }) => undecided.some(({ principal = '*' }) => principal === '*')) ? undefined : []
}
