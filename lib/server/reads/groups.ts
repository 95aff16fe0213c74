import { listGroups } from '@/lib/iam/groups'
import { defineRead } from './define'

export const groupReads = {
  groups: defineRead({}, listGroups),
}
