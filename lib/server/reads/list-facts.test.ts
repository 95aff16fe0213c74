import { expect, it, onTestFinished, vi } from 'vitest'
import { getAuditFacts } from '@/lib/account/audit-facts'
import { connectionTo } from '@/lib/aws/connection/testing/scripted-endpoint'
import { audit } from '@/lib/insights/findings'
import { nameOf } from '@/lib/model/arn'
import type { ListFacts } from '@/lib/model/list-facts'
import { Paths } from '@/lib/model/paths'
import { controlsOf } from '@/lib/sandbox/testing/controls'
import { startTestSandbox } from '@/lib/sandbox/testing/test-sandbox'
import { groupReads } from './groups'
import { listFactReads as reads } from './list-facts'

vi.mock('../catalogue', async () => ({ getCatalogue: (await import('@/lib/cli/common/open-catalogue')).openCatalogue }))

async function account(seed: 'company' | { users: number } = 'company') {
  const sandbox = await startTestSandbox({ seed })
  onTestFinished(sandbox.close)
  const connection = connectionTo(sandbox)
  return {
    ...sandbox,
    connection,
    controls: controlsOf(sandbox),
    activity: () => reads['user-activity'].run(connection, {}),
  }
}

const byName = <Facts>({ byArn }: ListFacts<Facts>) =>
  Object.fromEntries(Object.entries(byArn).map(([arn, facts]) => [nameOf(arn), facts]))
const those = <Facts>(list: ListFacts<Facts>, test: (facts: Facts) => unknown) =>
  Object.entries(byName(list)).flatMap(([name, facts]) => (test(facts) ? name : []))
const ONE_USER =
  /^(GetUser|GetLoginProfile|ListMFADevices|ListAccessKeys|GetAccessKeyLastUsed|ListGroupsForUser|ListSSH)/

it('agrees with the audit, with no call for any one user or role', async () => {
  const { connection, activity, calls } = await account()
  const [used, users, roles] = await Promise.all([
    activity(),
    reads['user-facts'].run(connection, {}),
    reads['role-facts'].run(connection, {}),
  ])
  expect(Object.keys(await calls()).filter((name) => ONE_USER.test(name) || name === 'GetRole')).toEqual([])

  const { findings } = await audit(await getAuditFacts(connection), new Paths('aws'))
  for (const [code, names] of Object.entries({
    'password-without-mfa': those(used, ({ mfa }) => mfa === 'off'),
    'key-old': those(used, ({ keyOverdue }) => keyOverdue),
    'user-dormant': those(used, ({ dormant }) => dormant),
    'user-use-unknown': those(used, ({ dormant }) => dormant === undefined),
    'role-dormant': those(roles, ({ dormant }) => dormant),
    'full-administrator': [users, roles].flatMap((list) =>
      those<{ administrator?: boolean }>(list, (one) => one.administrator),
    ),
  })) {
    expect(names.length, code).toBeGreaterThan(0)
    expect(new Set(names), code).toEqual(new Set(findings.filter((one) => one.code === code).map(({ name }) => name)))
  }
})

it('ranks groups and policies, and counts each holder once', async () => {
  const { connection, iam } = await account()
  await iam.attachUserPolicy({ UserName: 'ops-01', PolicyArn: 'arn:aws:iam::aws:policy/AdministratorAccess' })
  for (const [PolicyName, grant] of Object.entries({
    Unlisted: { Action: ['s3:GetObject', 'new-service:Launch'] },
    AnySession: { Action: 's3express:CreateSession' },
    ReadSession: {
      Action: 's3express:CreateSession',
      Condition: { StringEquals: { 's3express:SessionMode': 'ReadOnly' } },
    },
    DatabaseLogin: { Action: 'redshift:GetClusterCredentials' },
    AllButIam: { NotAction: 'iam:*' },
    OneBucket: { Action: '*', Resource: 'arn:aws:s3:::example' },
  })) {
    const Statement = { Effect: 'Allow', Resource: '*', ...grant }
    await iam.createPolicy({ PolicyName, PolicyDocument: JSON.stringify({ Version: '2012-10-17', Statement }) })
  }
  expect(byName(await reads['policy-facts'].run(connection, {}))).toMatchObject({
    AdministratorAccess: { power: 'administrator', reach: { users: 4, roles: 2 } },
    ProtectAuditTrail: { power: 'none' },
    AmazonS3ReadOnlyAccess: { power: 'read', reach: { users: 1, roles: 0 } },
    ReadOnlyAccess: { power: 'mostly-read' },
    AnySession: { power: 'write' },
    ReadSession: { power: 'read' },
    DatabaseLogin: { power: 'write' },
    SecurityAudit: { power: 'read' },
    ViewOnlyAccess: { power: 'read' },
    BackupWriter: { power: 'write' },
    ContractorBoundary: { reach: { users: 0, roles: 0 } },
    Unlisted: { power: 'unlisted', powerExample: 'new-service:Launch' },
    AllButIam: { power: 'permissions', administrator: false },
    OneBucket: { power: 'permissions', powerExample: expect.stringMatching(/^s3:/) },
  })
  expect(byName(await reads['group-facts'].run(connection, {}))).toMatchObject({
    administrators: { power: 'administrator', members: 2, policyCount: 2 },
    pipelines: { power: 'write', members: 3 },
  })
})

