import { nameInput } from '@/lib/changes/inputs'
import { listGroupsOfUser } from '@/lib/iam/groups'
import { getUser, listUsers } from '@/lib/iam/users'
import { defineRead } from './define'

const name = nameInput('user')

export const userReads = {
  users: defineRead({}, listUsers),
  user: defineRead({ name }, (connection, input) => getUser(connection, input.name)),
  'user-groups': defineRead({ name }, (connection, input) => listGroupsOfUser(connection, input.name)),
}
