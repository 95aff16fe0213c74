import { addAccessKey, addGroup, addPolicy, addRole, addUser } from '../account/entities'
import { QUOTAS } from '../account/quotas'
import type { User } from '../account/state'
import { allow, tagList, trustService, type Seeder } from './seeder'

const SERVICES = ['s3', 'ec2', 'dynamodb', 'sqs', 'lambda']
const numbered = (prefix: string, index: number): string => `${prefix}-${String(index + 1).padStart(4, '0')}`

/** Spreads ages and disuse evenly without randomness, so that benchmarks compare like with like. */
function addKeys(seeder: Seeder, user: User, index: number): void {
  for (const serial of [index * 2, index * 2 + 1]) {
    const age = 1 + ((serial * 37) % 400)
    const at = seeder.daysAgo(serial % 3 === 0 ? age / 2 : 0.5)
    const lastUse = { at, service: SERVICES[serial % SERVICES.length] as string, region: seeder.region(index) }
    addAccessKey(seeder.account, user, {
      createdAt: seeder.daysAgo(age),
      status: serial % 14 === 1 ? 'Inactive' : 'Active',
      lastUse: serial % 11 === 0 ? undefined : lastUse,
    })
  }
}

/** Fills every quota in the same proportion as the users'. The administrator is one of the users. */
export function seedGenerated(seeder: Seeder, users: number): void {
  if (!Number.isInteger(users) || users < 1 || users > QUOTAS.UsersQuota) {
    throw new RangeError(`The number of users must be a whole number from 1 to ${QUOTAS.UsersQuota}, IAM's quota.`)
  }
  const { account } = seeder
  const createdAt = seeder.daysAgo(500)
  const share = (quota: number): number => Math.ceil((quota * users) / QUOTAS.UsersQuota)
  const groups = share(QUOTAS.GroupsQuota)
  const policies = share(QUOTAS.PoliciesQuota)
  const policyName = (index: number): string => numbered('policy', index % policies)

  for (let index = 0; index < policies; index++) {
    const bucket = `arn:aws:s3:::${numbered('example-bucket', index)}`
    const actions = index % 2 === 0 ? ['s3:GetObject'] : ['s3:GetObject', 's3:PutObject']
    const document = seeder.document([allow('s3:ListBucket', bucket), allow(actions, `${bucket}/*`)])
    addPolicy(account, { name: policyName(index), path: '/', createdAt }, document)
  }
  for (let index = 0; index < groups; index++) {
    const grants = seeder.grants({ policies: [policyName(index), ...(index % 10 === 0 ? ['ReadOnlyAccess'] : [])] })
    addGroup(account, { name: numbered('group', index), createdAt, ...grants })
  }
  for (let index = 0; index < share(QUOTAS.RolesQuota); index++) {
    addRole(account, {
      name: numbered('role', index),
      createdAt,
      trustPolicy: seeder.document([trustService('lambda.amazonaws.com')]),
      lastUse: { at: seeder.daysAgo(1 + (index % 200)), region: seeder.region(index) },
      ...seeder.grants({ policies: [policyName(groups + index), 'AWSLambdaBasicExecutionRole'] }),
    })
  }
  for (let index = 0; index < users - 1; index++) {
    const user = addUser(account, {
      name: numbered('user', index),
      createdAt,
      groupNames: [numbered('group', index % groups)],
      tags: tagList({ team: numbered('team', index % 20) }),
      ...seeder.grants({ policies: index % 4 === 0 ? [policyName(index)] : [] }),
    })
    addKeys(seeder, user, index)
  }
}
