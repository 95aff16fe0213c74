import { expect, it } from 'vitest'
import { policySize } from './size'

it('counts no whitespace, even inside strings', () => {
  expect(policySize('{\r\n\t"a": "b c"\n}')).toBe('{"a":"bc"}'.length)
})
