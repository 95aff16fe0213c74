import { describe, expect, it } from 'vitest'
import { diffPolicies, matchesWildcard, Policy } from '../index'
import { allow, deny, policyOf } from '../testing/scenarios'
import { AccessComparer } from './comparer'

const KNOWN = ['s3:DeleteObject', 's3:GetObject', 's3:GetObjectAcl', 's3:PutObject'].map((id) => ({ id }))
const catalogue = {
  action: (id) => KNOWN.find((action) => action.id.toLowerCase() === id.toLowerCase()),
  expand: (patterns) =>
    KNOWN.filter(({ id }) => patterns.some((one) => matchesWildcard(one.toLowerCase(), id.toLowerCase()))),
}
const s3 = (rest) => `arn:aws:s3:::${rest}`
const line = ({ action, resource, except, partly, conditionKeys = [], direction, principal }) =>
  [
    direction && `maybe ${direction}`,
    principal,
    action,
    resource.replace(s3(''), ''),
    ...except.map((one) => `except ${one.replace(s3(''), '')}`),
    partly && 'partly',
    ...conditionKeys.map((key) => `if ${key}`),
  ]
    .filter(Boolean)
    .join(' ')
function linesOf({ gained, lost, undecided }) {
  return [...gained.map((one) => `+ ${line(one)}`), ...lost.map((one) => `- ${line(one)}`), ...undecided.map(line)]
}
const diff = (before, after, options = {}) =>
  linesOf(diffPolicies(policyOf(...before), policyOf(...after), { catalogue, ...options }))
const get = (resource: unknown = '*', condition?) => allow('s3:GetObject', resource, condition)
const when = (operator, key, values) => get('*', { [operator]: { [key]: values } })

describe('actions', () => {
  it('names each known action, and the wildcard for those to come', () => {
    expect(diff([allow('s3:Get*')], [allow('s3:*')])).toEqual(['+ s3:* *', '+ s3:DeleteObject *', '+ s3:PutObject *'])
  })
  it('tells a wildcard from all that it matches today', () => {
    expect(diff([allow(['s3:GetObject', 's3:GetObjectAcl'])], [allow('s3:Get*')])).toEqual(['+ s3:Get* *'])
  })
  it('reports an action that the catalogue lacks, as it is written', () => {
    expect(diff([get()], [allow(['s3:GetObject', 'later:DoThing'])])).toEqual(['+ later:DoThing *'])
  })
  it('finds an unlisted action when the first examples are all named', () => {
    const named = ['s3:GetxObject', 's3:GetExampleObject', 's3:GetObject']
    expect(diff([allow(named)], [allow('s3:Get*Object')])).toEqual(['+ s3:Get*Object *'])
  })
  it('follows NotAction', () => {
    const allBut = (NotAction) => ({ Effect: 'Allow', NotAction, Resource: '*' })
    expect(diff([allBut(['iam:*', 's3:PutObject'])], [allBut('iam:*')])).toEqual(['+ s3:PutObject *'])
  })
})

describe('resources', () => {
  it.each([
    [[get(s3('logs/a/*'))], [get(s3('logs/*'))], ['+ s3:GetObject logs/* except logs/a/*']],
    [[get('*')], [get(s3('logs/*'))], ['- s3:GetObject * except logs/*']],
    [[get(s3('a/*'))], [get(s3('b/*'))], ['+ s3:GetObject b/*', '- s3:GetObject a/*']],
    [[get(s3('a/?*'))], [get(s3('a/*'))], ['+ s3:GetObject a/* except a/?*']],
    [[get(s3('a/*'))], [get(s3('a/*')), deny('s3:GetObject', s3('*/secret'))], ['- s3:GetObject */secret partly']],
    [
      [get(s3('${aws:username}/a/*'))],
      [get(s3('${aws:username}/*'))],
      ['+ s3:GetObject ${aws:username}/* except ${aws:username}/a/*'],
    ],
  ])('%#', (before, after, lines) => expect(diff(before, after)).toEqual(lines))

  it('stays within its budget for many patterns with a wildcard in the middle', () => {
    const many = Array.from({ length: 30 }, (_, at) => s3(`*/part-${at}/*`))
    expect(diff([get(many)], [get([...many, s3('new/*')])])).toEqual([
      expect.stringMatching(/^\+ s3:GetObject new\/\* except/),
    ])
  })
})

