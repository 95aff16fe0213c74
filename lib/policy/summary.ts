import { ACCESS_LEVELS, type AccessLevel, type Action, type Catalogue } from './catalogue'
import type { Effect } from './document/elements'
import type { Policy } from './document/policy'
import type { Statement } from './document/statement'
import { hasWildcard } from './wildcard'

/** What a policy says about one service, for one set of resources, conditions and principals. */
export interface ServiceSummary {
  readonly effect: Effect
  /** `*` on the line for all services, which has no `levels`. */
  readonly prefix: string
  readonly title: string
  /** Each level that the service has, granted or not. */
  readonly levels: readonly { readonly level: AccessLevel; readonly granted: number; readonly total: number }[]
  /** Such as "Full access", or "All List, 3 of 61 Read". */
  readonly access: string
  /** Such as "all resources", or "2 resources". */
  readonly resources: string
  readonly conditional: boolean
  /** Indexes, from 0. */
  readonly statements: readonly number[]
}

type Access = Pick<ServiceSummary, 'title' | 'levels' | 'access'>

interface Line {
  readonly first: Statement
  readonly prefix: string
  readonly patterns: Set<string>
  readonly statements: Set<number>
}

function listed(names: readonly string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '')
}

function counted(arns: readonly string[]): string {
  const { size } = new Set(arns)
  const plural = size === 1 ? '' : 's'
  return arns.some(hasWildcard) ? `resources matching ${size} pattern${plural}` : `${size} resource${plural}`
}

function resourcesOf({ resources, notResources, principals, notPrincipals }: Statement): string {
  if (notResources.includes('*')) return 'no resources'
  if (notResources.length > 0) return `all except ${counted(notResources)}`
  if (resources.includes('*')) return 'all resources'
  if (resources.length > 0) return counted(resources)
  return principals.length + notPrincipals.length > 0 ? 'this resource' : 'no resources'
}

/** Statements share a line only if this is equal. */
function scopeOf({
  effect,
  resources,
  notResources,
  conditions,
  principals,
  notPrincipals,
  notActions,
}: Statement): string {
  const lists = [resources, notResources, conditions, principals, notPrincipals, notActions]
  return JSON.stringify([effect, lists.map((list) => list.map((item) => JSON.stringify(item)).sort())])
}

function allServices({ notActions }: Statement): Access {
  if (notActions.length === 0) return { title: 'All services', levels: [], access: 'Full access' }
  const access = notActions.includes('*') ? 'No actions' : 'All other actions'
  return { title: `All services except ${listed(notActions)}`, levels: [], access }
}

function oneService({ prefix, patterns }: Line, catalogue: Catalogue): Access {
  const service = catalogue.indexedService(prefix)
  const granted = new Set<Action>()
  const unknown: string[] = []
  for (const pattern of patterns) {
    const actions = service ? catalogue.expand(pattern) : []
    if (actions.length === 0) unknown.push(pattern)
    for (const action of actions) granted.add(action)
  }
  const levels = ACCESS_LEVELS.map((level) => {
    const actions = service?.actions.filter(({ accessLevel }) => accessLevel === level) ?? []
    return { level, granted: actions.filter((action) => granted.has(action)).length, total: actions.length }
  }).filter(({ total }) => total > 0)

  const known =
    granted.size === service?.actions.length
      ? ['Full access']
      : levels
          .filter((one) => one.granted > 0)
          .map((one) => `${one.granted === one.total ? 'All' : `${one.granted} of ${one.total}`} ${one.level}`)
  const others = unknown.length > 0 ? [`${listed(unknown)} (not in the catalogue)`] : []
  return { title: service?.title ?? prefix, levels, access: [...known, ...others].join(', ') }
}

/** The policy in plain words, in its own order. A Deny has its own lines, and is not subtracted from an Allow. */
export function summarize(policy: Policy, catalogue: Catalogue): ServiceSummary[] {
  const scopes = new Map<string, Map<string, Line>>()
  for (const [index, statement] of policy.statements.entries()) {
    const scope = scopeOf(statement)
    const lines = scopes.get(scope) ?? new Map<string, Line>()
    scopes.set(scope, lines)
    const spansServices = statement.notActions.length > 0 || statement.actions.includes('*')
    for (const pattern of spansServices ? ['*'] : statement.actions) {
      // IAM refuses a wildcard in a prefix, so `*:Get*` must not pass for all services.
      const prefix = pattern.startsWith('*:') ? pattern : pattern.split(':', 1)[0]!.toLowerCase()
      const line = lines.get(prefix) ?? { first: statement, prefix, patterns: new Set(), statements: new Set() }
      lines.set(prefix, line)
      line.patterns.add(pattern)
      line.statements.add(index)
    }
  }
  return [...scopes.values()].flatMap((lines) => {
    let resources: string | undefined
    return [...lines.values()].map((line) => ({
      effect: line.first.effect,
      prefix: line.prefix,
      ...(line.prefix === '*' ? allServices(line.first) : oneService(line, catalogue)),
      resources: (resources ??= resourcesOf(line.first)),
      conditional: line.first.conditions.length > 0,
      statements: [...line.statements],
    }))
  })
}
