import { applyEdits, format } from 'jsonc-parser'

/** Changes white space alone, so it also serves for a document that cannot be read as a policy. */
export function indent(text: string): string {
  return applyEdits(text, format(text, undefined, { insertSpaces: true, tabSize: 2, eol: '\n' }))
}

/** Keeps an author's layout, and lays out only what came as one line. */
export function readable(text: string): string {
  return text.trim().includes('\n') ? text.replace(/\r\n?/g, '\n') : indent(text)
}
