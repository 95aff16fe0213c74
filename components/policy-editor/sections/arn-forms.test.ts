import fc from 'fast-check'
import { expect, it } from 'vitest'
import { scopeOf } from './action-scope'
import { formsInScope, readArn } from './arn-forms'
import { fill } from './placeholders'
import { sampleCatalogue } from './testing/sample-catalogue'

const catalogue = await sampleCatalogue()
const forms = formsInScope(scopeOf(catalogue, ['s3:*']))

it('offers the types that the actions take', () => {
  expect(formsInScope(scopeOf(catalogue, ['s3:Put*'])).map(({ name }) => name)).toEqual(['object'])
})

it.each([
  ['arn:aws:s3:::logs/2030/*', 'object', { BucketName: 'logs', ObjectName: '2030/*' }],
  ['arn:aws:s3:::${aws:PrincipalTag/team}', 'bucket', { BucketName: '${aws:PrincipalTag/team}' }],
  ['arn:aws:iam::*:role/a:b', 'Other', { Region: '', Account: '*', Resource: 'role/a:b' }],
])('reads %s', (arn, name, filling) => expect(readArn(arn, forms)).toMatchObject({ form: { name }, filling }))

it('writes back every ARN as it was read', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('a', '/', ':', '*', '$&', '${aws:userid}', '${', '}')), (parts) => {
      const arn = `arn:aws:s3:::${parts.join('')}`
      const { form, filling } = readArn(arn, forms)
      expect(fill(form.template, (name) => filling[name])).toBe(arn)
    }),
  )
})
