import fc from 'fast-check'
import { expect, it } from 'vitest'
import { compilePolicy, evaluate, Policy } from '../index'
import { AccessComparer } from './comparer'

const NAMES = ['ann', 'bob', 'al', 'alice', 'admin', 'x']
const PLACES = ['*', 'ho*', 'home/*', 'home/al*', 'home/alice/*', 'home/bob', '*x', 'home/?', 'home/*/mail', 'logs/*']
const OWN_PLACES = ['home/$', 'home/$/*', 'home/$*', 'home/$/mail', 'home/a$', '*/$', 'logs/$/$', '$/*']

const place = fc
  .constantFrom(...PLACES, ...OWN_PLACES, ...OWN_PLACES.slice(0, 4))
  .map((text) => text.replaceAll('$', '${aws:username}'))
const statement = fc
  .record({
    Effect: fc.constantFrom('Allow', 'Allow', 'Deny'),
    element: fc.constantFrom('Resource', 'Resource', 'Resource', 'NotResource'),
    resource: place,
    key: fc.constantFrom(
      undefined,
      undefined,
      undefined,
      's3:prefix',
      's3:prefix',
      'aws:username',
      'aws:PrincipalTag/home',
    ),
    value: place,
  })
  .map(({ Effect, element, resource, key, value }) => ({
    Effect,
    Action: 's3:GetObject',
    [element]: `arn:aws:s3:::${resource}`,
    Condition: key && { StringLike: { [key]: value } },
  }))
const policy = fc
  .array(statement, { minLength: 1, maxLength: 2 })
  .map((Statement) => compilePolicy(Policy.fromJson(JSON.stringify({ Version: '2012-10-17', Statement }))))
const resource = fc.constantFrom(
  ...['home/ann/mail', 'home/alice/a', 'home/bob', 'logs/x'].map((at) => `arn:aws:s3:::${at}`),
)
const subjectOf = (name) => ({
  principal: `arn:aws:iam::111122223333:user/${name}`,
  context: { 'aws:PrincipalTag/home': 'home/bob' },
})

const findingsOf = (comparison) =>
  ['gained', 'lost', 'undecided'].map((kind) =>
    comparison[kind]
      .map((one) => JSON.stringify([one.resource, one.except.toSorted(), one.partly, one.conditionKeys]))
      .sort(),
  )

it('finds for each user what it finds when names share no answer', () => {
  let shared = 0
  fc.assert(
    fc.property(policy, policy, policy, fc.option(resource, { nil: undefined }), (old, proposed, other, only) => {
      const [sharing, plain] = [new AccessComparer({ namesAlike: true }), new AccessComparer()].map((comparer) =>
        NAMES.map((name) =>
          comparer.compare({ identity: [old, other] }, { identity: [proposed, other] }, subjectOf(name), {
            resource: only,
          }),
        ),
      )
      expect(sharing.map(findingsOf)).toEqual(plain.map(findingsOf))
      if (new Set(sharing).size < new Set(plain).size) shared++
    }),
    { numRuns: 150, seed: 7 },
  )
  expect(shared).toBeGreaterThan(10)
})

it('answers for one resource as the evaluator does, without the policies about others', () => {
  fc.assert(
    fc.property(
      fc.array(policy, { maxLength: 3 }),
      fc.option(policy, { nil: undefined }),
      resource,
      (identity, boundary, only) => {
        const comparer = new AccessComparer({ namesAlike: true })
        for (const { principal, context: tags } of NAMES.map(subjectOf)) {
          const context = { ...tags, 's3:prefix': 'home/ann' }
          const { gained } = comparer.granted({ identity, boundary }, { principal, context }, { resource: only })
          const { decision } = evaluate(
            { identity, boundary },
            { principal, context, action: 's3:GetObject', resource: only },
          )
          expect(gained.length > 0).toBe(decision === 'allowed')
        }
      },
    ),
    { numRuns: 150, seed: 7 },
  )
})
