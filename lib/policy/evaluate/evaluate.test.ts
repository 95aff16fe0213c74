import { describe, expect, it } from 'vitest'
import { compilePolicy, evaluate, Policy } from '../index'
import { allow, deny, policyOf } from '../testing/scenarios'

const [HOME, AWAY] = ['111122223333', '444455556666']
const USER = `arn:aws:iam::${HOME}:user/staff/ana`
const ROLE = `arn:aws:iam::${HOME}:role/ci/deploy`
const SESSION = `arn:aws:sts::${HOME}:assumed-role/deploy/job`
const s3 = (rest) => `arn:aws:s3:::${rest}`
const [ALL, OTHER, NOTHING] = [allow('*'), allow('ec2:*'), deny('*')].map((one) => policyOf(one))

const ask = (policies, changes = {}) =>
  evaluate(policies, { principal: USER, action: 's3:GetObject', resource: s3('logs/a'), ...changes })
const decide = (statements, changes = {}) => ask({ identity: [policyOf(...statements)] }, changes).decision
const allows = (statement, changes = {}) => decide([statement], changes) === 'allowed'
/** `allowed`, or the layer that blocks, with a `!` for a Deny. */
function outcome(policies, changes = {}) {
  const { decision, blockedBy } = ask(policies, changes)
  return decision === 'allowed' ? decision : `${blockedBy}${decision === 'explicitDeny' ? '!' : ''}`
}

describe('actions and resources', () => {
  it.each([
    ['S3:getOBJECT', true],
    ['s3:Get?bject', true],
    ['s3:Get?Object', false],
    ['s3:G*ject', true],
    ['s3:Get', false],
    ['s3express:*', false],
    ['*', true],
  ])('%s', (pattern, matches) => {
    expect(allows(allow(pattern))).toBe(matches)
    expect(allows({ Effect: 'Allow', NotAction: pattern, Resource: '*' })).toBe(!matches)
  })

  it.each([
    [s3('logs/*'), s3('logs/a/b:c'), true],
    [s3('Logs/*'), s3('logs/a'), false],
    [s3('logs/*'), s3('logs'), false],
    [s3('logs/?'), s3('logs/😀'), true],
    [s3('a.c'), s3('abc'), false],
    [s3('*'), '*', false],
    ['*', '*', true],
    ['arn:aws:sqs', `arn:aws:sqs:eu-west-1:${HOME}:jobs`, true],
    [`arn:aws:sqs:*:${AWAY}:jobs`, `arn:aws:sqs:eu-west-1:${HOME}:x:${AWAY}:jobs`, false],
  ])('%s on %s', (pattern, resource, matches) => {
    expect(allows(allow('*', pattern), { resource })).toBe(matches)
    expect(allows({ Effect: 'Allow', Action: '*', NotResource: pattern }, { resource })).toBe(!matches)
  })

  it('denies everything that a Deny with NotAction leaves unlisted, and grants nothing by it', () => {
    const fence = { Effect: 'Deny', NotAction: ['iam:Get*', 's3:GetObject'], Resource: '*' }
    expect(decide([allow('*'), fence])).toBe('allowed')
    expect(decide([allow('*'), fence], { action: 'sqs:SendMessage' })).toBe('explicitDeny')
    expect(decide([fence])).toBe('implicitDeny')
  })
})

describe('variables', () => {
  it('expands the user name for each caller', () => {
    const identity = [policyOf(allow('*', s3('${aws:username}/*')))]
    const callers = [USER, `arn:aws:iam::${HOME}:user/bo`, SESSION]
    expect(callers.map((principal) => outcome({ identity }, { principal, resource: s3('ana/a') }))).toEqual([
      'allowed',
      'identity',
      'identity',
    ])
  })

  it.each([
    ['${AWS:PrincipalTag/Team}', 'red', 'red', true],
    ['${aws:PrincipalTag/team}*', undefined, 'red', false],
    ['${aws:PrincipalTag/team}', '*', 'red', false],
    ['${aws:PrincipalTag/team}', ['red', 'blue'], 'red', false],
    ["${aws:PrincipalTag/team, 'all'}", undefined, 'all', true],
    ["${aws:PrincipalTag/team, 'all'}", 'red', 'all', false],
    ["${aws:PrincipalTag/team, 'it''s'}", undefined, "it's", true],
    ["a${aws:PrincipalTag/team, ''}", undefined, 'a', true],
    ['${*}${?}${$}', undefined, '*?$', true],
    ['${*}', undefined, 'a', false],
    ['${?}', undefined, 'a', false],
    ['${$}{aws:username}', undefined, '${aws:username}', true],
  ])('%s with %j on %s', (pattern, team, name, matches) => {
    const changes = { resource: s3(name), context: { 'aws:PrincipalTag/team': team ?? [], name } }
    expect(allows(allow('*', s3(pattern)), changes)).toBe(matches)
    expect(allows({ Effect: 'Allow', Action: '*', NotResource: s3(pattern) }, changes)).toBe(!matches)
    expect(allows(allow('*', '*', { StringLike: { name: pattern } }), changes)).toBe(matches)
    expect(allows(allow('*', '*', { StringNotLike: { name: pattern } }), changes)).toBe(!matches)
  })

  it.each(['2008-10-17', undefined])('are plain text in version %s', (Version) => {
    const identity = [Policy.fromJson(JSON.stringify({ Version, Statement: allow('*', s3('${aws:username}')) }))]
    expect(outcome({ identity }, { resource: s3('ana') })).toBe('identity')
    expect(outcome({ identity }, { resource: s3('${aws:username}') })).toBe('allowed')
  })
})

