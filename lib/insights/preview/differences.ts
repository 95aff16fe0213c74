import type { Place } from '@/lib/model/preview'
import { remembered } from '@/lib/policy/diff/memo'
import type { ActionGroup, Comparison, Difference, Direction, Undecided } from '@/lib/policy/diff/types'

/** Actions that are gained or lost on some resources: one line of a preview, without the people to whom it applies. */
export interface AccessChange {
  /** Equal for access changes that read the same. */
  key: string
  direction: Direction
  actions: string[]
  wildcards: string[]
  places: Place[]
  conditionKeys: string[]
  principal?: string
  /** The role whose trust policy it is about. */
  role?: string
  undecided?: string
  /** The comparison's differences that it sums up. Each has an example request for its own actions. */
  differences: (ActionGroup & Difference)[]
}

type Entry = ActionGroup & Partial<Difference & Undecided> & Place & { direction: Direction }

export function keyOf({
  direction,
  conditionKeys,
  principal,
  undecided,
  actions,
  wildcards,
  places,
}: AccessChange): string {
  return JSON.stringify([direction, conditionKeys.toSorted(), principal, undecided, actions, wildcards, places])
}

/**
 * Regroups a comparison for reading. It comes split by the statements that cause each difference. Here the actions on
 * one resource are joined first, and then the resources that have the same actions.
 */
export function accessChangesOf(
  { gained, lost, undecided }: Comparison,
  fillIn = (resource: string): string => resource,
): AccessChange[] {
  const entries: Entry[] = [
    ...gained.map((one) => ({ ...one, direction: 'gained' as const })),
    ...lost.map((one) => ({ ...one, direction: 'lost' as const })),
    ...undecided,
  ]
  const termsOf = (one: Entry): string =>
    JSON.stringify([one.direction, one.conditionKeys?.toSorted(), one.principal, one.reason])
  const byPlace = new Map<string, Entry[]>()
  for (const one of entries)
    remembered(byPlace, termsOf(one) + JSON.stringify([one.resource, one.except, one.partly]), () => []).push(one)

  const byActions = new Map<string, AccessChange>()
  for (const group of byPlace.values()) {
    const { direction, conditionKeys = [], principal, reason, resource, except, partly } = group[0]!
    const actions = [...new Set(group.flatMap((one) => one.actions))].sort()
    const wildcards = [...new Set(group.flatMap((one) => one.unlisted.map(({ pattern }) => pattern)))].sort()
    const key = `${termsOf(group[0]!)}${actions}|${wildcards}`
    const differences = group.filter((one): one is Entry & Difference => one.example !== undefined)
    const terms = { direction, conditionKeys, principal, undecided: reason }
    const change = remembered(byActions, key, () => ({
      key,
      ...terms,
      actions,
      wildcards,
      places: [],
      differences: [],
    }))
    change.differences.push(...differences)
    change.places.push({ resource: fillIn(resource), except: except.map(fillIn), partly })
  }
  return [...byActions.values()].map((change) => ({ ...change, key: keyOf(change) }))
}

/** Prefixes that manage permissions on resources whose ARNs name another service. */
const OTHER_SERVICE = new Map([
  ['sts', 'iam'],
  ['s3', 's3-object-lambda'],
  ['servicecatalog', 'catalog'],
  ['route53-recovery-control-config', 'route53-recovery-control'],
])

/**
 * Whether the resource can belong to the action's service. The comparison takes every pair of action and resource as a
 * request, so it reports `iam:*` on a bucket as a gain, though that allows nothing.
 */
export function serviceMatches(action: string, resource: string): boolean {
  if (resource === '*') return true
  const service = resource.split(':')[2] ?? '*'
  const prefix = action.slice(0, action.indexOf(':'))
  return /[*?$]/.test(service) || service === prefix || service === OTHER_SERVICE.get(prefix)
}
