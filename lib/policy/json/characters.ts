import type { Fix } from '../finding'

const INVISIBLE = /[\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g
/** Each twin is spelt as it is inside a JSON string. */
const TWINS: readonly (readonly [RegExp, string])[] = [
  [INVISIBLE, ''],
  [/[\u2010-\u2015\u2212]/g, '-'],
  [/[\u2018\u2019]/g, "'"],
  [/[\u201c\u201d]/g, '\\"'],
  [/[\u2000-\u200a\u202f\u205f\u3000]/g, ' '],
]

/** For characters beyond U+00FF inside a string, when each is invisible or has an obvious ASCII twin. */
export function characterFix(run: string, offset: number): { fix?: Fix } {
  const text = TWINS.reduce((result, [pattern, twin]) => result.replace(pattern, twin), run)
  if (/[^ -~]/.test(text)) return {}
  const title = text === '' ? 'Remove the invisible character' : `Change to ${text.trim() || 'a plain space'}`
  return { fix: { title, edits: [{ offset, length: run.length, text }] } }
}

/** For invisible characters between JSON's tokens. */
export function invisibleFix(token: string, offset: number): Fix | undefined {
  return token.replace(INVISIBLE, '') === '' ? characterFix(token, offset).fix : undefined
}