describe('the context', () => {
  const needing = (key, value) => allow('*', '*', { StringEquals: { [key]: value } })

  it.each([
    [USER, 'aws:PrincipalArn', USER],
    [USER, 'aws:PrincipalType', 'User'],
    [USER, 'aws:PrincipalAccount', HOME],
    [SESSION, 'aws:PrincipalArn', `arn:aws:iam::${HOME}:role/deploy`],
    [ROLE, 'aws:PrincipalType', 'AssumedRole'],
  ])('of %s has %s', (principal, key, value) => {
    expect(allows(needing(key, value), { principal })).toBe(true)
    expect(allows(needing(key, value), { principal, context: { [key]: 'other' } })).toBe(false)
  })

  it.each([
    ['aws:RequestedRegion', 'us-east-1'],
    ['aws:PrincipalTag/team', 'red'],
    ['aws:SecureTransport', 'true'],
    ['constructor', 'a'],
  ])('has %s only when it is given, and names it when it is not', (key, value) => {
    const policies = { identity: [policyOf(needing(key, value))] }
    expect(ask(policies)).toMatchObject({ decision: 'implicitDeny', missingKeys: [key] })
    expect(ask(policies, { context: { [key]: value } })).toMatchObject({ decision: 'allowed', missingKeys: [] })
    expect(outcome(policies, { context: { [key]: 'changed' } })).toBe('identity')
  })

  // AWS's simulator leaves the key out here, although it is the reason for the denial.
  it('names the absent key that makes a Deny apply', () => {
    const identity = [ALL, policyOf(deny('*', '*', { StringNotEquals: { k: 'a' } }))]
    expect(ask({ identity })).toMatchObject({ decision: 'explicitDeny', missingKeys: ['k'] })
  })
})

describe('the explanation', () => {
  const own = compilePolicy(policyOf(allow('ec2:*'), { Sid: 'Read', ...allow(['s3:Get*', '*']) }), 'own')

  it('names each Allow once, and the layers that it has not seen', () => {
    expect(ask({ identity: [OTHER, own] })).toEqual({
      decision: 'allowed',
      statements: [
        { layer: 'identity', policy: 'own', policyIndex: 1, statementIndex: 1, sid: 'Read', effect: 'Allow' },
      ],
      missingKeys: [],
      unseen: ['scp', 'resource'],
    })
    expect(ask({ identity: [own], scps: [] }, { resource: '*' }).unseen).toEqual([])
  })

  it("lets a group's Deny beat the user's Allow, and lists only the Deny", () => {
    expect(ask({ identity: [own, compilePolicy(NOTHING, 'group')] })).toMatchObject({
      decision: 'explicitDeny',
      blockedBy: 'identity',
      statements: [{ policy: 'group', effect: 'Deny' }],
    })
  })

  it('lists nothing when nothing matches', () => {
    expect(ask({})).toMatchObject({ decision: 'implicitDeny', blockedBy: 'identity', statements: [] })
  })

  it('refuses an unknown operator', () => {
    expect(() => compilePolicy(policyOf(allow('*', '*', { StringIs: { k: 'a' } })))).toThrow('"StringIs" is not')
  })
})

it.each([
  ['a boundary that allows', { identity: [ALL], boundary: ALL }, 'allowed'],
  ['outside the boundary', { identity: [ALL], boundary: OTHER }, 'boundary'],
  ['only the boundary allows', { identity: [OTHER], boundary: ALL }, 'identity'],
  ['a Deny in the boundary', { identity: [ALL], boundary: NOTHING }, 'boundary!'],
  ['an Allow at each level', { identity: [ALL], scps: [[ALL], [OTHER, ALL]] }, 'allowed'],
  ['a level without an Allow', { identity: [ALL], scps: [[ALL], [OTHER]] }, 'scp'],
  ['an empty level', { identity: [ALL], scps: [[]] }, 'scp'],
  ['a Deny below such a level', { identity: [ALL], scps: [[OTHER], [ALL, NOTHING]] }, 'scp!'],
  ['only the SCPs allow', { scps: [[ALL]] }, 'identity'],
])('%s', (_, policies, wanted) => expect(outcome(policies)).toBe(wanted))

