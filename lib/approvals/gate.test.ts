import { beforeEach, describe, expect, it } from 'vitest'
import { ADMINISTRATOR, change, putPolicy, teamForEachTest } from './testing/team'
import { Connection } from '@/lib/aws/connection/connection'
import { listUsers } from '@/lib/aws/iam/users'
import { allowing, trusting } from '@/lib/sandbox/testing/fixtures'
import { clientsFor } from '@/lib/sandbox/testing/test-sandbox'

const { sandbox, as, ask, approve, read, rules, user, key, keysOf, policiesOf, journal, controls, team } =
  await teamForEachTest()

/** The rules that hold it back. None if it was made. */
async function heldBy(request: unknown, action = 'makeChange', who = 'ann') {
  const { problem } = await as(who, action, request)
  if (problem) expect(problem, problem.message).toMatchObject({ kind: 'needs-approval' })
  return [...new Set(problem?.approval.why.map(({ rule }) => rule))]
}
const bulk = (...changes: object[]) => change('bulk', { changes })
const newKey = (userName: string) => change('key.create', { userName, seenKeyIds: [] })
const setStatus = ({ UserName, AccessKeyId }, status: string) =>
  change('key.set-status', { userName: UserName, keyId: AccessKeyId, status })
const denying = (action: string) => allowing(action).replace('Allow', 'Deny')
const denyAll = (name: string, type = 'user') =>
  change('inline-policy.put', { holder: { type, name }, name: 'Deny', document: denying('*'), base: null })
const putDocument = (document: string, name = 'Inline') =>
  change('inline-policy.put', { ...putPolicy('dev', '*', name).input, document })
const statusesOf = async (name: string) => (await keysOf(name)).map(({ Status }) => Status)

beforeEach(() => user('dev'))

describe('with approval for every change', () => {
  it('holds a change, a set and each action of its own, and makes nothing', async () => {
    const { AccessKeyId: oldKeyId } = await key('dev')
    const accepted = { id: '0123456789abcdef', code: 'key-old', entity: 'arn:x', reason: 'Known', until: '2099-01-01' }
    const writes = [
      ['makeChange', putPolicy('dev', 's3:GetObject')],
      ['makeChange', change('user.set-up', { name: 'new', path: '/', groupNames: [], policyArns: [] })],
      ['startRotation', { userName: 'dev', oldKeyId, seenDestinations: [] }],
      ['setDestinations', { userName: 'dev', from: [], to: ['secretsmanager:app'] }],
      ['setAcceptance', { to: accepted }],
      ['chooseTrail', { arn: null }],
    ]
    for (const [action, input] of writes) expect(await heldBy(input, action), action).toEqual(['every-change'])
    expect([await journal(), await policiesOf('dev'), await statusesOf('dev')]).toEqual([[], [], ['Active']])
  })

  it('holds an undo and the rest of a set, and makes them once approved', async () => {
    await controls().fault('PutUserPolicy', 'deny', { skip: 1, times: 1 })
    await approve('bob', await ask('ann', bulk(putPolicy('dev', 's3:Get*', 'A'), putPolicy('dev', 's3:List*', 'B'))))
    const [{ id }] = await journal()
    for (const [action, left] of [
      ['goOn', ['A', 'B']],
      ['undo', []],
    ]) {
      const { problem } = await as('ann', action, { id })
      expect((await approve('bob', await ask('ann', problem.approval.subject))).problem).toBeUndefined()
      expect(await policiesOf('dev')).toEqual(left)
    }
  })

  it('makes an approved change that has an action of its own', async () => {
    const { problem } = await as('ann', 'setDestinations', { userName: 'dev', from: [], to: ['secretsmanager:app'] })
    await approve('bob', await ask('ann', problem.approval.subject))
    expect(await journal()).toMatchObject([{ kind: 'destinations.set', status: 'done' }])
  })

  it('holds nothing in an account without the setting', async () => {
    delete team().accounts[0].approval
    expect(await heldBy(putPolicy('dev', '*'))).toEqual([])
  })
})