it('reads each policy’s tags once, and leaves unknown those that were refused', async () => {
  const { connection, iam, controls, calls } = await account()
  const read = () => reads['policy-tags'].run(connection, {})
  const { Policies = [] } = await iam.listPolicies({ Scope: 'Local' })
  await controls.fault('GetPolicy', 'deny', { times: 1 })
  const partly = await read()
  expect([Object.keys(partly.byArn).length, partly.gaps]).toMatchObject([Policies.length - 1, [{ kind: 'denied' }]])
  const whole = await read()
  expect([Object.keys(whole.byArn).length, whole.gaps]).toEqual([Policies.length, []])
  expect(byName(whole).ProtectAuditTrail).toEqual({ tags: [{ key: 'team', value: expect.any(String) }] })
  expect((await calls()).GetPolicy).toBe(Policies.length + 1)
})

it('shows the console’s own changes at once, although the report is older', async () => {
  const { connection, activity } = await account()
  const { iam } = connection
  const before = await activity()
  expect(byName(before)['ops-02']).toMatchObject({ mfa: 'on', oldestKeyAt: null })
  const { MFADevices } = await iam.listMFADevices({ UserName: 'ops-02' })
  for (const { SerialNumber } of MFADevices!) await iam.deactivateMFADevice({ UserName: 'ops-02', SerialNumber })
  await iam.createAccessKey({ UserName: 'ops-02' })
  await iam.addUserToGroup({ UserName: 'ci-build', GroupName: 'administrators' })
  const after = await activity()
  expect(after.asOf).toBe(before.asOf)
  expect(byName(after)['ops-02']).toMatchObject({ mfa: 'off', oldestKeyAt: expect.any(String), keyOverdue: false })
  expect(byName(await reads['user-facts'].run(connection, {}))['ci-build']).toMatchObject({
    groupNames: ['administrators', 'pipelines'],
    administrator: true,
  })
})

it('judges a user anew when their group or its policy changes, and keeps the others’ facts when only a user does', async () => {
  const { connection } = await account({ users: 300 })
  const { iam } = connection
  const facts = async () => byName(await reads['user-facts'].run(connection, {}))
  const document = (Action: string) =>
    JSON.stringify({ Version: '2012-10-17', Statement: { Effect: 'Allow', Action, Resource: '*' } })
  const PolicyArn = (await iam.createPolicy({ PolicyName: 'sample', PolicyDocument: document('*') })).Policy!.Arn
  await iam.createUser({ UserName: 'ann' })
  await iam.createGroup({ GroupName: 'sample' })
  await iam.addUserToGroup({ UserName: 'ann', GroupName: 'sample' })
  expect((await facts()).ann!.administrator).toBe(false)
  await iam.attachGroupPolicy({ GroupName: 'sample', PolicyArn })
  expect((await facts()).ann!.administrator).toBe(true)
  await iam.createPolicyVersion({ PolicyArn, PolicyDocument: document('s3:GetObject'), SetAsDefault: true })
  const before = await facts()
  expect(before.ann!.administrator).toBe(false)
  await iam.tagUser({ UserName: 'ann', Tags: [{ Key: 'team', Value: 'ops' }] })
  const after = await facts()
  expect(after.ann!.tags).toHaveLength(1)
  expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual(['ann'])
})