it('binds the root user by SCPs alone, and a service-linked role not by them', () => {
  const root = { principal: `arn:aws:iam::${HOME}:root` }
  expect([outcome({}, root), outcome({ scps: [[OTHER]] }, root)]).toEqual(['allowed', 'scp'])
  const principal = `arn:aws:iam::${HOME}:role/aws-service-role/ecs.amazonaws.com/AWSServiceRoleForECS`
  expect(outcome({ identity: [ALL], scps: [[NOTHING]] }, { principal })).toBe('allowed')
})

describe('resource policies', () => {
  const naming = (Principal) => policyOf({ ...allow('*'), Principal })
  const HOLDINGS = [{}, { identity: [ALL] }, { identity: [ALL], boundary: OTHER }]
  const ACROSS = ['identity', 'allowed', 'boundary']

  // The outcomes are for each of the holdings: within the account, and then across accounts.
  it.each([
    [USER, USER, ['allowed', 'allowed', 'allowed'], ACROSS],
    [USER, '*', ['allowed', 'allowed', 'allowed'], ACROSS],
    [SESSION, SESSION, ['allowed', 'allowed', 'allowed'], ACROSS],
    [SESSION, ROLE, ['allowed', 'allowed', 'boundary'], ACROSS],
    [ROLE, ROLE, ['allowed', 'allowed', 'boundary'], ACROSS],
    [USER, HOME, ACROSS, ACROSS],
    [SESSION, `arn:aws:iam::${HOME}:root`, ACROSS, ACROSS],
    [SESSION, ROLE.replace(HOME, AWAY), ACROSS, ['resource', 'resource', 'resource']],
  ])('%s, where %s is named', (principal, AWS, within, across) => {
    const outcomes = (resourceAccount) =>
      HOLDINGS.map((held) => outcome({ ...held, resourcePolicy: naming({ AWS }) }, { principal, resourceAccount }))
    expect([outcomes(HOME), outcomes(AWAY)]).toEqual([within, across])
  })

  it("are needed in another account, which the resource's ARN tells", () => {
    expect(outcome({ identity: [ALL] }, { resource: `arn:aws:sqs:eu-west-1:${AWAY}:jobs` })).toBe('resource')
  })

  it('do not get past an SCP or a Deny', () => {
    expect(outcome({ resourcePolicy: naming('*'), scps: [[OTHER]] })).toBe('scp')
    expect(outcome({ resourcePolicy: naming('*'), identity: [NOTHING] })).toBe('identity!')
    const resourcePolicy = policyOf({ ...deny('*'), Principal: { AWS: HOME } })
    expect(outcome({ identity: [ALL], resourcePolicy })).toBe('resource!')
  })

  it.each([
    ['sns.amazonaws.com', { Service: 'sns.amazonaws.com' }, 'allowed'],
    ['sns.amazonaws.com', { Service: 's3.amazonaws.com' }, 'resource'],
    ['*', '*', 'allowed'],
    ['*', { AWS: HOME }, 'resource'],
  ])('alone decide for %s', (principal, named, wanted) => {
    expect(outcome({ identity: [ALL], scps: [[NOTHING]], resourcePolicy: naming(named) }, { principal })).toBe(wanted)
  })

  it('spare by NotPrincipal only who is named and has no boundary', () => {
    const resourcePolicy = policyOf({ ...deny('*'), NotPrincipal: { AWS: [USER, HOME] } })
    const policies = { identity: [ALL], resourcePolicy }
    expect(outcome(policies)).toBe('allowed')
    expect(outcome(policies, { principal: SESSION })).toBe('resource!')
    expect(outcome({ ...policies, boundary: ALL })).toBe('resource!')
  })

  it.each([
    [HOME, USER, [], 'allowed'],
    [HOME, HOME, [], 'identity'],
    [HOME, HOME, [ALL], 'allowed'],
    [HOME, ROLE, [ALL], 'resource'],
    [AWAY, USER, [], 'identity'],
    [AWAY, USER, [ALL], 'allowed'],
  ])('of a role or a key in %s that trusts %s (%#)', (account, AWS, identity, wanted) => {
    const trust = policyOf({ Effect: 'Allow', Action: 'sts:AssumeRole', Principal: { AWS } })
    const assume = { action: 'sts:AssumeRole', resource: `arn:aws:iam::${account}:role/target` }
    expect(outcome({ identity, resourcePolicy: trust }, assume)).toBe(wanted)
    const decrypt = { action: 'kms:Decrypt', resource: `arn:aws:kms:eu-west-1:${account}:key/sample` }
    expect(outcome({ identity, resourcePolicy: naming({ AWS }) }, decrypt)).toBe(wanted)
  })
})
