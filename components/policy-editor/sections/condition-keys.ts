import type { ConditionKey } from '@/lib/policy/catalogue'
import type { ConditionOperator, OperatorFamily } from '@/lib/policy/operators'
import type { Scope } from './action-scope'
import { fillingOf, literalsOf } from './placeholders'

export interface OfferedKey extends ConditionKey {
  /** The prefix of the service whose actions carry it, or `global`. */
  source: string
}

const MOST_HITS = 80

const BY_TYPE: Record<ConditionKey['type'], { family: OperatorFamily; usual: ConditionOperator }> = {
  String: { family: 'String', usual: 'StringEquals' },
  ARN: { family: 'Arn', usual: 'ArnLike' },
  Bool: { family: 'Bool', usual: 'Bool' },
  Numeric: { family: 'Numeric', usual: 'NumericLessThanEquals' },
  Date: { family: 'Date', usual: 'DateLessThan' },
  IPAddress: { family: 'IpAddress', usual: 'IpAddress' },
}

/** AWS's reference has three ways to write a tag's name. */
function templateOf(key: string): string {
  return key.replace(/\/(<key>|tag-key)$/, '/${TagKey}')
}

/** The keys that these actions and their resources carry, and then the global ones. */
export function keysInScope(scope: Scope, globalKeys: readonly ConditionKey[]): OfferedKey[] {
  const offered = new Map<string, OfferedKey>()
  function offer(known: ConditionKey, source: string): void {
    const key = templateOf(known.key)
    if (!offered.has(key.toLowerCase())) offered.set(key.toLowerCase(), { ...known, key, source })
  }
  for (const { service, actions } of scope) {
    const taken = actions.flatMap(({ resourceTypes }) => resourceTypes)
    const takenNames = new Set(taken.map(({ name }) => name))
    const carriers = [...actions, ...taken, ...service.resourceTypes.filter(({ name }) => takenNames.has(name))]
    const carried = new Set(carriers.flatMap(({ conditionKeys }) => conditionKeys))
    const templates = new Set([...carried].map(templateOf))
    for (const known of service.conditionKeys) if (templates.has(templateOf(known.key))) offer(known, service.prefix)
  }
  for (const known of globalKeys) offer(known, 'global')
  return [...offered.values()]
}

/** Keys with every word in their name, and then those that need their description too. */
export function searchKeys(keys: readonly OfferedKey[], query: string): OfferedKey[] {
  const words = query.toLowerCase().split(/\s+/)
  const hasWords = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word))
  const byName = keys.filter(({ key }) => hasWords(key))
  const described = keys.filter(({ key, description }) => hasWords(`${key} ${description}`))
  return [...new Set([...byName, ...described])].slice(0, MOST_HITS)
}

/** The key that `name` is or fills in, ignoring case. */
export function findKey(keys: readonly OfferedKey[], name: string): OfferedKey | undefined {
  const wanted = name.toLowerCase()
  return (
    keys.find(({ key }) => key.toLowerCase() === wanted) ??
    keys.find(({ key }) => literalsOf(key).length > 1 && fillingOf(key.toLowerCase(), wanted))
  )
}

export function usualOperator({ type, multiValued }: ConditionKey): string {
  return `${multiValued ? 'ForAnyValue:' : ''}${BY_TYPE[type].usual}`
}

export function fittingFamilies({ key, type }: ConditionKey): OperatorFamily[] {
  if (key === 'aws:EpochTime') return ['Date', 'Numeric', 'Null']
  return type === 'ARN' ? ['Arn', 'String', 'Null'] : [BY_TYPE[type].family, 'Null']
}