describe('deactivating a key', () => {
  it('never waits, alone or in bulk, while its undo does', async () => {
    await user('other')
    const keys = [await key('dev'), await key('dev'), await key('other')]
    expect(await heldBy(setStatus(keys[2], 'Inactive'))).toEqual([])
    expect(await heldBy({ id: (await journal())[0].id }, 'undo')).toEqual(['every-change'])
    expect(await heldBy(bulk(setStatus(keys[0], 'Inactive'), setStatus(keys[1], 'Inactive')))).toEqual([])
    expect([...(await statusesOf('dev')), ...(await statusesOf('other'))]).toEqual(Array(3).fill('Inactive'))
  })

  it('goes ahead of the rest of a containment, which can be approved even after the key is deleted', async () => {
    const { AccessKeyId: keyId } = await key('dev')
    const revoke = [{ holder: { type: 'user', name: 'dev' } }]
    const { problem } = await as('ann', 'makeChange', change('key.contain', { userName: 'dev', keyId, revoke }))
    expect(problem.message).toBe(`Deactivated key ${keyId} of dev. The rest needs an administrator’s approval.`)
    expect([await statusesOf('dev'), await policiesOf('dev')]).toEqual([['Inactive'], []])
    const id = await ask('ann', problem.approval.subject)
    await sandbox.iam.deleteAccessKey({ UserName: 'dev', AccessKeyId: keyId })
    expect((await approve('bob', id)).problem).toBeUndefined()
    expect(await policiesOf('dev')).toHaveLength(1)
  })

  it('goes ahead in a mixed set, unless it depends on a step that waits', async () => {
    const off = setStatus(await key('dev'), 'Inactive')
    await heldBy(bulk({ ...putPolicy('dev', '*'), independent: false }, off))
    expect(await statusesOf('dev')).toEqual(['Active'])
    await heldBy(bulk(putPolicy('dev', '*'), off))
    expect([await statusesOf('dev'), await policiesOf('dev')]).toEqual([['Inactive'], []])
  })
})

