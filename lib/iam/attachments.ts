import type { AttachedPolicy, Holder } from '@/lib/model/entities'
import type { Connection } from './connection'
import { required } from './fields'
import { allPages } from './paging'

export function listAttachedPolicies({ iam }: Connection, { type, name }: Holder): Promise<AttachedPolicy[]> {
  return allPages(
    (paging) => {
      if (type === 'user') return iam.listAttachedUserPolicies({ UserName: name, ...paging })
      if (type === 'group') return iam.listAttachedGroupPolicies({ GroupName: name, ...paging })
      return iam.listAttachedRolePolicies({ RoleName: name, ...paging })
    },
    (reply) =>
      reply.AttachedPolicies?.map((policy) => ({ name: required(policy.PolicyName), arn: required(policy.PolicyArn) })),
  )
}

/** Who has the policy attached. Uses as a boundary are not among them. */
export function listHolders({ iam }: Connection, PolicyArn: string): Promise<Holder[]> {
  return allPages(
    (paging) => iam.listEntitiesForPolicy({ PolicyArn, PolicyUsageFilter: 'PermissionsPolicy', ...paging }),
    ({ PolicyUsers = [], PolicyGroups = [], PolicyRoles = [] }): Holder[] => [
      ...PolicyUsers.map(({ UserName }) => ({ type: 'user' as const, name: required(UserName) })),
      ...PolicyGroups.map(({ GroupName }) => ({ type: 'group' as const, name: required(GroupName) })),
      ...PolicyRoles.map(({ RoleName }) => ({ type: 'role' as const, name: required(RoleName) })),
    ],
  )
}

export async function attachPolicy({ iam }: Connection, { type, name }: Holder, PolicyArn: string): Promise<void> {
  if (type === 'user') await iam.attachUserPolicy({ UserName: name, PolicyArn })
  else if (type === 'group') await iam.attachGroupPolicy({ GroupName: name, PolicyArn })
  else await iam.attachRolePolicy({ RoleName: name, PolicyArn })
}

export async function detachPolicy({ iam }: Connection, { type, name }: Holder, PolicyArn: string): Promise<void> {
  if (type === 'user') await iam.detachUserPolicy({ UserName: name, PolicyArn })
  else if (type === 'group') await iam.detachGroupPolicy({ GroupName: name, PolicyArn })
  else await iam.detachRolePolicy({ RoleName: name, PolicyArn })
}
