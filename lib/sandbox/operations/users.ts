import { addUser } from '../account/entities'
import { arnOf } from '../account/identifiers'
import { QUOTAS } from '../account/quotas'
import { remove } from '../account/table'
import { keysOf } from './access-keys'
import { initialBoundaryOf } from './attachments'
import type { Operations } from './call'
import { rebindTrustedPrincipal } from './documents'
import { checkHoldsNoPolicies, checkNameFree, checkRoom, deleteConflict, move, userOf, userOrCallerOf } from './lookups'
import { mfaDevicesOf } from './mfa-devices'
import { pageOfEntities } from './paging'
import { PATH, SHORT_NAME } from './rules'
import { listedUserShape, tagsAndBoundary, userShape } from './shapes'
import { tagsOf } from './tags'

export const userOperations: Operations = {
  CreateUser(call) {
    const { account, params, now } = call
    const name = params.required('UserName', SHORT_NAME)
    const path = params.optional('Path', PATH) ?? '/'
    const tags = tagsOf(call, 'User')
    const boundaryArn = initialBoundaryOf(call)
    checkNameFree(account.users, 'User', name)
    checkRoom(account.users, 'UsersPerAccount', QUOTAS.UsersQuota)
    const user = addUser(account, { name, path, tags, boundaryArn, createdAt: now })
    return { User: { ...userShape(account, user), ...tagsAndBoundary(user) } }
  },

  GetUser(call) {
    const user = userOrCallerOf(call)
    return { User: { ...listedUserShape(call.account, user), ...tagsAndBoundary(user) } }
  },

  ListUsers(call) {
    const { items, paging } = pageOfEntities(call, call.account.users)
    return { Users: items.map((user) => listedUserShape(call.account, user)), ...paging }
  },

  UpdateUser(call) {
    const { account } = call
    const user = userOf(call)
    const oldArn = arnOf(account, 'user', user)
    move(call, account.users, user, { noun: 'User', parameter: 'NewUserName', rule: SHORT_NAME })
    for (const key of keysOf(account, user)) key.userName = user.name
    rebindTrustedPrincipal(account, oldArn, arnOf(account, 'user', user))
  },

  DeleteUser(call) {
    const { account } = call
    const user = userOf(call)
    if (user.loginProfile) throw deleteConflict('delete login profile')
    if (user.accessKeyIds.length > 0) throw deleteConflict('delete access keys')
    if (user.signingCertificates.length > 0) throw deleteConflict('delete signing certificates')
    if (user.sshKeys.length + user.serviceCredentials.length > 0) throw deleteConflict('remove referenced objects')
    if (mfaDevicesOf(account, user).length > 0) throw deleteConflict('delete MFA device')
    if (user.groupNames.length > 0) throw deleteConflict('remove users from group')
    checkHoldsNoPolicies(user)
    remove(account.users, user.name)
    rebindTrustedPrincipal(account, arnOf(account, 'user', user), user.id)
  },
}