describe('with approval for permissions management', () => {
  beforeEach(() => void rules({ require: ['permissions-management'] }))

  it('holds such a grant, and no other', async () => {
    expect(await heldBy(putPolicy('dev', 'iam:AttachGroupPolicy'))).toEqual(['permissions-management'])
    expect(await heldBy(putPolicy('dev', 's3:GetObject'))).toEqual([])
    expect(await heldBy(newKey('dev'))).toEqual([])
  })

  it('holds every way in to a user who can manage permissions', async () => {
    const { UserId: userId } = await user('boss', { isAdministrator: true })
    const old = await key('boss')
    await as('ann', 'makeChange', change('user.suspend', { userName: 'boss' }))
    expect(await heldBy(change('user.lift-suspension', { userName: 'boss' }))).toContain('permissions-management')
    await sandbox.iam.deleteUserPolicy({ UserName: 'boss', PolicyName: (await policiesOf('boss'))[0] })
    const waysIn = [
      newKey('boss'),
      setStatus(old, 'Active'),
      change('password.set', { userName: 'boss', userId, replace: false, resetRequired: false }),
      change('mfa.remove', { userName: 'boss', serial: 'arn:aws:iam::111122223333:mfa/boss' }),
      change('credential.create', { userName: 'boss', service: 'bedrock.amazonaws.com', seenIds: [] }),
    ]
    for (const one of waysIn) expect(await heldBy(one), one.kind).toEqual(['permissions-management'])
    const destinations = { userName: 'boss', from: [], to: ['secretsmanager:app'] }
    expect(await heldBy(destinations, 'setDestinations')).toEqual(['permissions-management'])
  })

  it('holds a grant with an end time, and makes it once approved', async () => {
    const [holder, from] = [
      { type: 'user', name: 'dev' },
      { type: 'policy', arn: ADMINISTRATOR },
    ]
    const grant = change('grant.until', { holder, from, until: '2099-01-01T00:00:00Z' })
    expect(await heldBy(grant)).toEqual(['permissions-management'])
    expect((await approve('bob', await ask('ann', grant))).problem).toBeUndefined()
    expect(await policiesOf('dev')).toHaveLength(1)
  })

  it('judges a large account as it is now, and not as it is remembered', async () => {
    for (let made = 0; made < 250; made++) await user(`user-${made}`)
    expect(await heldBy(putPolicy('user-0', 's3:GetObject'))).toEqual([])
    await sandbox.iam.attachUserPolicy({ UserName: 'dev', PolicyArn: ADMINISTRATOR })
    expect(await heldBy(newKey('dev'))).toEqual(['permissions-management'])

    // An open page asks again after everyone's change, so a look must not read it all again. A decision must.
    const id = await ask('ann', newKey('user-1'))
    await sandbox.iam.attachUserPolicy({ UserName: 'user-1', PolicyArn: ADMINISTRATOR })
    const { digest } = (await read('request', { id })).review
    expect((await as('bob', 'approveRequest', { id, digest })).problem?.kind).toBe('changed')
    expect((await approve('bob', id)).problem).toBeUndefined()
  })

  it('holds wider trust in a role that can manage permissions', async () => {
    await sandbox.iam.createRole({ RoleName: 'deploy', AssumeRolePolicyDocument: trusting() })
    await sandbox.iam.attachRolePolicy({ RoleName: 'deploy', PolicyArn: ADMINISTRATOR })
    const document = trusting({ AWS: 'arn:aws:iam::444455556666:root' })
    const widen = change('role.set-trust', { seen: { name: 'deploy', path: '/' }, base: trusting(), document })
    expect(await heldBy(widen)).toContain('permissions-management')
  })

  it('holds a grant that only another step of its set would cancel', async () => {
    expect(await heldBy(bulk(denyAll('dev'), putPolicy('dev', '*')))).toEqual(['permissions-management'])
    await sandbox.iam.createGroup({ GroupName: 'team' })
    await sandbox.iam.addUserToGroup({ GroupName: 'team', UserName: 'dev' })
    expect(await heldBy(bulk(denyAll('team', 'group'), putPolicy('dev', '*')))).toEqual(['permissions-management'])
  })

  it('holds a grant that takes two steps of a set, and that a third would cancel', async () => {
    await sandbox.iam.putUserPolicy({ UserName: 'dev', PolicyName: 'Limit', PolicyDocument: denying('*') })
    const holder = { type: 'user', name: 'dev' }
    const unlimit = change('inline-policy.delete', { holder, name: 'Limit', base: denying('*') })
    const steps = [putPolicy('dev', '*'), unlimit, denyAll('dev')]
    expect(await heldBy(bulk(...steps))).toEqual(['permissions-management'])
  })

  it('knows one policy under two spellings of its ARN', async () => {
    const { Arn } = (await sandbox.iam.createPolicy({ PolicyName: 'Own', PolicyDocument: allowing('s3:Get*') })).Policy
    await sandbox.iam.attachUserPolicy({ UserName: 'dev', PolicyArn: Arn })
    const save = (arn: string, versionId: string, action: string) => ({
      ...change('policy.save-version', { arn, versionId, document: allowing(action) }),
      independent: false,
    })
    const steps = [save(Arn.replace('Own', 'OWN'), 'v1', 's3:List*'), save(Arn, 'v2', 's3:PutBucketPolicy')]
    expect(await heldBy(bulk(...steps))).toEqual(['permissions-management'])
  })

  it('holds a tag that a trust policy asks for, also where JSON escapes its key', async () => {
    const trust = JSON.parse(trusting({ AWS: `arn:aws:iam::${sandbox.accountId}:root` }))
    trust.Statement[0].Condition = { StringEquals: { 'aws:PrincipalTag/team': 'ops' } }
    const AssumeRolePolicyDocument = JSON.stringify(trust).replace('Tag/', 'Tag\\/')
    await sandbox.iam.createRole({ RoleName: 'ops', AssumeRolePolicyDocument })
    const tag = change('tag.set', { owner: { type: 'user', name: 'dev' }, key: 'team', from: null, to: 'ops' })
    expect(await heldBy(tag)).toEqual(['unknown'])
  })

  it('lets a set of many harmless grants pass, unless one of them denies', async () => {
    const names = Array.from({ length: 6 }, (_, at) => `group-${at}`)
    for (const GroupName of names) await sandbox.iam.createGroup({ GroupName })
    const setUp = (name: string) => change('user.set-up', { name, path: '/', groupNames: names, policyArns: [] })
    await sandbox.iam.putGroupPolicy({ GroupName: names[0], PolicyName: 'A', PolicyDocument: allowing('s3:Get*') })
    expect(await heldBy(setUp('first'))).toEqual([])
    await sandbox.iam.putGroupPolicy({ GroupName: names[1], PolicyName: 'B', PolicyDocument: denying('ec2:*') })
    expect(await heldBy(setUp('second'))).toEqual(['unknown'])
  })

  it('holds the right to assume a role that is an administrator', async () => {
    const AssumeRolePolicyDocument = trusting({ AWS: `arn:aws:iam::${sandbox.accountId}:root` })
    await sandbox.iam.createRole({ RoleName: 'admin', AssumeRolePolicyDocument })
    await sandbox.iam.attachRolePolicy({ RoleName: 'admin', PolicyArn: ADMINISTRATOR })
    expect(await heldBy(putPolicy('dev', 'sts:AssumeRole'))).toEqual(['permissions-management'])
  })

  it('holds the right to assume a role that manages permissions, also by way of another role or a key', async () => {
    const root = trusting({ AWS: `arn:aws:iam::${sandbox.accountId}:root` })
    const assuming = (name: string) => allowing('sts:AssumeRole', `arn:aws:iam::${sandbox.accountId}:role/${name}`)
    for (const [RoleName, AssumeRolePolicyDocument, PolicyDocument] of [
      ['buckets', root, allowing('s3:PutBucketPolicy')],
      ['hop', root, assuming('buck*')],
      ['reader', root, allowing('s3:GetObject')],
      ['server', trusting(), allowing('s3:PutBucketPolicy')],
    ]) {
      await sandbox.iam.createRole({ RoleName, AssumeRolePolicyDocument })
      await sandbox.iam.putRolePolicy({ RoleName, PolicyName: 'Own', PolicyDocument })
    }
    const grant = (name: string) => putDocument(assuming(name), name)
    for (const name of ['reader', 'server']) expect(await heldBy(grant(name)), name).toEqual([])
    for (const name of ['buckets', 'hop']) expect(await heldBy(grant(name)), name).toEqual(['permissions-management'])
    await approve('bob', await ask('ann', grant('hop')))
    expect(await heldBy(newKey('dev'))).toEqual(['permissions-management'])
  })

  it.each([
    ['s3:PutAccessPointPolicyForObjectLambda', 'arn:aws:s3-object-lambda:*:*:accesspoint/*'],
    ['servicecatalog:CreatePortfolioShare', 'arn:aws:catalog:*:*:portfolio/*'],
    ['route53-recovery-control-config:PutResourcePolicy', 'arn:aws:route53-recovery-control::*:cluster/*'],
  ])('holds %s, whose resources go by another service’s name', async (action, resource) => {
    expect(await heldBy(putDocument(allowing(action, resource)))).toEqual(['permissions-management'])
  })

  it('holds a grant that begins later, or outlasts one that ends', async () => {
    const timed = (operator: string) => {
      const Condition = { [operator]: { 'aws:CurrentTime': '2099-01-01T00:00:00Z' } }
      const Statement = [{ Effect: 'Allow', Action: 's3:PutBucketPolicy', Resource: '*', Condition }]
      return JSON.stringify({ Version: '2012-10-17', Statement })
    }
    const lasting = putPolicy('dev', 's3:PutBucketPolicy')
    const later = change(lasting.kind, { ...lasting.input, document: timed('DateGreaterThan') })
    expect(await heldBy(later)).toEqual(['permissions-management'])
    const made = await sandbox.iam.createPolicy({ PolicyName: 'Buckets', PolicyDocument: lasting.input.document })
    const from = { type: 'policy', arn: made.Policy.Arn }
    const grant = change('grant.until', { holder: lasting.input.holder, from, until: '2099-01-01T00:00:00Z' })
    await approve('bob', await ask('ann', grant))
    expect(await heldBy(lasting)).toEqual(['permissions-management'])
  })

  it('holds a grant that comes by a tag, a group, a boundary or an older version', async () => {
    const { iam } = sandbox
    const holder = { type: 'user', name: 'dev' }
    const Condition = { StringEquals: { 'aws:PrincipalTag/team': 'security' } }
    const tagged = {
      Version: '2012-10-17',
      Statement: [{ Effect: 'Allow', Action: 'iam:*', Resource: '*', Condition }],
    }
    await iam.putUserPolicy({ UserName: 'dev', PolicyName: 'ByTag', PolicyDocument: JSON.stringify(tagged) })
    await iam.createGroup({ GroupName: 'admins' })
    await iam.attachGroupPolicy({ GroupName: 'admins', PolicyArn: ADMINISTRATOR })
    const { Arn: arn } = (await iam.createPolicy({ PolicyName: 'Limit', PolicyDocument: allowing('*') })).Policy
    await iam.createPolicyVersion({ PolicyArn: arn, PolicyDocument: allowing('s3:Get*'), SetAsDefault: true })
    await user('bounded', { isAdministrator: true })
    await iam.putUserPermissionsBoundary({ UserName: 'bounded', PermissionsBoundary: arn })
    for (const one of [
      change('tag.set', { owner: holder, key: 'Team', from: null, to: 'security' }),
      change('group.add-member', { groupName: 'admins', userName: 'dev' }),
      change('boundary.set', { holder: { type: 'user', name: 'bounded' }, from: arn, to: null }),
      change('policy.set-default', { arn, versionId: 'v2', to: 'v1' }),
    ])
      expect(await heldBy(one), one.kind).toEqual(['permissions-management'])
  })

  it('contains a leak and suspends a user without reading the account', async () => {
    const { AccessKeyId: keyId } = await key('dev')
    for (const call of ['GetAccountAuthorizationDetails', 'ListGroups']) await controls().fault(call, 'deny')
    const revoke = [{ holder: { type: 'user', name: 'dev' } }]
    expect(await heldBy(change('key.contain', { userName: 'dev', keyId, revoke }))).toEqual([])
    expect(await heldBy(change('user.suspend', { userName: 'dev' }))).toEqual([])
    expect([await statusesOf('dev'), (await policiesOf('dev')).length]).toEqual([['Inactive'], 2])
  })

  it('holds what cannot be told', async () => {
    expect(await heldBy(change('provider.add-audience', { name: 'id.example.com', audience: 'a' }))).toEqual([
      'unknown',
    ])
    for (const call of ['GetAccountAuthorizationDetails', 'ListGroups']) await controls().fault(call, 'deny')
    expect(await heldBy(putPolicy('dev', 's3:GetObject'))).toEqual(['unknown'])
  })
})

