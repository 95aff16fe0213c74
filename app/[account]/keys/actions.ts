'use server'

import * as keys from '@/lib/changes/access-keys'
import { guardedChange } from '@/lib/server/guard'

export const createKey = guardedChange(keys.createKey)
export const setKeyStatus = guardedChange(keys.setKeyStatus)
export const deleteKey = guardedChange(keys.deleteKey)
