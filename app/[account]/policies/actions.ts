'use server'

import * as attachments from '@/lib/changes/attachments'
import * as policies from '@/lib/changes/policies'
import { guardedChange } from '@/lib/server/guard'

export const createPolicy = guardedChange(policies.createPolicy)
export const attachPolicy = guardedChange(attachments.attachPolicy)
export const detachPolicy = guardedChange(attachments.detachPolicy)
