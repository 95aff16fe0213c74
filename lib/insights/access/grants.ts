import type { Timestamp } from '@/lib/model/entities'
import type { CompiledPolicy } from '@/lib/policy'
import type { Difference, Extent } from '@/lib/policy/diff/types'
import type { Access, PolicySource } from '../account'
import type { Guardrail } from '../guardrails'

/** A policy that access comes through. */
export type Origin =
  | { source: PolicySource; group?: string; until?: Timestamp }
  | { trustOf: string }
  /** A resource's own, such as that of `bucket logs`. */
  | { policyOf: string }
  | { guardrail: Omit<Guardrail, 'policy'> }

export const originOfGuardrail = ({ layer, name, level }: Guardrail): Origin => ({ guardrail: { layer, name, level } })

/** Resources that are open to someone, and the keys that this depends on. */
export interface AllowedResources extends Extent {
  conditionKeys: string[]
}

export const allowedResourcesOf = ({
  resource,
  except,
  partly,
  conditionKeys,
}: AllowedResources): AllowedResources => ({
  resource,
  except,
  partly,
  conditionKeys,
})

export const isUnlimited = ({ resource, except, partly, conditionKeys }: AllowedResources): boolean =>
  resource === '*' && !partly && except.length + conditionKeys.length === 0

export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()]
}

/** Every way in which a holder has an identity policy: it may be attached, and come through groups too. */
export function originsOf({ held, holdings }: Access, policies: readonly CompiledPolicy[]): Origin[] {
  return held
    .slice(0, holdings.identity.length)
    .filter(({ policy }) => policies.includes(policy))
    .map(({ source, group, until }) => ({ source, group, ...(until && { until }) }))
}

export const grantorsOf = ({ statements }: Difference): CompiledPolicy[] =>
  statements.filter(({ layer }) => layer === 'identity').map(({ policy }) => policy)