it('holds what opens a path, where only that needs approval', async () => {
  rules({ require: ['opens-path'] })
  await user('boss', { isAdministrator: true })
  expect(await heldBy(putPolicy('dev', 's3:PutBucketPolicy', 'Buckets'))).toEqual([])
  expect(await heldBy(putPolicy('dev', 'iam:CreateAccessKey'))).toEqual(['opens-path'])
  expect(await heldBy(newKey('boss'))).toEqual(['opens-path'])
  const toBoss = putPolicy('dev', 'iam:CreateAccessKey')
  toBoss.input.document = allowing('iam:CreateAccessKey', `arn:aws:iam::${sandbox.accountId}:user/boss`)
  expect(await heldBy(bulk(denyAll('boss'), toBoss))).toEqual(['opens-path'])
  for (const Condition of [
    { DateGreaterThan: { 'aws:CurrentTime': '2099-01-01T00:00:00Z' } },
    { DateGreaterThan: { 'aws:EpochTime': '4070908800' } },
    { NumericGreaterThan: { 'aws:EpochTime': '4070908800' } },
  ]) {
    const Statement = [{ Effect: 'Allow', Action: '*', Resource: '*', Condition }]
    expect(await heldBy(putDocument(JSON.stringify({ Version: '2012-10-17', Statement })))).toEqual(['opens-path'])
  }
})

