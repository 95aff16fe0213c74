import { expect, it } from 'vitest'
import { isSameTrust } from './trust'

const [ID, ROOT] = ['111122223333', 'arn:aws:iam::111122223333:root']
const STATEMENT = { Effect: 'Allow', Principal: { AWS: ROOT }, Action: 'sts:AssumeRole' }
const trust = (fields: object = {}) =>
  JSON.stringify({ Version: '2012-10-17', Statement: [{ ...STATEMENT, ...fields }] })
const when = (value: unknown) => trust({ Condition: { StringEquals: { 'sts:ExternalId': value } } })

it.each([
  [
    'layout, order and a list of one',
    trust(),
    JSON.stringify({ Statement: STATEMENT, Version: '2012-10-17' }, null, 2),
  ],
  ['an empty Sid', trust(), trust({ Sid: '' })],
  ['an account’s id for its root', trust(), trust({ Principal: { AWS: [ID, ROOT] } })],
  ['the order of values', when(['a', 'b']), when(['b', 'a'])],
  ['quotes around a number', when(7), when('7')],
])('looks past %s', (_, one, other) => {
  expect(isSameTrust(one, other)).toBe(true)
})

it.each([
  ['an effect', trust(), trust({ Effect: 'Deny' })],
  ['a Sid', trust(), trust({ Sid: 'Named' })],
  ['one more principal', trust(), trust({ Principal: { AWS: [ROOT, '444455556666'] } })],
  ['a condition', trust(), when('a')],
  ['an id and a root ARN in a condition', when(ID), when(ROOT)],
  ['text that is not JSON', trust(), '{'],
])('tells apart %s', (_, one, other) => {
  expect(isSameTrust(one, other)).toBe(false)
})
