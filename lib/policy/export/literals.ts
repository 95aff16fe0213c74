import { isScalar, membersOf, type JsonNode, type JsonScalar } from '../json/tree'

/** Characters that are invisible, end a line in some language, or reorder the text on screen. */
const UNPRINTABLE = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape)
}

/** Conditions compare text, so a number that a tool would round or respell, such as `1.50`, becomes a string. */
export function scalarValue({ kind, value }: JsonScalar): string | number | boolean {
  if (kind === 'boolean') return value === 'true'
  return kind === 'number' && /^(0|-?[1-9]\d{0,14})$/.test(value) ? Number(value) : value
}

/** How a language writes nested data. */
export interface Syntax {
  string(text: string): string
  /** The lines of an object, from its keys and their written values. */
  members(entries: readonly (readonly [string, string])[]): string[]
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ')
}

export function block(open: string, lines: readonly string[], close: string): string {
  return lines.length === 0 ? open + close : `${open}\n${indent(lines.join('\n'))}\n${close}`
}

export function writeLiteral(node: JsonNode, syntax: Syntax): string {
  if (isScalar(node)) {
    const value = scalarValue(node)
    return typeof value === 'string' ? syntax.string(value) : String(value)
  }
  if (node.kind === 'array')
    return block(
      '[',
      node.items.map((item) => `${writeLiteral(item, syntax)},`),
      ']',
    )
  return block(
    '{',
    syntax.members(membersOf(node).map(({ key, value }) => [key.value, writeLiteral(value, syntax)])),
    '}',
  )
}

export function scriptString(text: string): string {
  const content = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === "'" ? "\\'" : match === '\\"' ? '"' : match))
  return `'${escapeUnprintable(content)}'`
}

function scriptKey(key: string): string {
  // In any other spelling, this key would set the object's prototype.
  if (key === '__proto__') return `['__proto__']`
  return /^[A-Za-z]\w*$/.test(key) ? key : scriptString(key)
}

export const TYPESCRIPT: Syntax = {
  string: scriptString,
  members: (entries) => entries.map(([key, value]) => `${scriptKey(key)}: ${value},`),
}
