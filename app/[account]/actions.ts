'use server'

import { undoEntry } from '@/lib/changes/undo'
import { guardedAction, guardedChange } from '@/lib/server/guard'
import { sandboxReset } from '@/lib/server/reset-sandbox'

export const undo = guardedAction(undoEntry)
export const resetSandbox = guardedChange(sandboxReset)