it('reads a changed user again at growing intervals, until IAM cannot be lagging', async () => {
  const { connection, activity, controls } = await account()
  await activity()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  await connection.iam.createAccessKey({ UserName: 'ops-02' })
  const [writtenAt, readAfter] = [Date.now(), [] as number[]]
  for (const seconds of [1, 3, 5, 11, 13, 50, 60, 125, 250, 290]) {
    const calls = await controls.calls('ListAccessKeys')
    vi.setSystemTime(writtenAt + seconds * 1000)
    await activity()
    if ((await controls.calls('ListAccessKeys')) > calls) readAfter.push(seconds)
  }
  expect(readAfter).toEqual([1, 3, 13, 60])
})

it('reads the first users that the report lacks, its own first, and claims nothing of the rest', async () => {
  const { connection, activity, iam } = await account()
  await activity()
  for (let index = 10; index < 31; index++) await iam.createUser({ UserName: `new-${index}` })
  await connection.iam.createUser({ UserName: 'new-own' })
  const users = byName(await activity())
  expect(users['new-own']).toMatchObject({ mfa: 'no-password', lastActivityAt: null, dormant: false })
  expect([users['new-29'], users['new-30']]).toEqual([{ unreported: true }, { unreported: true }])
})

it('knows nothing from a report that is refused or stale, nor who is dormant without the API keys', async () => {
  const sandbox = await account()
  const { connection, activity, controls } = sandbox
  await controls.fault('GenerateCredentialReport', 'deny')
  expect(await activity()).toMatchObject({ byArn: {}, gaps: [{ action: 'iam:GenerateCredentialReport' }] })
  await controls.clearFaults()
  await controls.fault('ListServiceSpecificCredentials', 'deny')
  const partly = await activity()
  expect([those(partly, ({ dormant }) => dormant), partly.gaps.length]).toEqual([[], 1])
  vi.spyOn(connection, 'now').mockReturnValue(Date.now() + 6 * 3_600_000)
  // One that IAM has just renewed is believed whatever its date. A second console finds it stored, and old.
  expect((await activity()).byArn).not.toEqual({})
  const later = connectionTo(sandbox)
  vi.spyOn(later, 'now').mockReturnValue(connection.now())
  const stale = await reads['user-activity'].run(later, {})
  expect([stale.byArn, stale.asOf, stale.gaps.length]).toEqual([{}, partly.asOf, 1])
})

it('still says whom roles trust, and counts no members, for one who may only list roles and read groups', async () => {
  const { connection, controls } = await account()
  for (const call of ['GetAccountAuthorizationDetails', 'ListUsers', 'GetRole']) await controls.fault(call, 'deny')
  expect(byName(await reads['role-facts'].run(connection, {}))['thumbnail-lambda']).toEqual({
    trusted: expect.objectContaining({ parties: ['Lambda'] }),
  })
  expect(byName(await reads['group-facts'].run(connection, {})).administrators).toMatchObject({
    members: undefined,
    administrator: true,
  })
})

it('fills in 5,000 users from pages of lists alone', { timeout: 120_000 }, async () => {
  const { connection, activity, calls } = await account({ users: 5000 })
  const [used, users] = await Promise.all([activity(), reads['user-facts'].run(connection, {})])
  expect([those(used, ({ mfa }) => mfa).length, those(users, Boolean).length]).toEqual([5000, 5000])
  const made = await calls()
  expect(Object.keys(made).filter((name) => ONE_USER.test(name))).toEqual([])
  expect(Object.values(made).reduce((sum, count) => sum + count)).toBeLessThan(200)
})

it('does not say that a rename affects no policy, unless it has read them all', async () => {
  async function affectedWithout(...refused: string[]) {
    const { connection, controls, iam } = await account({ users: 1 })
    await iam.createGroup({ GroupName: 'old' })
    for (const call of refused) await controls.fault(call, 'deny')
    return groupReads['affected-by-move'].run(connection, { type: 'group', name: 'old', newName: 'new', newPath: '/' })
  }
  expect(await affectedWithout('GetAccountAuthorizationDetails')).toEqual([])
  await expect(affectedWithout('GetAccountAuthorizationDetails', 'ListPolicies')).rejects.toMatchObject({
    problem: { kind: 'denied' },
  })
})
