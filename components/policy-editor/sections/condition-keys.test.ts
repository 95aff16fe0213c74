import { expect, it } from 'vitest'
import { scopeOf } from './action-scope'
import { findKey, keysInScope, searchKeys, usualOperator } from './condition-keys'
import { sampleCatalogue } from './testing/sample-catalogue'

const catalogue = await sampleCatalogue()
const keys = keysInScope(scopeOf(catalogue, ['s3:PutObject']), catalogue.globalConditionKeys)

it("offers the actions' keys and then the global ones", () => {
  expect(searchKeys(keys, '').map(({ key }) => key)).toEqual([
    's3:RequestObjectTag/${TagKey}',
    'aws:SourceIp',
    'aws:TagKeys',
  ])
  expect(searchKeys(keys, 'source ip').map(({ key }) => key)).toEqual(['aws:SourceIp'])
})

it.each([
  ['AWS:sourceip', 'IpAddress'],
  ['aws:TagKeys', 'ForAnyValue:StringEquals'],
  ['s3:RequestObjectTag/team', 'StringEquals'],
])('preselects for %s', (name, operator) => expect(usualOperator(findKey(keys, name)!)).toBe(operator))
