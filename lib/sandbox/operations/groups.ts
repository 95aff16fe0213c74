import { addGroup } from '../account/entities'
import { QUOTAS } from '../account/quotas'
import { byName, find, remove, sortedBy } from '../account/table'
import { ApiError } from '../protocol/errors'
import type { Operations } from './call'
import { checkHoldsNoPolicies, checkNameFree, checkRoom, deleteConflict, groupOf, move, userOf } from './lookups'
import { pageOf, pageOfEntities } from './paging'
import { NAME, PATH } from './rules'
import { groupShape, listedUserShape } from './shapes'

export const groupOperations: Operations = {
  CreateGroup({ account, params, now }) {
    const name = params.required('GroupName', NAME)
    const path = params.optional('Path', PATH) ?? '/'
    checkNameFree(account.groups, 'Group', name)
    checkRoom(account.groups, 'GroupsPerAccount', QUOTAS.GroupsQuota)
    return { Group: groupShape(account, addGroup(account, { name, path, createdAt: now })) }
  },

  GetGroup(call) {
    const { account, indexes } = call
    const group = groupOf(call)
    const { items, paging } = pageOf(call, indexes.membersOf(group), byName)
    return { Group: groupShape(account, group), Users: items.map((user) => listedUserShape(account, user)), ...paging }
  },

  ListGroups(call) {
    const { items, paging } = pageOfEntities(call, call.account.groups)
    return { Groups: items.map((group) => groupShape(call.account, group)), ...paging }
  },

  UpdateGroup(call) {
    const group = groupOf(call)
    const oldName = group.name
    const members = call.indexes.membersOf(group)
    move(call, call.account.groups, group, { noun: 'Group', parameter: 'NewGroupName', rule: NAME })
    for (const user of members) user.groupNames = user.groupNames.map((name) => (name === oldName ? group.name : name))
  },

  DeleteGroup(call) {
    const group = groupOf(call)
    if (call.indexes.membersOf(group).length > 0) throw deleteConflict('remove users from group')
    checkHoldsNoPolicies(group)
    remove(call.account.groups, group.name)
  },

  AddUserToGroup(call) {
    const group = groupOf(call)
    const user = userOf(call)
    if (user.groupNames.includes(group.name)) return
    if (user.groupNames.length >= QUOTAS.GroupsPerUserQuota) {
      throw new ApiError('LimitExceeded', `The maximum number of groups per user is exceeded for user: ${user.name}.`)
    }
    user.groupNames.push(group.name)
  },

  RemoveUserFromGroup(call) {
    const group = groupOf(call)
    const user = userOf(call)
    user.groupNames = user.groupNames.filter((name) => name !== group.name)
  },

  ListGroupsForUser(call) {
    const groups = userOf(call).groupNames.flatMap((name) => find(call.account.groups, name) ?? [])
    const { items, paging } = pageOf(call, sortedBy(groups, byName), byName)
    return { Groups: items.map((group) => groupShape(call.account, group)), ...paging }
  },
}
