import { isScalar, membersOf, type JsonNode } from './tree'

/** Where lines break: `newline` is a line ending plus the current indentation, `indent` is one more level. */
export interface Layout {
  readonly newline: string
  readonly indent: string
}

export const COMPACT: Layout = { newline: '', indent: '' }
export const PRETTY: Layout = { newline: '\n', indent: '  ' }

export function writeJson(node: JsonNode, layout: Layout): string {
  if (isScalar(node)) return node.text
  const inner = { ...layout, newline: layout.newline + layout.indent }
  const colon = layout.newline ? ': ' : ':'
  const [open, close] = node.kind === 'array' ? '[]' : '{}'
  const parts =
    node.kind === 'array'
      ? node.items.map((item) => writeJson(item, inner))
      : membersOf(node).map(({ key, value }) => key.text + colon + writeJson(value, inner))
  if (parts.length === 0) return `${open}${close}`
  return open + inner.newline + parts.join(`,${inner.newline}`) + layout.newline + close
}
