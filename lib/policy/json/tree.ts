/** JSON as it was written. `JSON.parse` would reorder integer-like keys and respell numbers and escapes. */
export type JsonNode = JsonScalar | JsonArray | JsonObject

/** A stretch of text, in UTF-16 code units. */
export interface Span {
  readonly offset: number
  readonly length: number
}

export interface JsonScalar {
  readonly kind: 'string' | 'number' | 'boolean' | 'null'
  /** A string's content; for the other kinds, the same as `text`. */
  readonly value: string
  /** The spelling in JSON. */
  readonly text: string
  /** Only on nodes that were read. */
  readonly span?: Span
}

export interface JsonArray {
  readonly kind: 'array'
  readonly items: readonly JsonNode[]
  readonly span?: Span
}

export interface JsonMember {
  readonly key: JsonScalar
  readonly value: JsonNode
}

export interface JsonObject {
  readonly kind: 'object'
  readonly members: ReadonlyMap<string, JsonMember>
  readonly span?: Span
}

/**
 * Keys and indexes from the root, such as `['Statement', 0, 'Action', 2]`. A path does not depend on shape: a
 * lone value that stands for a list has index 0.
 */
export type Path = readonly (string | number)[]

export function stringNode(value: string): JsonScalar {
  return { kind: 'string', value, text: JSON.stringify(value) }
}

export function isScalar(node: JsonNode): node is JsonScalar {
  return node.kind !== 'array' && node.kind !== 'object'
}

export function membersOf(node: JsonNode | undefined): JsonMember[] {
  return node?.kind === 'object' ? [...node.members.values()] : []
}

export function memberOf(node: JsonNode | undefined, key: string): JsonMember | undefined {
  return node?.kind === 'object' ? node.members.get(key) : undefined
}

export function childOf(node: JsonNode | undefined, key: string): JsonNode | undefined {
  return memberOf(node, key)?.value
}

/** The policy language lets a lone value stand for a list of one. */
export function itemsOf(node: JsonNode | undefined): readonly JsonNode[] {
  if (!node) return []
  return node.kind === 'array' ? node.items : [node]
}

/** The text of the value at `path`, or of its key. Where the path leads nowhere, the nearest thing that exists. */
export function spanAt(root: JsonNode, path: Path, part: 'key' | 'value' = 'value'): Span {
  let value = root
  let key: JsonNode | undefined
  for (const step of path) {
    const member = typeof step === 'string' ? memberOf(value, step) : undefined
    const next = typeof step === 'string' ? member?.value : itemsOf(value)[step]
    if (!next) return value.span ?? { offset: 0, length: 0 }
    key = member?.key
    value = next
  }
  return ((part === 'key' && key) || value).span ?? { offset: 0, length: 0 }
}
