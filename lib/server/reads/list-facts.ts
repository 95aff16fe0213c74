import { getInventory } from '@/lib/account/inventory'
import { shownRoles } from '@/lib/account/lists'
import { readPolicyTags } from '@/lib/account/policy-tags'
import type { Connection } from '@/lib/aws/connection/connection'
import { groupFacts, policyFacts, roleFacts, userFacts } from '@/lib/insights/lists'
import { snapshotOf } from '@/lib/model/connection'
import type { ListFacts, RoleFacts } from '@/lib/model/list-facts'
import { getCatalogue } from '../catalogue'
import { defineRead } from './define'
import { readUserActivity } from './user-activity'

async function readRoleFacts(connection: Connection): Promise<ListFacts<RoleFacts>> {
  const inventory = await getInventory(connection)
  return roleFacts(inventory, {
    now: connection.now(),
    hasRoleUse: snapshotOf(connection.settings)?.facts.hasRoleUse ?? true,
    listedRoles: inventory.gaps.length > 0 ? await shownRoles(connection) : [],
  })
}

/** What fills in a list once its names are there. Only the last makes a call for each row. */
export const listFactReads = {
  'user-facts': defineRead({}, async (connection) => userFacts(await getInventory(connection))),
  'user-activity': defineRead({}, readUserActivity),
  'role-facts': defineRead({}, readRoleFacts),
  'group-facts': defineRead({}, async (connection) => groupFacts(await getInventory(connection), await getCatalogue())),
  'policy-facts': defineRead({}, async (connection) =>
    policyFacts(await getInventory(connection), await getCatalogue()),
  ),
  'policy-tags': defineRead({}, readPolicyTags),
}
