import type { Inventory, InventoryMember } from '@/lib/model/inventory'
import { changedTagKeys, type Edited } from './edited'
import { asksForTag, identityDocumentsOf } from './tag-keys'

const withoutTags = (member: InventoryMember): string => JSON.stringify({ ...member, tags: undefined })

function documentsOf(inventory: Inventory): string[] {
  const { organization, roles } = inventory
  const guardrails =
    organization?.state === 'seen' ? organization.levels.flatMap(({ scps, rcps }) => [...scps, ...rcps]) : []
  return [
    ...identityDocumentsOf(inventory),
    ...guardrails.map(({ document }) => document),
    ...roles.map(({ trustPolicy }) => trustPolicy),
  ]
}

/**
 * Whether a change only sets or removes tags that no policy asks for. A tag counts only through a key such as
 * `aws:PrincipalTag/team`, so such a change opens and closes no path, and the search over the whole account is spared.
 */
export function changesOnlyUnreadTags({ members, policies }: Edited, inventory: Inventory): boolean {
  if (policies.length > 0 || members.length === 0) return false
  if (!members.every(({ before, after }) => before && after && withoutTags(before) === withoutTags(after))) return false
  const keys = [...new Set(members.flatMap(changedTagKeys))]
  return !documentsOf(inventory).some((document) => asksForTag(document, keys))
}
