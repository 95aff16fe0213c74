// Fixes for nodes that were read. Each costs no more than its own part of the text.
import type { Fix } from '../finding'
import { membersOf, type JsonNode, type Span } from './tree'

const endOf = ({ offset, length }: Span): number => offset + length

export function replaceFix(span: Span, value: string): Fix {
  const text = JSON.stringify(value)
  return { title: `Change to ${text}`, edits: [{ ...span, text }] }
}

/** Removes an item with its comma. None for a list's only item. */
export function removeItemFix(list: JsonNode | undefined, index: number, title: string): Fix | undefined {
  if (list?.kind !== 'array' || list.items.length < 2) return undefined
  const item = list.items[index]!.span!
  const offset = index === 0 ? item.offset : endOf(list.items[index - 1]!.span!)
  const end = index === 0 ? list.items[1]!.span!.offset : endOf(item)
  return { title, edits: [{ offset, length: end - offset, text: '' }] }
}

/** Adds a first member, laid out as the present first one is. None for an empty object. */
export function prependMemberFix(text: string, object: JsonNode, key: string, value: string): Fix | undefined {
  const [first] = membersOf(object)
  if (!first) return undefined
  const { offset } = first.key.span!
  const gap = text.slice(object.span!.offset + 1, offset)
  const colon = text.slice(endOf(first.key.span!), first.value.span!.offset)
  const member = JSON.stringify(key) + colon + JSON.stringify(value)
  return { title: `Add "${key}": "${value}"`, edits: [{ offset, length: 0, text: `${member},${gap}` }] }
}
