import fc from 'fast-check'
import { expect, it } from 'vitest'
import { glob, text } from '../testing/globs'
import { FIELD_ONE, FIELD_RUN, matchesGlob, ONE, RUN, sampleOf, wildcardGlob } from './glob'

const EXPRESSIONS = { [RUN]: '.*', [ONE]: '.', [FIELD_RUN]: '[^:]*', [FIELD_ONE]: '[^:]' }

it('agrees with a regular expression', () => {
  fc.assert(
    fc.property(glob, fc.array(text, { minLength: 10 }), (tokens, texts) => {
      const source = tokens.map((token) => EXPRESSIONS[token] ?? String.fromCodePoint(token)).join('')
      const expression = new RegExp(`^${source}$`, 'u')
      expect(texts.map((one) => matchesGlob(tokens, one))).toEqual(texts.map((one) => expression.test(one)))
    }),
    { numRuns: 3000 },
  )
})

it('matches its own samples', () => {
  fc.assert(
    fc.property(glob, fc.constantFrom('', 'a', 'ab'), (tokens, run) => matchesGlob(tokens, sampleOf(tokens, run))),
    { numRuns: 2000 },
  )
})

it('finishes where backtracking would not', () => {
  expect(matchesGlob(wildcardGlob(`${'*a'.repeat(500)}b`), 'a'.repeat(5000))).toBe(false)
})
