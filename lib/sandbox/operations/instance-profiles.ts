import { addInstanceProfile } from '../account/entities'
import { arnOf } from '../account/identifiers'
import { QUOTAS } from '../account/quotas'
import type { Account, InstanceProfile, Role } from '../account/state'
import { byName, find, remove, sortedBy } from '../account/table'
import { ApiError, quotaExceeded } from '../protocol/errors'
import type { XmlObject } from '../protocol/xml'
import type { Operations } from './call'
import { checkNameFree, checkRoom, deleteConflict, instanceProfileOf, modifiableRoleOf, roleOf } from './lookups'
import { pageOf } from './paging'
import { NAME, PATH } from './rules'
import { roleShape } from './shapes'

export function profilesOf(account: Account, role: Role): InstanceProfile[] {
  return Object.values(account.instanceProfiles).filter(({ roleName }) => roleName === role.name)
}

export function instanceProfileShape(account: Account, profile: InstanceProfile): XmlObject {
  const role = profile.roleName && find(account.roles, profile.roleName)
  return {
    Path: profile.path,
    InstanceProfileName: profile.name,
    InstanceProfileId: profile.id,
    Arn: arnOf(account, 'instance-profile', profile),
    CreateDate: new Date(profile.createdAt),
    Roles: role ? [roleShape(account, role)] : [],
  }
}

export const instanceProfileOperations: Operations = {
  CreateInstanceProfile({ account, params, now }) {
    const name = params.required('InstanceProfileName', NAME)
    const path = params.optional('Path', PATH) ?? '/'
    checkNameFree(account.instanceProfiles, 'Instance Profile', name)
    checkRoom(account.instanceProfiles, 'InstanceProfilesPerAccount', QUOTAS.InstanceProfilesQuota)
    return {
      InstanceProfile: instanceProfileShape(account, addInstanceProfile(account, { name, path, createdAt: now })),
    }
  },

  GetInstanceProfile: (call) => ({ InstanceProfile: instanceProfileShape(call.account, instanceProfileOf(call)) }),

  ListInstanceProfilesForRole(call) {
    const { items, paging } = pageOf(call, sortedBy(profilesOf(call.account, roleOf(call)), byName), byName)
    return { InstanceProfiles: items.map((profile) => instanceProfileShape(call.account, profile)), ...paging }
  },

  AddRoleToInstanceProfile(call) {
    const [profile, role] = [instanceProfileOf(call), modifiableRoleOf(call)]
    if (profile.roleName) throw quotaExceeded('InstanceSessionsPerInstanceProfile', 1)
    profile.roleName = role.name
  },

  RemoveRoleFromInstanceProfile(call) {
    const [profile, role] = [instanceProfileOf(call), modifiableRoleOf(call)]
    if (profile.roleName !== role.name) {
      throw new ApiError('NoSuchEntity', `The role with name ${role.name} cannot be found in ${profile.name}.`)
    }
    delete profile.roleName
  },

  DeleteInstanceProfile(call) {
    const profile = instanceProfileOf(call)
    if (profile.roleName) throw deleteConflict('remove roles from instance profile')
    remove(call.account.instanceProfiles, profile.name)
  },
}
