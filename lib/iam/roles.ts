import type { Role as SdkRole } from '@aws-sdk/client-iam'
import type { Role, RoleDetail } from '@/lib/model/entities'
import type { Connection } from './connection'
import { decodeDocument, required, toEntity, toTags } from './fields'
import { allPages } from './paging'

function toRole(role: Partial<SdkRole>): Role {
  return {
    ...toEntity(role.RoleId, role.RoleName, role),
    description: role.Description,
    trustPolicy: decodeDocument(role.AssumeRolePolicyDocument),
    maxSessionSeconds: role.MaxSessionDuration,
  }
}

export function listRoles({ iam }: Connection): Promise<Role[]> {
  return allPages(
    (paging) => iam.listRoles(paging),
    (reply) => reply.Roles?.map(toRole),
  )
}

export function toRoleDetail(role: Partial<SdkRole>): RoleDetail {
  const used = role.RoleLastUsed
  return {
    ...toRole(role),
    tags: toTags(role.Tags),
    boundaryArn: role.PermissionsBoundary?.PermissionsBoundaryArn,
    lastUse: used?.LastUsedDate && { at: used.LastUsedDate.toISOString(), region: used.Region },
  }
}

export async function getRole({ iam }: Connection, RoleName: string): Promise<RoleDetail> {
  return toRoleDetail(required((await iam.getRole({ RoleName })).Role))
}
