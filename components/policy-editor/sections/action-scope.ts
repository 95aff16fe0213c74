import type { Action, ActionDetail, Catalogue, ServiceDetail } from '@/lib/policy/catalogue'
import { hasWildcard } from './action-search'

/** The actions that a statement names, for each of its services that has loaded. */
export type Scope = readonly { service: ServiceDetail; actions: readonly ActionDetail[] }[]

export function scopeOf(catalogue: Catalogue | undefined, patterns: readonly string[]): Scope {
  const names = new Map<ServiceDetail, Set<string>>()
  for (const pattern of patterns) {
    const service = catalogue?.loadedService(pattern.split(':')[0]!)
    if (!catalogue || !service) continue
    const named = names.get(service) ?? new Set()
    for (const { name } of catalogue.expand(pattern)) named.add(name)
    if (named.size > 0) names.set(service, named)
  }
  return [...names].map(([service, named]) => ({
    service,
    actions: service.actions.filter(({ name }) => named.has(name)),
  }))
}

/** The actions that take no ARN. */
export function starOnlyActions(scope: Scope): string[] {
  return scope.flatMap(({ service, actions }) =>
    actions.filter(({ resourceTypes }) => resourceTypes.length === 0).map(({ name }) => `${service.prefix}:${name}`),
  )
}

/** For each action that the patterns match, the one that does. A wildcard wins, since unticking cannot undo it. */
export function coverageOf(catalogue: Catalogue, patterns: readonly string[]): Map<string, string> {
  const coverage = new Map<string, string>()
  for (const pattern of patterns) {
    for (const { id } of catalogue.expand(pattern))
      if (hasWildcard(pattern) || !coverage.has(id)) coverage.set(id, pattern)
  }
  return coverage
}

/** Adds those of `actions` that the patterns do not match yet. */
export function withActions(catalogue: Catalogue, patterns: readonly string[], actions: readonly Action[]): string[] {
  const coverage = coverageOf(catalogue, patterns)
  return [...patterns, ...actions.map(({ id }) => id).filter((id) => !coverage.has(id))]
}

/** Removes `actions` where they are named in full. Wildcards stay. */
export function withoutActions(patterns: readonly string[], actions: readonly Action[]): string[] {
  const unwanted = new Set(actions.map(({ id }) => id.toLowerCase()))
  return patterns.filter((pattern) => !unwanted.has(pattern.toLowerCase()))
}

/** What the actions that are named in full may also need, each with one action that needs it. */
export function missingDependents(
  catalogue: Catalogue,
  patterns: readonly string[],
): { id: string; neededBy: string }[] {
  const needs = new Map<string, string>()
  for (const pattern of patterns) {
    for (const id of catalogue.loadedAction(pattern)?.dependentActions ?? []) needs.set(id, needs.get(id) ?? pattern)
  }
  if (needs.size === 0) return []
  const coverage = coverageOf(catalogue, patterns)
  return [...needs].filter(([id]) => !coverage.has(id)).map(([id, neededBy]) => ({ id, neededBy }))
}