describe('with approval for what is in use', () => {
  beforeEach(() => void rules({ require: ['in-use'] }))

  async function usedKey() {
    await sandbox.iam.putUserPolicy({ UserName: 'dev', PolicyName: 'Own', PolicyDocument: allowing('iam:ListUsers') })
    const made = await key('dev')
    const credentials = { kind: 'static', accessKeyId: made.AccessKeyId, secretAccessKey: made.SecretAccessKey }
    await listUsers(new Connection({ slug: 'dev', endpoint: sandbox.endpoint, credentials }))
    return made
  }

  it('holds the deletion of a used key, and not that of an unused one', async () => {
    const keys = [await usedKey(), await key('dev')]
    await heldBy(bulk(...keys.map((one) => setStatus(one, 'Inactive'))))
    const [used, unused] = keys.map(({ AccessKeyId: keyId }) => change('key.delete', { userName: 'dev', keyId }))
    expect([await heldBy(used), await heldBy(unused)]).toEqual([['in-use'], []])
  })

  it('holds the removal of an MFA device from a user who only uses a key', async () => {
    const removal = change('mfa.remove', { userName: 'dev', serial: 'arn:aws:iam::111122223333:mfa/dev' })
    expect((await as('ann', 'makeChange', removal)).problem.kind).toBe('changed')
    await usedKey()
    expect(await heldBy(removal)).toEqual(['unknown'])
  })

  it('holds shorter sessions and the deletion of a role that is assumed, though it holds no policy', async () => {
    const AssumeRolePolicyDocument = trusting({ AWS: `arn:aws:iam::${sandbox.accountId}:root` })
    const [used, unused] = await Promise.all(
      ['used', 'unused'].map(async (RoleName) => {
        const { Role } = await sandbox.iam.createRole({ RoleName, AssumeRolePolicyDocument, MaxSessionDuration: 7200 })
        return Role
      }),
    )
    const { Credentials } = await sandbox.sts.assumeRole({ RoleArn: used.Arn, RoleSessionName: 'job' })
    const { AccessKeyId: accessKeyId, SecretAccessKey: secretAccessKey, SessionToken: sessionToken } = Credentials
    await clientsFor(sandbox.endpoint, { accessKeyId, secretAccessKey, sessionToken }).sts.getCallerIdentity({})
    const seenOf = ({ RoleId, RoleName }) => ({ id: RoleId, name: RoleName, path: '/' })
    const [from, shorter, longer] = [7200, 3600, 9000].map((maxSessionSeconds) => ({
      description: '',
      maxSessionSeconds,
    }))
    const update = (role, to) => change('role.update', { seen: seenOf(role), from, to })
    const deletion = (role) => change('holder.delete', { type: 'role', seen: seenOf(role), removed: [] })
    await controls().fault('LookupEvents', 'deny')
    expect([await heldBy(update(used, shorter)), await heldBy(deletion(used))]).toEqual([['unknown'], ['in-use']])
    for (const one of [update(used, longer), update(unused, shorter), deletion(unused)])
      expect(await heldBy(one)).toEqual([])
  })

  it('holds the loss of a used action, and one of which nothing is known, but no grant', async () => {
    await usedKey()
    const removal = (name: string, action: string) =>
      change('inline-policy.delete', { holder: { type: 'user', name: 'dev' }, name, base: allowing(action) })
    expect(await heldBy(removal('Own', 'iam:ListUsers'))).toEqual(['in-use'])
    expect(await heldBy(putPolicy('dev', 'iam:GetUser'))).toEqual([])
    await user('unseen')
    await heldBy(putPolicy('unseen', 's3:GetObject'))
    await controls().fault('GenerateServiceLastAccessedDetails', 'deny')
    expect(await heldBy({ id: (await journal())[0].id }, 'undo')).toEqual(['unknown'])
  })
})

