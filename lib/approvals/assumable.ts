// To assume a role is no path to anything unless the role leads to an administrator, so no preview says what it gives.
import { trustOf } from '@/lib/insights/account'
import type { InventoryRole } from '@/lib/model/inventory'
import type { Place, Preview } from '@/lib/model/preview'
import { matchesWildcard } from '@/lib/policy'

const VARIABLE = /\$\{[^}]*\}/g

const covers = ({ resource, except }: Place, arn: string): boolean =>
  matchesWildcard(resource.replace(VARIABLE, '*'), arn) && !except.some((one) => matchesWildcard(one, arn))

/** Its conditions do not count, since a caller may meet them. */
function mayTrustOwnAccount(role: InventoryRole): boolean {
  const accountId = role.arn.split(':')[4]
  const statements = trustOf(role)?.policy.statements
  const isOurs = ({ type, id }: { type: string; id: string }): boolean =>
    id === '*' || (type === 'AWS' && (id.split(':')[4] ?? id) === accountId)
  return statements?.some(({ effect, principals }) => effect === 'Allow' && principals.some(isOurs)) ?? true
}

/** Those of the roles that someone in the preview may come to assume. */
export function assumableIn(preview: Preview | undefined, roles: readonly InventoryRole[]): InventoryRole[] {
  const places = (preview?.lines ?? []).flatMap(({ direction, people, assumesRoles, places }) =>
    direction === 'gained' && people && assumesRoles ? places : [],
  )
  return roles.filter((role) => places.some((place) => covers(place, role.arn)) && mayTrustOwnAccount(role))
}
