import { afterEach, beforeAll, beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { getInventory } from '@/lib/account/inventory'
import { listTemporaryGrants } from '@/lib/account/temporary-grants'
import { effectiveAccess } from '@/lib/insights/access/effective'
import { whoCan } from '@/lib/insights/access/who-can'
import { accountOf } from '@/lib/insights/account'
import { holderAdvice } from '@/lib/insights/advice/policies'
import { compare } from '@/lib/insights/compare'
import { escalationsOf } from '@/lib/insights/paths'
import { previewBetween } from '@/lib/insights/preview'
import { Paths } from '@/lib/model/paths'
import { endOf, toWholeSecond } from '@/lib/model/temporary'
import type { Catalogue } from '@/lib/policy/catalogue'
import { QUOTAS } from '@/lib/sandbox/account/quotas'
import { allowing, documentOfSize, READ_ONLY_ARN, refusal, trusting } from '@/lib/sandbox/testing/fixtures'
import { clientsFor } from '@/lib/sandbox/testing/test-sandbox'
import { openCatalogue } from '@/lib/cli/common/open-catalogue'
import { effectsOf } from '../engine/effects'
import { deckForEachTest } from '../testing/deck'
import { putInlinePolicy } from './inline-policies'
import { endGrant, extendGrant, grantUntil, removeGrant } from './temporary'
import { withEndMoved } from './temporary-document'

const { sandbox, context, run, undo, problemOf } = deckForEachTest()
const holder = { type: 'user', name: 'ann' } as const
const ADMIN = { type: 'policy', arn: 'arn:aws:iam::aws:policy/AdministratorAccess' } as const
const inMinutes = (minutes: number) => toWholeSecond(Date.now() + minutes * 60_000)
const grants = () => listTemporaryGrants(context.connection, holder)
const seen = async () => (await grants()).map(({ source, until }) => ({ holder, source, seenUntil: until }))[0]!

let catalogue: Catalogue
let ann: ReturnType<typeof clientsFor>['iam']
beforeAll(async () => void (catalogue = await openCatalogue()))
beforeEach(async () => {
  await sandbox.iam.createUser({ UserName: 'ann' })
  const { AccessKeyId, SecretAccessKey } = (await sandbox.iam.createAccessKey({ UserName: 'ann' })).AccessKey!
  ann = clientsFor(sandbox.endpoint, { accessKeyId: AccessKeyId!, secretAccessKey: SecretAccessKey! }).iam
})
afterEach(() => void vi.useRealTimers())

async function policyOf(PolicyDocument: string) {
  const { Policy } = await sandbox.iam.createPolicy({ PolicyName: 'Source', PolicyDocument })
  return { type: 'policy', arn: Policy!.Arn! } as const
}

async function previewOf(kind: string, input: object) {
  const { before, after } = await effectsOf(context, [{ kind, input }])
  return previewBetween(before, after, { catalogue, identityArn: (await context.connection.identity()).arn })
}

it('makes an administrator until the end, and then nothing, with no write in between', async () => {
  async function standing() {
    const inventory = await getInventory(context.connection)
    const user = inventory.users.find(({ name }) => name === 'ann')!
    const question = { action: 'iam:CreateUser', resource: '*', now: new Date().toISOString() }
    return {
      call: (await refusal(ann.listUsers({}))).slice(0, 16),
      dependsOn: (await escalationsOf(inventory)).administrators.get(user.arn)?.dependsOn,
      whoCan: (await whoCan(inventory, question)).counts,
      advice: holderAdvice('user', user, accountOf(inventory), new Paths('test')).map(({ code }) => code),
    }
  }
  const until = inMinutes(2)
  expect((await run(grantUntil, { holder, from: ADMIN, until })).summary).toMatch(
    /^Gave user ann AdministratorAccess until 20.* UTC$/,
  )
  expect(await standing()).toMatchObject({
    call: 'accepted',
    dependsOn: [],
    whoCan: { allowed: 2, conditional: 0 },
    advice: ['policy-allows-everything'],
  })
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(until) })
  expect(await standing()).toMatchObject({
    call: '403 AccessDenied',
    dependsOn: undefined,
    whoCan: { allowed: 1, conditional: 0 },
    advice: ['grant-ended'],
  })
})

it('previews a grant and an extension as permissions management with an end', async () => {
  const [until, later] = [inMinutes(60), inMinutes(120)]
  const gain = { direction: 'gained', managesPermissions: true, conditionKeys: [] }
  expect(await previewOf('grant.until', { holder, from: ADMIN, until })).toMatchObject({
    lines: [{ ...gain, until }],
    paths: [{ outcome: 'promoted' }],
    heldAlready: false,
  })
  await run(grantUntil, { holder, from: ADMIN, until })
  expect(await previewOf('grant.extend', { ...(await seen()), until: later })).toMatchObject({
    lines: [{ ...gain, until: later }],
    heldAlready: false,
  })
  const permanent = await previewOf('policy.attach', { holder, policyArn: ADMIN.arn })
  expect([permanent.until, permanent.lines[0]]).toMatchObject([undefined, { managesPermissions: true }])
})

