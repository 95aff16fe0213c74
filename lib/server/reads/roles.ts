import pMap from 'p-map'
import { nameInput } from '@/lib/changes/inputs'
import { listAttachedPolicies } from '@/lib/iam/attachments'
import { attempt } from '@/lib/iam/errors'
import { getRole, listRoles } from '@/lib/iam/roles'
import { defineRead, FAN_OUT } from './define'

export const roleReads = {
  roles: defineRead({}, listRoles),
  'roles-with-policies': defineRead({}, async (connection) =>
    pMap(
      await listRoles(connection),
      async (role) => ({
        ...role,
        policies: await attempt(listAttachedPolicies(connection, { type: 'role', name: role.name })),
      }),
      FAN_OUT,
    ),
  ),
  role: defineRead({ name: nameInput('role') }, (connection, { name }) => getRole(connection, name)),
}
