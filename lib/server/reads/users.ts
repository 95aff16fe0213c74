import { nameInput } from '@/lib/changes/inputs'
import { readSuspension } from '@/lib/changes/suspension'
import { listGroupsOfUser } from '@/lib/iam/groups'
import { listMfaDevices } from '@/lib/iam/mfa'
import { getLoginProfile } from '@/lib/iam/passwords'
import { shownUsers } from '@/lib/iam/memory/lists'
import { getUser } from '@/lib/iam/users'
import { defineRead } from './define'

const name = nameInput('user')

export const userReads = {
  users: defineRead({}, shownUsers),
  user: defineRead({ name }, (connection, input) => getUser(connection, input.name)),
  'user-password': defineRead({ name }, (connection, input) => getLoginProfile(connection, input.name)),
  'user-mfa': defineRead({ name }, (connection, input) => listMfaDevices(connection, input.name)),
  'user-suspension': defineRead({ name }, (connection, input) => readSuspension(connection, input.name)),
  'user-groups': defineRead({ name }, (connection, input) => listGroupsOfUser(connection, input.name)),
}