it('counts it as opening a path when a temporary one is extended or made permanent', async () => {
  const AssumeRolePolicyDocument = trusting({ AWS: `arn:aws:iam::${sandbox.accountId}:root` })
  const { Role } = await sandbox.iam.createRole({ RoleName: 'admin', AssumeRolePolicyDocument })
  await sandbox.iam.attachRolePolicy({ RoleName: 'admin', PolicyArn: ADMIN.arn })
  const from = await policyOf(allowing('sts:AssumeRole', Role!.Arn))
  await run(grantUntil, { holder, from, until: inMinutes(60) })
  const outcomes = async (kind: string, input: object) => (await previewOf(kind, input)).paths.map((one) => one.outcome)
  expect(await outcomes('grant.extend', { ...(await seen()), until: inMinutes(120) })).toEqual(['opened'])
  expect(await outcomes('policy.attach', { holder, policyArn: from.arn })).toEqual(['opened'])
  expect(await outcomes('grant.remove', await seen())).toEqual(['closed'])
})

it('tells access that is held without an end from access that a boundary holds back', async () => {
  const input = { holder, from: await policyOf(allowing('s3:GetObject')), until: inMinutes(60) }
  await sandbox.iam.attachUserPolicy({ UserName: 'ann', PolicyArn: ADMIN.arn })
  await sandbox.iam.createUser({ UserName: 'bob', PermissionsBoundary: 'arn:aws:iam::aws:policy/AWSDenyAll' })
  expect(await previewOf('grant.until', input)).toMatchObject({ lines: [], heldAlready: true })
  const bounded = await previewOf('grant.until', { ...input, holder: { type: 'user', name: 'bob' } })
  expect(bounded).toMatchObject({ lines: [], heldAlready: false })
})

it('copies a group with its Deny, and ends, extends, removes and restores the copies as one', async () => {
  const GroupName = 'on-call'
  await sandbox.iam.createGroup({ GroupName })
  await sandbox.iam.attachGroupPolicy({ GroupName, PolicyArn: ADMIN.arn })
  const PolicyDocument = allowing('iam:ListRoles').replace('Allow', 'Deny')
  await sandbox.iam.putGroupPolicy({ GroupName, PolicyName: 'No', PolicyDocument })
  const may = async () =>
    (await Promise.all([ann.listUsers({}), ann.listRoles({})].map(refusal))).map((said) => said === 'accepted')
  await run(grantUntil, { holder, from: { type: 'group', name: GroupName }, until: inMinutes(60) })
  expect(await may()).toEqual([true, false])
  await run(endGrant, { ...(await seen()), at: inMinutes(30) })
  expect(await may()).toEqual([false, false])
  await run(extendGrant, { ...(await seen()), until: inMinutes(5) })
  expect(await may()).toEqual([true, false])
  await run(removeGrant, await seen())
  expect(await grants()).toEqual([])
  await undo()
  expect(await grants()).toMatchObject([{ source: { type: 'group', name: GroupName }, copies: [{}] }])
})

/** Over half a managed policy of Allows, and a Deny of one of them. */
const LARGE = JSON.stringify({
  Version: '2012-10-17',
  Statement: [
    {
      Effect: 'Allow',
      Action: ['iam:List*', ...Array.from({ length: 200 }, (_, at) => `s3:GetThing${at}`)],
      Resource: '*',
    },
    { Effect: 'Deny', Action: 'iam:ListRoles', Resource: '*' },
  ],
})
const localPolicies = async () => (await sandbox.iam.listPolicies({ Scope: 'Local' })).Policies!

async function grantLargeGroup() {
  const GroupName = 'large'
  await sandbox.iam.createGroup({ GroupName })
  for (const PolicyArn of [(await policyOf(LARGE)).arn, 'arn:aws:iam::aws:policy/job-function/ViewOnlyAccess'])
    await sandbox.iam.attachGroupPolicy({ GroupName, PolicyArn })
  const input = { holder, from: { type: 'group', name: GroupName }, until: inMinutes(60) } as const
  await run(grantUntil, input)
  return input
}

it('gives a large group as several policies, which end together and go with one undo', async () => {
  const { until } = await grantLargeGroup()
  const calls = async () => Promise.all([ann.listUsers({}), ann.listRoles({})].map(refusal))
  expect(await calls()).toEqual(['accepted', expect.stringContaining('explicit deny')])
  expect(await grants()).toMatchObject([{ until, copies: { length: 3 } }])
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(until) })
  expect(await calls()).toEqual(Array(2).fill(expect.stringContaining('no identity-based policy allows')))
  await undo()
  expect([await grants(), await localPolicies()]).toMatchObject([[], [{ PolicyName: 'Source' }]])
})

