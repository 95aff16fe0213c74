import type { Group as SdkGroup } from '@aws-sdk/client-iam'
import type { Group } from '@/lib/model/entities'
import type { Connection } from './connection'
import { required, toEntity } from './fields'
import { allPages } from './paging'

const toGroup = (group: SdkGroup): Group => toEntity(group.GroupId, group.GroupName, group)

export function listGroups({ iam }: Connection): Promise<Group[]> {
  return allPages(
    (paging) => iam.listGroups(paging),
    (reply) => reply.Groups?.map(toGroup),
  )
}

export function listGroupsOfUser({ iam }: Connection, UserName: string): Promise<Group[]> {
  return allPages(
    (paging) => iam.listGroupsForUser({ UserName, ...paging }),
    (reply) => reply.Groups?.map(toGroup),
  )
}

export async function getGroup({ iam }: Connection, GroupName: string): Promise<Group> {
  return toGroup(required((await iam.getGroup({ GroupName, MaxItems: 1 })).Group))
}
