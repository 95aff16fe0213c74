import { z } from 'zod'
import { nameInput, pathInput } from '@/lib/changes/engine/inputs'
import { getGroup, listMembers } from '@/lib/aws/iam/groups'
import { getHolder } from '@/lib/aws/iam/holders'
import { getInventory } from '@/lib/account/inventory'
import { shownGroups } from '@/lib/account/lists'
import { affectedByMove } from '@/lib/insights/mentions'
import { ProblemError } from '@/lib/model/problem'
import { defineRead } from './define'

const name = nameInput('group')

export const groupReads = {
  groups: defineRead({}, shownGroups),
  group: defineRead({ name }, (connection, input) => getGroup(connection, input.name)),
  'group-members': defineRead({ name }, (connection, input) => listMembers(connection, input.name)),
  'affected-by-move': defineRead(
    { type: z.enum(['user', 'group']), name, newName: name, newPath: pathInput('group') },
    async (connection, move) => {
      const [from, inventory] = await Promise.all([getHolder(connection, move), getInventory(connection)])
      const arn = from.arn.slice(0, -(from.path + from.name).length) + move.newPath + move.newName
      const affected = affectedByMove(inventory, from, { arn, name: move.newName })
      // An empty list says that no policy depends on the name, which is not known while some are unread.
      const [gap] = inventory.gaps
      if (gap && affected.length === 0) throw new ProblemError(gap)
      return affected
    },
  ),
}
