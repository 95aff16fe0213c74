import fc from 'fast-check'
import { expect, it } from 'vitest'
import { matchesWildcard } from './wildcard'

it('agrees with a regular expression', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'A', '*', '?', '😀'), maxLength: 6 })
  fc.assert(
    fc.property(text, text, (pattern, subject) => {
      const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'u')
      expect(matchesWildcard(pattern, subject)).toBe(expression.test(subject))
    }),
    { numRuns: 5000 },
  )
})

it('finishes on a pattern that would make a regular expression backtrack for ever', () => {
  expect(matchesWildcard(`${'*a'.repeat(500)}b`, 'a'.repeat(5000))).toBe(false)
})
