'use server'

import * as suspension from '@/lib/changes/suspension'
import * as users from '@/lib/changes/users'
import { guardedChange } from '@/lib/server/guard'

export const createUser = guardedChange(users.createUser)
export const suspendUser = guardedChange(suspension.suspendUser)
export const liftSuspension = guardedChange(suspension.liftSuspension)
export const moveUser = guardedChange(users.moveUser)
export const deleteUser = guardedChange(users.deleteUser)
