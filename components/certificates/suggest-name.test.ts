import fc from 'fast-check'
import { expect, it } from 'vitest'
import { checkName } from '@/lib/model/names'
import { suggestName } from './suggest-name'

const notAfter = '2031-04-05T00:00:00.000Z'

it('names the domain and the month', () => {
  expect(suggestName({ domains: ['*.example.com'], notAfter })).toBe('wildcard.example.com-2031-04')
})

it('suggests only names that IAM takes', () => {
  const domains = fc.array(fc.string({ maxLength: 300, size: 'max' }), { maxLength: 1 })
  fc.assert(
    fc.property(domains, (domains) => checkName('certificate')(suggestName({ domains, notAfter })) === undefined),
  )
})