it.each([
  ['case and order', [allow(['s3:GetObject', 's3:PutObject'])], [allow('S3:putobject'), get()]],
  ['a redundant action', [allow('s3:Get*')], [allow(['s3:Get*', 's3:GetObject'])]],
  ['a wildcard in two parts', [get(s3('a*'))], [get([s3('a'), s3('a?*')])]],
  ['a short ARN', [get('arn:aws:sqs')], [get('arn:aws:sqs:*:*:*')]],
  ['an Allow that a Deny covers', [deny('s3:*')], [deny('s3:*'), get()]],
  [
    'values in two statements',
    [when('StringEquals', 'k', ['a', 'b'])],
    [when('StringEquals', 'K', 'a'), when('StringLike', 'k', 'b')],
  ],
  [
    'a range in halves',
    [when('IpAddress', 'k', '192.0.2.0/24')],
    [when('IpAddress', 'k', ['192.0.2.0/25', '192.0.2.128/25'])],
  ],
  [
    'a time in another zone',
    [when('DateLessThan', 'k', '2030-01-01T00:00:00Z')],
    [when('DateLessThan', 'k', '2030-01-01T02:00:00+02:00')],
  ],
  ['a variable and its opposite', [get()], [when('StringEquals', 'k', '${v}'), when('StringNotEquals', 'k', '${v}')]],
  ['a condition and its opposite', [get()], [when('StringEquals', 'k', 'a'), when('StringNotEquals', 'k', 'a')]],
])('finds no change in %s', (_, before, after) => expect(diff(before, after)).toEqual([]))

describe('Deny', () => {
  it('counts when it is lifted', () => {
    expect(diff([allow('s3:*'), deny('s3:DeleteObject')], [allow('s3:*')])).toEqual(['+ s3:DeleteObject *'])
  })
  it('is undecided in a policy that allows nothing itself', () => {
    expect(diff([deny('s3:DeleteObject')], [deny('s3:PutObject')])).toEqual([
      'maybe gained s3:DeleteObject *',
      'maybe lost s3:PutObject *',
    ])
  })
  it('is no change for a principal that nothing allows it', () => {
    expect(linesOf(diffPolicies({ identity: [policyOf(deny('s3:*'))] }, {}))).toEqual([])
  })
})

describe('conditions', () => {
  it.each([
    [[when('Bool', 'mfa', 'true')], [get()], ['+ s3:GetObject * if mfa']],
    [[when('IpAddress', 'ip', '10.0.0.0/8')], [when('IpAddress', 'ip', '10.1.0.0/16')], ['- s3:GetObject * if ip']],
    [[when('StringEqualsIgnoreCase', 'k', 'red')], [when('StringEquals', 'k', 'red')], ['- s3:GetObject * if k']],
    [
      [when('StringEquals', 'k', ['a', 'A'])],
      [when('StringEqualsIgnoreCase', 'k', 'b')],
      ['+ s3:GetObject * if k', '- s3:GetObject * if k'],
    ],
    [
      [when('StringEquals', 'k', ['red', 'RED'])],
      [when('StringEqualsIgnoreCase', 'k', 'red')],
      ['+ s3:GetObject * if k'],
    ],
    [[when('Bool', 'k', 'true')], [when('StringEquals', 'k', 'true')], ['- s3:GetObject * if k']],
    [[when('StringEquals', 'k', ['a', '${v}'])], [when('StringEquals', 'k', '${v}')], ['- s3:GetObject * if k']],
    [[when('StringEqualsIfExists', 'k', '${v}')], [when('StringEquals', 'k', '${v}')], ['- s3:GetObject * if k']],
    [
      [when('StringEquals', 'k', '${v}')],
      [when('StringEquals', 'k', '${w}')],
      ['+ s3:GetObject * if k', '- s3:GetObject * if k'],
    ],
    [[when('NumericLessThan', 'n', '5')], [when('NumericLessThanEquals', 'n', '5')], ['+ s3:GetObject * if n']],
    [
      [when('ForAllValues:StringEquals', 'k', 'a')],
      [when('ForAnyValue:StringEquals', 'k', 'a')],
      ['+ s3:GetObject * if k', '- s3:GetObject * if k'],
    ],
  ])('%#', (before, after, lines) => expect(diff(before, after)).toEqual(lines))

  it('says why it cannot be sure', () => {
    const { undecided } = diffPolicies(
      policyOf(when('StringLike', 'k', '${aws:username}*')),
      policyOf(when('StringLike', 'k', '${aws:username}**')),
    )
    expect(undecided.map(({ direction }) => direction)).toEqual(['gained', 'lost'])
    expect(undecided[0].reason).toMatch(/^It depends on k, where variables/)
  })

  it('settles the keys of a known principal', () => {
    const subject = (team) => ({
      principal: 'arn:aws:iam::111122223333:user/a',
      context: { 'aws:PrincipalTag/team': team },
    })
    const after = [when('StringEquals', 'aws:PrincipalTag/team', 'red')]
    expect(diff([], after, subject('red'))).toEqual(['+ s3:GetObject *'])
    expect(diff([], after, subject('blue'))).toEqual([])
  })
})

