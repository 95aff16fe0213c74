import fc from 'fast-check'
import { COLON, confineToFields, wildcardGlob } from '../evaluate/glob'

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' })

export const text = textOf(['a', 'b', 'x', ':', '*', '😀'], 6)

/** Plain, or as in an ARN, where up to five colons have come before. */
export const glob = fc
  .tuple(textOf(['a', 'b', ':', '*', '*', '?', '😀'], 6), fc.nat(5))
  .map(([pattern, colons]) => confineToFields([...Array(colons).fill(COLON), ...wildcardGlob(pattern)]).slice(colons))