describe('those who are not administrators', () => {
  it('lets a viewer ask only where the settings allow it, and never write', async () => {
    const input = { subject: { change: putPolicy('dev', 's3:GetObject') }, reason: 'Please' }
    expect((await as('vic', 'askForApproval', input)).problem.kind).toBe('forbidden')
    rules({ viewersMayAsk: true, require: ['opens-path'] })
    expect(await heldBy(input.subject.change, 'makeChange', 'vic')).toEqual(['rights'])
    expect(await heldBy(setStatus(await key('dev'), 'Inactive'), 'makeChange', 'vic')).toEqual(['rights'])
    expect([await policiesOf('dev'), await statusesOf('dev')]).toEqual([[], ['Active']])
    await approve('bob', await ask('vic', input.subject))
    expect(await policiesOf('dev')).toEqual(['Inline'])
  })

  it('lets a key operator ask within their paths', async () => {
    await user('build', { Path: '/ci/' })
    expect(await heldBy(newKey('build'), 'makeChange', 'kay')).toEqual(['every-change'])
    await ask('kay', newKey('build'))
    for (const one of [newKey('dev'), putPolicy('build', '*')]) {
      const { problem } = await as('kay', 'askForApproval', { subject: { change: one }, reason: 'Please' })
      expect(problem.kind).toBe('forbidden')
    }
  })
})
