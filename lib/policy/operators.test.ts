import { expect, it } from 'vitest'
import { OPERATORS, parseOperator } from './operators'

it('has the 27 operators, 8 of them negated', () => {
  expect(new Set(OPERATORS.map(({ base }) => base)).size).toBe(27)
  expect(OPERATORS.filter(({ negated }) => negated)).toHaveLength(8)
})

it('takes a name apart', () => {
  expect(parseOperator('ForAllValues:StringNotLikeIfExists')).toEqual({
    base: 'StringNotLike',
    family: 'String',
    negated: true,
    wildcards: true,
    prefix: 'ForAllValues',
    ifExists: true,
  })
})

it.each(['NullIfExists', 'ForAnyValues:Bool', 'IfExists', 'constructor', ''])('does not know %j', (name) => {
  expect(parseOperator(name)).toBeUndefined()
})
