import type { Entity, Holder, Role } from '@/lib/model/entities'
import type { Inventory } from '@/lib/model/inventory'
import { matchesWildcard, Policy, PolicyError, type Statement } from '@/lib/policy'

/** Where a document lives. */
export type PolicyPlace =
  | { kind: 'managed'; arn: string; name: string }
  | { kind: 'inline'; holder: Holder; name: string }
  | { kind: 'trust'; holder: Holder; name: string }

export interface Mention {
  place: PolicyPlace
  /** The texts in it that are affected. */
  values: string[]
}

type Subject = Pick<Entity, 'arn' | 'name'>

function documentsOf({ users, groups, roles, policies }: Inventory): { place: PolicyPlace; document: string }[] {
  const holders = [
    ['user', users],
    ['group', groups],
    ['role', roles],
  ] as const
  return [
    ...policies.map(({ arn, name, document }) => ({ place: { kind: 'managed' as const, arn, name }, document })),
    ...holders.flatMap(([type, entities]) =>
      entities.flatMap((entity) =>
        entity.inlinePolicies.map(({ name, document }) => ({
          place: { kind: 'inline' as const, holder: { type, name: entity.name }, name },
          document,
        })),
      ),
    ),
    ...roles.map(({ name, trustPolicy }) => ({
      place: { kind: 'trust' as const, holder: { type: 'role' as const, name }, name },
      document: trustPolicy,
    })),
  ]
}

/** A document that cannot be read is searched as text, so that it is not passed over. */
function search(document: string, name: string, pick: (statement: Statement) => string[]): string[] {
  try {
    return [...new Set(Policy.fromJson(document).statements.flatMap(pick))]
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error
    return document.includes(name) ? [name] : []
  }
}

function placesHeldBy(inventory: Inventory, userArn: string): (place: PolicyPlace) => boolean {
  const user = inventory.users.find(({ arn }) => arn === userArn)
  if (!user) return () => false
  const groups = inventory.groups.filter(({ name }) => user.groupNames.includes(name))
  const arns = new Set([user.boundaryArn, ...[user, ...groups].flatMap(({ attachedArns }) => attachedArns)])
  return (place) => {
    if (place.kind === 'managed') return arns.has(place.arn)
    // Any role's trust policy is evaluated with the name of whoever asks to assume it.
    if (place.kind === 'trust') return true
    return place.holder.type === 'user'
      ? place.holder.name === user.name
      : place.holder.type === 'group' && user.groupNames.includes(place.holder.name)
  }
}

/**
 * The policies that would mean something else after a user or a group is renamed or moved. IAM rewrites none of them:
 * a resource or condition that matches only one of the two ARNs, a condition on the name, or `${aws:username}`.
 */
export function affectedByMove(inventory: Inventory, from: Subject, to: Subject): Mention[] {
  const renamed = from.name !== to.name
  const isHeld = placesHeldBy(inventory, from.arn)
  const isUser = inventory.users.some(({ arn }) => arn === from.arn)
  return documentsOf(inventory).flatMap(({ place, document }) => {
    const held = isHeld(place)
    const matches = (pattern: string, { arn, name }: Subject): boolean =>
      matchesWildcard(held ? pattern.replace(/\$\{aws:username[^}]*\}/gi, () => name) : pattern, arn)
    const affected = (value: string): boolean =>
      matches(value, from) !== matches(value, to) || (held && renamed && /\$\{aws:username\b/i.test(value))
    const namesOne = (value: string): boolean => matchesWildcard(value, from.name) !== matchesWildcard(value, to.name)
    const values = search(document, from.name, ({ resources, notResources, conditions }) => [
      ...[...resources, ...notResources].filter(affected),
      ...conditions.flatMap(({ key, values }) =>
        values.filter(
          (value) => affected(value) || (isUser && key.toLowerCase() === 'aws:username' && namesOne(value)),
        ),
      ),
    ])
    return values.length > 0 ? [{ place, values }] : []
  })
}

/** The trust policies that name a user or a role as a principal, or in a condition. */
export function trustPoliciesNaming({ roles }: { roles: Role[] }, { arn, id }: Pick<Entity, 'arn' | 'id'>): Mention[] {
  return roles.flatMap(({ name, trustPolicy: document }) => {
    const place: PolicyPlace = { kind: 'trust', holder: { type: 'role', name }, name }
    const values = search(document, arn, ({ principals, notPrincipals, conditions }) =>
      [
        ...[...principals, ...notPrincipals].map((principal) => principal.id),
        ...conditions.flatMap((condition) => condition.values),
      ].filter((value) => value === arn || value === id),
    )
    return values.length > 0 ? [{ place, values }] : []
  })
}
