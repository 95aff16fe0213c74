import { PolicyError } from '../finding'
import { positionsIn } from '../json/position'

/** An error about the place in a text that comes after `before`. */
export function refusalAfter(before: string, code: string, message: string): PolicyError {
  const offset = before.length
  const position = positionsIn(before)(offset)
  return new PolicyError([{ severity: 'error', code, message, path: [], offset, length: 0, ...position }])
}
