import { CALLER_KEYS, type Caller } from './caller'
import type { LookUp } from './pattern'
import type { RequestContext } from './types'

/** By lower-case name. A key that is stated to be absent has the value undefined. */
export function statedKeys(context: RequestContext = {}): Map<string, readonly string[] | undefined> {
  const stated = new Map<string, readonly string[] | undefined>()
  for (const [key, value] of Object.entries(context)) {
    const values = Array.isArray(value) ? value.map(String) : [String(value)]
    stated.set(key.toLowerCase(), values.length > 0 ? values : undefined)
  }
  return stated
}

/** What the request states wins over what follows from its caller and its resource. */
export function lookUpFor(caller: Caller, context: RequestContext | undefined, resourceAccount?: string): LookUp {
  let stated: ReturnType<typeof statedKeys> | undefined
  return (key) => {
    const name = key.toLowerCase()
    stated ??= statedKeys(context)
    if (stated.has(name)) return stated.get(name)
    const derived =
      name === 'aws:resourceaccount' ? resourceAccount : Object.hasOwn(CALLER_KEYS, name) && CALLER_KEYS[name]!(caller)
    return derived ? [derived] : undefined
  }
}
