import type { AttachedPolicy, GetAccountAuthorizationDetailsResponse, PolicyDetail } from '@aws-sdk/client-iam'
import pMap from 'p-map'
import type { Grants, Inventory, InventoryPolicy } from '@/lib/model/inventory'
import type { Connection } from './connection'
import { decodeDocument, required, toEntity, toTags } from './fields'
import { allPages } from './paging'
import { getPolicy, getPolicyDocument, toPolicy } from './policies'
import { toRoleDetail } from './roles'

function toGrants(inline: PolicyDetail[] = [], attached: AttachedPolicy[] = []): Grants {
  return {
    inlinePolicies: inline.map((policy) => ({
      name: required(policy.PolicyName),
      document: decodeDocument(policy.PolicyDocument),
    })),
    attachedArns: attached.map(({ PolicyArn }) => required(PolicyArn)),
  }
}

function toInventory(page: GetAccountAuthorizationDetailsResponse): Omit<Inventory, 'readAt' | 'gaps'> {
  return {
    users: (page.UserDetailList ?? []).map((user) => ({
      ...toEntity(user.UserId, user.UserName, user),
      ...toGrants(user.UserPolicyList, user.AttachedManagedPolicies),
      groupNames: user.GroupList ?? [],
      tags: toTags(user.Tags),
      boundaryArn: user.PermissionsBoundary?.PermissionsBoundaryArn,
    })),
    groups: (page.GroupDetailList ?? []).map((group) => ({
      ...toEntity(group.GroupId, group.GroupName, group),
      ...toGrants(group.GroupPolicyList, group.AttachedManagedPolicies),
    })),
    roles: (page.RoleDetailList ?? []).map((role) => ({
      ...toRoleDetail(role),
      ...toGrants(role.RolePolicyList, role.AttachedManagedPolicies),
    })),
    policies: (page.Policies ?? [])
      .filter(({ PolicyId }) => PolicyId)
      .map((policy) => ({
        ...toPolicy(policy),
        document: decodeDocument(
          policy.PolicyVersionList?.find(({ VersionId }) => VersionId === policy.DefaultVersionId)?.Document,
        ),
      })),
  }
}

export async function getInventoryPolicy(connection: Connection, arn: string): Promise<InventoryPolicy> {
  const policy = await getPolicy(connection, arn)
  return { ...policy, document: await getPolicyDocument(connection, arn, policy.defaultVersionId) }
}

export async function getInventory(connection: Connection): Promise<Inventory> {
  // AWS's own policies would come with every version that they ever had, so those in use are read one by one.
  const Filter = ['User', 'Group', 'Role', 'LocalManagedPolicy'] as const
  const readAt = new Date().toISOString()
  const pages = await allPages(
    (paging) => connection.iam.getAccountAuthorizationDetails({ Filter: [...Filter], ...paging }),
    (reply) => [{ ...toInventory(reply), policyArns: (reply.Policies ?? []).map(({ Arn }) => required(Arn)) }],
  )
  const [users, groups, roles] = [
    pages.flatMap((page) => page.users),
    pages.flatMap((page) => page.groups),
    pages.flatMap((page) => page.roles),
  ]
  const policies = pages.flatMap((page) => page.policies)
  const unread = new Set([
    // moto lists a policy without its name and id.
    ...pages.flatMap((page) => page.policyArns),
    ...[...users, ...groups, ...roles].flatMap(({ attachedArns }) => attachedArns),
    ...[...users, ...roles].flatMap(({ boundaryArn }) => boundaryArn ?? []),
  ])
  for (const { arn } of policies) unread.delete(arn)
  policies.push(...(await pMap(unread, (arn) => getInventoryPolicy(connection, arn), { concurrency: 8 })))
  return { readAt, gaps: [], users, groups, roles, policies }
}
