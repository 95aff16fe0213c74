import { childOf, isScalar, membersOf, type JsonNode, type JsonObject } from '../json/tree'
import type { Condition, Principal, StatementFields } from './elements'
import { groupBy, shapeMap, shapeRecord, shapeString, shapeValues, type Entry } from './shape'

function isEmpty(node: JsonNode): boolean {
  return !isScalar(node) && (node.kind === 'array' ? node.items.length : node.members.size) === 0
}

/** An element with no content is left out, unless it was read that way. */
function unlessEmptied(node: JsonNode, origin: JsonNode | undefined): JsonNode | undefined {
  return !isEmpty(node) || (origin && isEmpty(origin)) ? node : undefined
}

/** No field shows a member such as `"StringEquals": {}`, so no edit can have meant to remove it. */
function keepEmptyMembers(entries: readonly Entry[], origin: JsonNode | undefined): Entry[] {
  const written = new Set(entries.map(([name]) => name))
  const all = [...entries]
  membersOf(origin).forEach(({ key, value }, index) => {
    if (isEmpty(value) && !written.has(key.value)) all.splice(index, 0, [key.value, value])
  })
  return all
}

function writeStrings(values: readonly string[], origin: JsonNode | undefined): JsonNode | undefined {
  return unlessEmptied(shapeValues(values, origin), origin)
}

function writePrincipals(principals: readonly Principal[], origin: JsonNode | undefined): JsonNode | undefined {
  if (principals.some(({ type }) => type === '*')) {
    if (principals.length > 1)
      throw new TypeError('The principal "*" means everyone, and cannot be combined with another.')
    return shapeString('*', origin)
  }
  const entries = Array.from(
    groupBy(principals, ({ type }) => type),
    ([type, group]): Entry => [
      type,
      shapeValues(
        group.map(({ id }) => id),
        childOf(origin, type),
      ),
    ],
  )
  return unlessEmptied(shapeMap(keepEmptyMembers(entries, origin), origin), origin)
}

/** JSON has room for a key only once under an operator, so conditions that share both pool their values. */
function writeBlock(conditions: readonly Condition[], origin: JsonNode | undefined): JsonNode {
  const entries = Array.from(
    groupBy(conditions, ({ key }) => key),
    ([key, group]): Entry => [
      key,
      shapeValues(
        group.flatMap(({ values }) => values),
        childOf(origin, key),
      ),
    ],
  )
  return shapeMap(entries, origin)
}

function writeConditions(conditions: readonly Condition[], origin: JsonNode | undefined): JsonNode | undefined {
  const entries = Array.from(
    groupBy(conditions, ({ operator }) => operator),
    ([operator, group]): Entry => [operator, writeBlock(group, childOf(origin, operator))],
  )
  return unlessEmptied(shapeMap(keepEmptyMembers(entries, origin), origin), origin)
}

/** An element and its Not form. An empty one that was read gives way when the other is added, as IAM refuses both. */
function writePair<Item>(
  name: string,
  lists: readonly [listed: readonly Item[], excepted: readonly Item[]],
  origin: JsonNode | undefined,
  write: (items: readonly Item[], origin: JsonNode | undefined) => JsonNode | undefined,
): Entry[] {
  const keys = [name, `Not${name}`] as const
  const isAdded = (side: 0 | 1): boolean => lists[side].length > 0 && !childOf(origin, keys[side])
  const entry = (side: 0 | 1, other: 0 | 1): Entry => [
    keys[side],
    lists[side].length === 0 && isAdded(other) ? undefined : write(lists[side], childOf(origin, keys[side])),
  ]
  return [entry(0, 1), entry(1, 0)]
}

/** Writes a statement, changing as little as possible of `origin`, the statement that was read. */
export function writeFields(fields: StatementFields, origin: JsonNode | undefined): JsonObject {
  return shapeRecord(
    [
      ['Sid', shapeString(fields.sid, childOf(origin, 'Sid'))],
      ['Effect', shapeString(fields.effect, childOf(origin, 'Effect'))],
      ...writePair('Principal', [fields.principals, fields.notPrincipals], origin, writePrincipals),
      ...writePair('Action', [fields.actions, fields.notActions], origin, writeStrings),
      ...writePair('Resource', [fields.resources, fields.notResources], origin, writeStrings),
      ['Condition', writeConditions(fields.conditions, childOf(origin, 'Condition'))],
    ],
    origin,
  )
}
