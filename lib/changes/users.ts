import { z } from 'zod'
import * as users from '@/lib/iam/users'
import { defineChange } from './change'
import { nameInput, pathInput, seenInput } from './inputs'
import { defineMove } from './move'
import { requireUnchanged } from './unchanged'

export const createUser = defineChange({
  kind: 'user.create',
  input: z.object({ name: nameInput('user'), path: pathInput('user') }),
  target: ({ name }) => ({ type: 'user', name }),
  plan: async (connection, { name, path }) => ({
    summary: `Created user ${name}`,
    apply: () => users.createUser(connection, name, path),
  }),
})

export const moveUser = defineMove('user', users.getUser, users.moveUser)

export const deleteUser = defineChange({
  kind: 'user.delete',
  input: z.object({ seen: seenInput }),
  target: ({ seen }) => ({ type: 'user', name: seen.name }),
  async plan(connection, { seen }) {
    requireUnchanged(seen, await users.getUser(connection, seen.name))
    return { summary: `Deleted user ${seen.name}`, apply: () => users.deleteUser(connection, seen.name) }
  },
})