it('sees that a version makes variables of text', () => {
  const [old, current] = ['2008-10-17', '2012-10-17'].map((Version) =>
    Policy.fromJson(JSON.stringify({ Version, Statement: get(s3('${aws:username}')) })),
  )
  expect(diffPolicies(old, current).gained.map(({ example }) => example.resource)).toEqual([s3('example')])
})

it('shows what removing a boundary lets through', () => {
  const identity = [policyOf(allow(['s3:GetObject', 's3:PutObject']))]
  expect(linesOf(diffPolicies({ identity, boundary: policyOf(get()) }, { identity }))).toEqual(['+ s3:PutObject *'])
})

it('names who gains from a trust policy', () => {
  const trust = (AWS) => [{ Effect: 'Allow', Action: 'sts:AssumeRole', Principal: { AWS } }]
  expect(diff(trust('111122223333'), trust(['arn:aws:iam::111122223333:root', '123456789012']))).toEqual([
    '+ 123456789012 sts:AssumeRole *',
  ])
  expect(diff(trust('111122223333'), trust('*'))).toEqual(['+ * sts:AssumeRole *'])
})

it('sees that a role which is named beside its account needs no identity policy there', () => {
  const trust = (...AWS) => [{ Effect: 'Allow', Action: 'sts:AssumeRole', Principal: { AWS } }]
  const [account, role] = ['111122223333', 'arn:aws:iam::111122223333:role/ci']
  expect(diff(trust(account), trust(account, role))).toEqual([`maybe gained ${role} sts:AssumeRole *`])
  expect(diff(trust(account, role), trust(account))).toEqual([`maybe lost ${role} sts:AssumeRole *`])
  expect(diff(trust('*'), trust(role))).toEqual(['- * sts:AssumeRole *'])
})

it('sees that a Deny with NotPrincipal reaches the named principal when it has a boundary', () => {
  const ana = { AWS: 'arn:aws:iam::111122223333:user/ana' }
  const granting = { ...get(), Principal: ana }
  expect(diff([granting, { ...deny('s3:GetObject'), NotPrincipal: ana }], [granting])).toEqual([
    `maybe gained ${ana.AWS} s3:GetObject *`,
    'maybe gained * s3:GetObject *',
  ])
})

it('is undecided past its budget, never unchanged', () => {
  const hard = (letter) => [get(s3(`*${letter}${'?'.repeat(30)}`))]
  expect(diff(hard('a'), hard('b'), { budget: 100_000 })).toEqual([
    'maybe gained s3:GetObject *',
    'maybe lost s3:GetObject *',
  ])
  expect(diff([], [allow('s3:Get*')], { budget: 0 })).toEqual(['maybe gained s3:Get* *', 'maybe lost s3:Get* *'])
})

it('gives principals whose other policies are beside the point one shared answer', () => {
  const comparer = new AccessComparer()
  const added = policyOf(get())
  const [first, second] = ['sqs:*', 'ec2:*'].map((actions) => {
    const other = policyOf(allow(actions))
    return comparer.compare({ identity: [other] }, { identity: [other, added] })
  })
  expect(first.gained[0].actions).toEqual(['s3:GetObject'])
  expect(second).toBe(first)
})
