import pMap from 'p-map'
import { nameInput } from '@/lib/changes/inputs'
import { listKeyDetails } from '@/lib/iam/access-keys'
import { attempt, unlessMissing } from '@/lib/iam/errors'
import { listUsers } from '@/lib/iam/users'
import { defineRead, FAN_OUT } from './define'

export const keyReads = {
  keys: defineRead({}, async (connection) => {
    const perUser = await pMap(
      await listUsers(connection),
      async ({ name }) => ({ name, read: await attempt(unlessMissing(listKeyDetails(connection, name))) }),
      FAN_OUT,
    )
    return {
      keys: perUser.flatMap(({ read }) => (read.ok ? (read.value ?? []) : [])),
      unread: perUser.flatMap(({ name, read }) => (read.ok ? [] : [{ userName: name, problem: read.problem }])),
    }
  }),
  'user-keys': defineRead({ name: nameInput('user') }, (connection, { name }) => listKeyDetails(connection, name)),
}
