'use server'

import * as users from '@/lib/changes/users'
import { guardedChange } from '@/lib/server/guard'

export const createUser = guardedChange(users.createUser)
export const moveUser = guardedChange(users.moveUser)
export const deleteUser = guardedChange(users.deleteUser)
