// Each function writes new content in the shape of `origin`, the node that was read at the same place, if any.
import {
  isScalar,
  itemsOf,
  memberOf,
  membersOf,
  stringNode,
  type JsonNode,
  type JsonObject,
  type JsonScalar,
} from '../json/tree'

export type Entry = readonly [key: string, value: JsonNode | undefined]

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    const group = groups.get(keyOf(item))
    if (group) group.push(item)
    else groups.set(keyOf(item), [item])
  }
  return groups
}

export function shapeString(value: string | undefined, origin: JsonNode | undefined): JsonNode | undefined {
  if (value === undefined) return undefined
  return origin?.kind === 'string' && origin.value === value ? origin : stringNode(value)
}

/** A list of one collapses, unless it was read as a list. */
export function shapeList(items: readonly JsonNode[], origin: JsonNode | undefined): JsonNode {
  return items.length === 1 && origin?.kind !== 'array' ? items[0]! : { kind: 'array', items }
}

/** Values that were read keep their spelling, so an unquoted `true` stays unquoted. New ones are strings. */
export function shapeValues(values: readonly string[], origin: JsonNode | undefined): JsonNode {
  const unused = groupBy<JsonScalar>(itemsOf(origin).filter(isScalar), (item) => item.value)
  return shapeList(
    values.map((value) => unused.get(value)?.shift() ?? stringNode(value)),
    origin,
  )
}

/** Keys in the order given. Entries without a value are left out. */
export function shapeMap(entries: readonly Entry[], origin: JsonNode | undefined): JsonObject {
  const members = entries.flatMap(([name, value]) =>
    value ? [[name, { key: memberOf(origin, name)?.key ?? stringNode(name), value }] as const] : [],
  )
  return { kind: 'object', members: new Map(members) }
}

/** Keys that were read keep their order. A new key goes after the nearest one that precedes it in `entries`. */
export function shapeRecord(entries: readonly Entry[], origin: JsonNode | undefined): JsonObject {
  const values = new Map(entries)
  const order = membersOf(origin).map(({ key }) => key.value)
  let next = 0
  for (const [name] of entries) {
    if (!order.includes(name)) order.splice(next, 0, name)
    next = order.indexOf(name) + 1
  }
  return shapeMap(
    order.map((name) => [name, values.get(name)]),
    origin,
  )
}
