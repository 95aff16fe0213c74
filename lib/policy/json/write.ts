import { isScalar, membersOf, type JsonArray, type JsonNode, type JsonObject } from './tree'

/** Where lines break: `newline` is a line ending plus the current indentation, `indent` is one more level. */
export interface Layout {
  readonly newline: string
  readonly indent: string
}

export const COMPACT: Layout = { newline: '', indent: '' }
export const PRETTY: Layout = { newline: '\n', indent: '  ' }

// Nodes never change, and an editor compares the same ones at every keystroke.
const compactTexts = new WeakMap<JsonNode, string>()

export function writeJson(node: JsonNode, layout: Layout): string {
  if (isScalar(node)) return node.text
  if (layout.newline || layout.indent) return writeContainer(node, layout)
  let text = compactTexts.get(node)
  if (text === undefined) compactTexts.set(node, (text = writeContainer(node, layout)))
  return text
}

function writeContainer(node: JsonArray | JsonObject, layout: Layout): string {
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
