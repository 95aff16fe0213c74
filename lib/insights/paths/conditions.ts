import type { Tag } from '@/lib/model/entities'
import type { Clause } from '@/lib/policy/evaluate/conditions'
import type { LookUp } from '@/lib/policy/evaluate/pattern'
import type { Rule } from '@/lib/policy/evaluate/rule'

// The evaluator decides one request, in which a key is present or absent. A path is about requests that nobody has
// made yet, so here a key can also be unknown, and a condition on it may hold.

export const UNKNOWN = Symbol('unknown')
/** The caller picks the value, so it meets an Allow's condition and avoids a Deny's. */
export const CHOSEN = Symbol('chosen')

/** Undefined for a key that is known to be absent. */
type Value = readonly string[] | undefined | typeof UNKNOWN | typeof CHOSEN

/** By the key's name in lower case. */
export type Facts = (key: string) => Value

const TIME_KEY = /^aws:(currenttime|epochtime|tokenissuetime)$/
const FAR_FUTURE = '2999-01-01T00:00:00Z'
const RESOURCE_TAG = /^(?:aws|iam):resourcetag\/(.*)/s

export const isTimeKey = (key: string): boolean => TIME_KEY.test(key)

/** In the key's own form, since a numeric operator can be used on `aws:EpochTime`. */
const farFutureOf = (key: string): string[] => [
  key === 'aws:epochtime' ? String(Date.parse(FAR_FUTURE) / 1000) : FAR_FUTURE,
]

/** `facts`, with some keys stated. Their names are in lower case. */
export function stating(facts: Facts, stated: Readonly<Record<string, string | Value>>, tags?: readonly Tag[]): Facts {
  return (key) => {
    if (Object.hasOwn(stated, key)) {
      const value = stated[key]
      return typeof value === 'string' ? [value] : value
    }
    const tagKey = tags && RESOURCE_TAG.exec(key)?.[1]
    if (tagKey === undefined) return facts(key)
    const tag = tags!.find((one) => one.key.toLowerCase() === tagKey)
    return tag && [tag.value]
  }
}

/** For the variables in a resource. An unknown one stands for some name, which matches no user, group or role. */
export const variablesOf =
  (facts: Facts): LookUp =>
  (key) => {
    const value = facts(key.toLowerCase())
    return typeof value === 'symbol' ? ['(any)'] : value
  }

/** Undefined when it may hold. */
function holds(clause: Clause, isAllow: boolean, facts: Facts): boolean | undefined {
  const key = clause.key.toLowerCase()
  const values = facts(key)
  if (values === CHOSEN) return isAllow
  if (values === UNKNOWN) return undefined
  let isKnown = true
  const lookUp: LookUp = (variable) => {
    const value = facts(variable.toLowerCase())
    if (typeof value !== 'symbol') return value
    isKnown = false
    return undefined
  }
  const now = clause.holdsFor(values, lookUp)
  if (!isKnown) return undefined
  // What stands in the way today may not do so later.
  const isInTheWay = now !== isAllow
  return isInTheWay && isTimeKey(key) && clause.holdsFor(farFutureOf(key), lookUp) !== now ? undefined : now
}

/** The keys on which it depends whether a rule's conditions hold. Undefined when they do not. */
export function openKeys(rule: Rule, facts: Facts): string[] | undefined {
  const keys: string[] = []
  for (const clause of rule.clauses) {
    const answer = holds(clause, rule.effect === 'Allow', facts)
    if (answer === false) return undefined
    if (answer === undefined) keys.push(clause.key)
  }
  return keys
}
