import fc from 'fast-check'
import { expect, it } from 'vitest'
import { endOf, toWholeSecond } from '@/lib/model/temporary'
import { checkPolicy, evaluate, Policy, policySize } from '@/lib/policy'
import { deniesFirst, inParts, joined, withEnd, withEndMoved } from './temporary-document'

const hour = (at: number) => toWholeSecond(Date.UTC(2031, 0, 1, at))
const hours = fc.integer({ min: 0, max: 6 })
const spelled = hours.chain((at) =>
  fc.constantFrom<string | number>(hour(at), Date.parse(hour(at)) / 1000, `2031-01-01T0${at + 2}:00:00+02:00`),
)
const clauses = fc.dictionary(
  fc.constantFrom('aws:CurrentTime', 'aws:currenttime', 'AWS:CURRENTTIME', 'aws:EpochTime'),
  fc.oneof(spelled, fc.array(spelled, { minLength: 1, maxLength: 3 })),
  { minKeys: 1, maxKeys: 2 },
)
const operators = ['DateLessThan', 'DateLessThanIfExists', 'DateLessThanEquals', 'DateGreaterThan']
const statement = fc
  .tuple(
    fc.constantFrom('Allow', 'Allow', 'Deny'),
    fc.constantFrom('Action', 'NotAction'),
    fc.constantFrom('*', 's3:*', 's3:GetObject'),
    fc.constantFrom('*', 'arn:aws:s3:::b/${aws:username}'),
    fc.option(fc.dictionary(fc.constantFrom(...operators), clauses, { minKeys: 1, maxKeys: 2 }), { nil: undefined }),
  )
  .map(([Effect, element, action, Resource, Condition]) => ({ Effect, [element]: action, Resource, Condition }))
const documents = fc
  .record({
    Version: fc.constantFrom('2012-10-17', '2008-10-17', undefined),
    Statement: fc.oneof(statement, fc.array(statement, { minLength: 1, maxLength: 3 })),
  })
  .map((policy) => JSON.stringify(policy))

function decisions(documents: string | string[], at: number) {
  const identity = [documents].flat().map((document) => Policy.fromJson(document))
  const context = { 'aws:CurrentTime': hour(at), 'aws:EpochTime': String(Date.parse(hour(at)) / 1000) }
  const principal = 'arn:aws:iam::111122223333:user/ann'
  return ['s3:GetObject', 'sqs:SendMessage'].flatMap((action) =>
    ['arn:aws:s3:::b/ann', 'arn:aws:s3:::b/${aws:username}'].map(
      (resource) => evaluate({ identity }, { principal, action, resource, context }).decision,
    ),
  )
}

it('decides as its source does before the end, and neither allows nor denies from then on, also when extended', () => {
  const nothing = decisions('{"Statement":{"Effect":"Allow","Action":"ec2:*","Resource":"*"}}', 0)
  const property = fc.property(documents, hours, hours, (source, first, second) => {
    const copy = withEnd(source, hour(first))
    for (const [document, end] of [
      [copy, first],
      [withEndMoved(copy, hour(second)), second],
    ] as const) {
      expect(endOf({ name: 'Temporary-policy-P', document })).toBe(hour(end))
      expect(checkPolicy(document, { type: 'identity', inline: true }).filter(isError)).toEqual([])
      for (let at = 0; at <= 7; at++)
        expect(decisions(document, at)).toEqual(at < end ? decisions(source, at) : nothing)
    }
  })
  fc.assert(property, { seed: 17, numRuns: 250 })
})

it('joins and splits documents of any version without changing a decision, with no Allow before a Deny', () => {
  const LIMIT = 700
  let splits = 0
  const property = fc.property(fc.array(documents, { minLength: 1, maxLength: 3 }), hours, (sources, end) => {
    const cut = inParts(withEnd(joined(sources), hour(1)), LIMIT)
    if (!('parts' in cut)) return expect.fail(cut.obstacle)
    if (cut.parts.length > 1) splits++
    const parts = cut.parts.map((part) => withEndMoved(part, hour(end)))
    for (const document of parts) {
      expect(policySize(document)).toBeLessThanOrEqual(LIMIT)
      expect(endOf({ name: 'Temporary-policy-P', document })).toBe(hour(end))
      expect(checkPolicy(document, { type: 'identity' }).filter(isError)).toEqual([])
    }
    const effects = parts.map((part) => ['Deny', 'Allow'].filter((effect) => part.includes(effect)).join()).join()
    expect(effects).not.toMatch(/Allow.*Deny/)
    for (let at = 0; at <= 7; at++) expect(decisions(parts, at)).toEqual(decisions(at < end ? sources : [], at))
  })
  fc.assert(property, { seed: 17, numRuns: 30 })
  expect(splits).toBeGreaterThan(8)
})

it('keeps a Sid once when it joins documents', () => {
  const source = '{"Statement":{"Sid":"Read","Effect":"Allow"}}'
  expect(JSON.parse(joined([source, source])).Statement).toEqual([
    { Sid: 'Read', Effect: 'Allow' },
    { Effect: 'Allow' },
  ])
})

const isError = ({ severity }: { severity: string }) => severity === 'error'

it('keeps the digits of a number', () => {
  const source = '{"Statement":{"Condition":{"StringEquals":{"a":[1.0,12345678901234567890,"x 1"]}}}}'
  const [{ Condition }] = JSON.parse(withEnd(source, hour(1))).Statement
  expect(Condition.StringEquals.a).toEqual(['1.0', '12345678901234567890', 'x 1'])
})

it('puts what denies before what allows', () => {
  const of = (...effects: string[]) => ({
    document: JSON.stringify({ Statement: effects.map((Effect) => ({ Effect })) }),
  })
  const [allows, both, denies] = [of('Allow'), of('Allow', 'Deny'), of('Deny')]
  expect(deniesFirst([allows, both, denies])).toEqual([denies, both, allows])
})

it('does not take a copy for ending once a statement has lost its end', () => {
  const { Statement } = JSON.parse(withEnd('{"Statement":{"Effect":"Allow"}}', hour(1)))
  const document = JSON.stringify({ Statement: [...Statement, { Effect: 'Allow' }] })
  expect(endOf({ name: 'Temporary-policy-P', document })).toBeUndefined()
})
