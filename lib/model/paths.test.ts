import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromSegment, Paths } from './paths'

it('every IAM name survives the trip through a URL', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a_+=,.@-'), minLength: 1, maxLength: 4 })
  const trip = (text: string) => {
    const segments = new URL(new Paths('aws').user(text), 'http://localhost').pathname.split('/')
    expect(segments.map(fromSegment)).toEqual(['', 'aws', 'users', text])
  }
  fc.assert(fc.property(name, trip), { examples: [['.'], ['..']] })
})