it('keeps parts with different ends as one grant, so that no Allow is extended without its Deny', async () => {
  await grantLargeGroup()
  const { arn, document } = (await grants())[0]!.copies.findLast((copy) => copy.arn && !copy.document.includes('Deny'))!
  const PolicyDocument = withEndMoved(document, inMinutes(90))
  await sandbox.iam.createPolicyVersion({ PolicyArn: arn, PolicyDocument, SetAsDefault: true })
  const until = inMinutes(120)
  await run(extendGrant, { ...(await seen()), until })
  expect((await grants()).flatMap(({ copies }) => copies.map(endOf))).toEqual(Array(3).fill(until))
})

it('gives ReadOnlyAccess where the quota has been raised, and otherwise says what it takes', async () => {
  const input = { holder, from: { type: 'policy', arn: READ_ONLY_ARN }, until: inMinutes(60) } as const
  expect((await problemOf(run(grantUntil, input)))?.message).toMatch(
    /takes 1\d managed policies .* may have 10, and has 0/,
  )
  expect(await localPolicies()).toEqual([])
  const usual = { ...QUOTAS }
  onTestFinished(() => void Object.assign(QUOTAS, usual))
  Object.assign(QUOTAS, { AttachedPoliciesPerUserQuota: 20 })
  await run(grantUntil, input)
  expect(await refusal(ann.listUsers({}))).toBe('accepted')
  expect(await refusal(ann.createUser({ UserName: 'bob' }))).toContain('AccessDenied')
})

it('gives a policy again after its copy was detached by hand', async () => {
  const input = { holder, from: await policyOf(documentOfSize(3000)), until: inMinutes(60) }
  await run(grantUntil, input)
  await sandbox.iam.detachUserPolicy({ UserName: 'ann', PolicyArn: (await grants())[0]!.copies[0]!.arn })
  await run(grantUntil, input)
  expect(await grants()).toMatchObject([{ source: { name: 'Source' } }])
})

it('says in effective access until when, and keeps a condition on the time that is not the end', async () => {
  const until = inMinutes(60)
  async function lines() {
    const access = accountOf(await getInventory(context.connection)).accessOf(holder)!
    return (await effectiveAccess(access, catalogue)).flatMap((service) => service.lines)
  }
  await run(grantUntil, { holder, from: await policyOf(allowing('s3:GetObject')), until })
  expect(await lines()).toMatchObject([{ until, origins: [{ until }], openings: [{ conditionKeys: [] }] }])
  const Condition = { DateGreaterThan: { 'aws:CurrentTime': inMinutes(30) } }
  const document = JSON.stringify({ Statement: { Effect: 'Deny', Action: 's3:*', Resource: '*', Condition } })
  await run(putInlinePolicy, { holder, name: 'Later', document, base: null })
  expect(await lines()).toMatchObject([{ until: undefined, openings: [{ conditionKeys: ['aws:CurrentTime'] }] }])
})

it('uses a managed policy where there is no room inline, past five versions, and leaves nothing behind', async () => {
  const input = { holder, from: await policyOf(documentOfSize(3000)), until: inMinutes(60) }
  const names = async () => (await localPolicies()).map((one) => one.PolicyName)
  await run(grantUntil, input)
  await undo()
  expect(await names()).toEqual(['Source'])
  await run(grantUntil, input)
  for (let hours = 2; hours < 8; hours++) await run(extendGrant, { ...(await seen()), until: inMinutes(hours * 60) })
  expect(await grants()).toMatchObject([{ source: { name: 'Source' }, copies: [{ arn: expect.any(String) }] }])
  await run(removeGrant, await seen())
  expect(await names()).toEqual(['Source'])
})

it('refuses what cannot be done, and writes nothing', async () => {
  const until = inMinutes(60)
  const said = async (more: object) =>
    (await problemOf(run(grantUntil, { holder, from: ADMIN, until, ...more })))?.message
  expect(await said({ until: inMinutes(-1) })).toContain('has already passed')
  expect(await said({ until: '2090-01-01T00:00' })).toContain('with its zone')
  expect(await said({ from: await policyOf(documentOfSize(6144)) })).toMatch(/cannot be made to fit.* limit is 6,144/)
  expect(await grants()).toEqual([])
  expect(await said({})).toBeUndefined()
  expect(await said({})).toContain('already has a grant')
  const stale = { ...(await seen()), seenUntil: inMinutes(5) }
  expect(await problemOf(run(removeGrant, stale))).toMatchObject({ kind: 'changed' })
  expect(await problemOf(run(extendGrant, { ...(await seen()), until }))).toMatchObject({ kind: 'invalid' })
})

it('is not offered when access is copied', async () => {
  await sandbox.iam.createUser({ UserName: 'bob' })
  for (const from of [ADMIN, await policyOf(documentOfSize(3000))])
    await run(grantUntil, { holder, from, until: inMinutes(60) })
  const { offers } = compare(await getInventory(context.connection), holder, { type: 'user', name: 'bob' })
  expect(offers).toEqual({ add: [], same: [] })
})
