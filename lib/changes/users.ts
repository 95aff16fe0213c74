import { z } from 'zod'
import { unlessMissing } from '@/lib/iam/errors'
import * as users from '@/lib/iam/users'
import type { User, UserDetail } from '@/lib/model/entities'
import { confirmedBy, defineChange, type Change, type Plan } from './change'
import { nameInput, pathInput, seenOnly } from './inputs'
import { defineMove } from './move'
import { refuseAsChanged, requireUnchanged } from './unchanged'

export const createUser = defineChange({
  kind: 'user.create',
  input: z.object({ name: nameInput('user'), path: pathInput('user') }),
  target: ({ name }) => ({ type: 'user', name }),
  plan: async (connection, { name, path }): Promise<Plan<User>> => ({
    summary: `Created user ${name}`,
    apply: () => users.createUser(connection, name, path),
    after: ({ id }) => ({ undo: { kind: 'user.discard', input: { seen: { id, name, path } } } }),
  }),
})

export const moveUser = defineMove('user', users.getUser, users.moveUser)

function defineDeletion(kind: string, requireFit: (user: UserDetail) => void): Change<typeof seenOnly, void> {
  return {
    kind,
    input: seenOnly,
    target: ({ seen }) => ({ type: 'user', name: seen.name }),
    async plan(connection, { seen }) {
      const user = await users.getUser(connection, seen.name)
      requireUnchanged(seen, user)
      requireFit(user)
      return {
        summary: `Deleted user ${seen.name}`,
        before: user,
        apply: () => users.deleteUser(connection, seen.name),
        confirm: confirmedBy(async () => !(await unlessMissing(users.getUser(connection, seen.name)))),
      }
    },
  }
}

export const deleteUser = defineDeletion('user.delete', () => undefined)

/** The undo of a creation. IAM itself refuses once the user has keys, groups or policies. */
export const discardUser = defineDeletion('user.discard', ({ name, tags, boundaryArn }) => {
  if (tags.length > 0 || boundaryArn) refuseAsChanged(`${name} has been changed since it was created.`)
})
