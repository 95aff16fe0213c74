'use server'

import * as mfa from '@/lib/changes/mfa'
import * as passwords from '@/lib/changes/passwords'
import * as suspension from '@/lib/changes/suspension'
import { setUpUser } from '@/lib/changes/user-setup'
import * as users from '@/lib/changes/users'
import { guardedAction, guardedChange } from '@/lib/server/guard'

export const createUser = guardedAction(setUpUser)
export const setPassword = guardedChange(passwords.setPassword)
export const removePassword = guardedChange(passwords.removePassword)
export const removeMfaDevice = guardedChange(mfa.removeMfaDevice)
export const suspendUser = guardedChange(suspension.suspendUser)
export const liftSuspension = guardedChange(suspension.liftSuspension)
export const moveUser = guardedChange(users.moveUser)
