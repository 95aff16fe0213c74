import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { controlsOf } from '@/lib/sandbox/testing/controls'
import { startTestSandbox } from '@/lib/sandbox/testing/test-sandbox'
import { attachPolicy } from '@/lib/aws/iam/attachments'
import { addMember, moveGroup } from '@/lib/aws/iam/groups'
import { getInventory } from './inventory'
import { connectionTo } from '@/lib/aws/connection/testing/scripted-endpoint'
import { createUser, deleteUser, getUser, moveUser } from '@/lib/aws/iam/users'
import { shownUsers } from './lists'

const ADMIN = 'arn:aws:iam::aws:policy/AdministratorAccess'
let sandbox, controls, connection

function onSandbox(seed) {
  beforeAll(async () => {
    sandbox = await startTestSandbox({ seed })
    controls = controlsOf(sandbox)
  })
  afterAll(() => sandbox.close())
  beforeEach(async () => {
    await controls.clearFaults()
    await controls.conditions({ propagationMs: 0 })
    connection = connectionTo(sandbox)
    await connection.identity()
  })
}

async function callsOf(work) {
  const before = await sandbox.calls()
  await work()
  const made = Object.entries(await sandbox.calls()).map(([action, count]) => [action, count - (before[action] ?? 0)])
  return Object.fromEntries(made.filter(([, count]) => count > 0))
}
const names = async () => (await shownUsers(connection)).map(({ name }) => name)

describe('a small account', () => {
  onSandbox('company')

  it('is read live, with identical reads in flight merged', async () => {
    expect(await callsOf(() => Promise.all([1, 2, 3].map(() => getUser(connection, 'ci-deploy'))))).toEqual({
      GetUser: 1,
    })
    await names()
    await sandbox.iam.createUser({ UserName: 'by-someone-else' })
    expect(await names()).toContain('by-someone-else')
  })

  it('shares a reply among the tabs that follow a change, until the next change, and with nobody else', async () => {
    const following = (work) => connection.memory.currentRead.run({ askedAt: 0, readAt: 0, isFollowing: true }, work)
    const read = () => getUser(connection, 'ci-deploy')
    vi.useFakeTimers({ toFake: ['setTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    expect(await callsOf(() => following(read).then(() => following(read)))).toEqual({ GetUser: 1 })
    const request = { askedAt: 0, readAt: 0 }
    expect(await callsOf(() => connection.memory.currentRead.run(request, read))).toEqual({ GetUser: 1 })
    expect(request.calls).toBe(1)
    connection.memory.hear([{ kind: 'user', id: 'someone-else' }])
    expect(await callsOf(() => following(read))).toEqual({ GetUser: 1 })
    // The alias, the password policy and the providers are no entities, so a change to them touches none.
    connection.memory.hear([])
    expect(await callsOf(() => following(read))).toEqual({ GetUser: 1 })
    vi.advanceTimersByTime(1500)
    expect(await callsOf(() => following(read))).toEqual({ GetUser: 1 })
  })

  it('keeps what is true of one account’s request from another account’s, inside it', () => {
    const [one, other] = [connection.memory, connectionTo(sandbox).memory]
    const seen = () => [one.priority.getStore(), other.priority.getStore(), one.currentRead.getStore()]
    expect(one.inBackground(() => other.priority.run('waited-for', seen))).toEqual([
      'background',
      'waited-for',
      undefined,
    ])
    expect(seen()).toEqual([undefined, undefined, undefined])
  })

  it('shows its own writes while the lists lag, and not what someone else has deleted since', async () => {
    await controls.conditions({ propagationMs: 600_000 })
    await createUser(connection, 'fresh', '/')
    expect(await names()).toContain('fresh')
    expect((await getInventory(connection)).users.map(({ name }) => name)).toContain('fresh')
    await sandbox.iam.deleteUser({ UserName: 'fresh' })
    await vi.waitFor(async () => expect(await names()).not.toContain('fresh'), 10_000)
  })

  it('gives the same inventory to someone who may not read in bulk', async () => {
    const essentials = ({ users, groups, roles, policies, gaps }) => [
      gaps,
      ...[users, groups, roles, policies].map((list) =>
        list
          .map(({ arn, document, attachedArns, inlinePolicies, groupNames, tags, boundaryArn }) => ({
            arn,
            document,
            attachedArns: attachedArns?.toSorted(),
            inlinePolicies: inlinePolicies?.length,
            groupNames: groupNames?.toSorted(),
            tags,
            boundaryArn,
          }))
          .sort((a, b) => a.arn.localeCompare(b.arn)),
      ),
    ]
    const whole = await getInventory(connection)
    await controls.fault('GetAccountAuthorizationDetails', 'deny')
    expect(essentials(await getInventory(connectionTo(sandbox)))).toEqual(essentials(whole))
  })

  it('names each action that is lacking, beside what could be read', async () => {
    for (const action of ['GetAccountAuthorizationDetails', 'ListRoles', 'ListGroupPolicies'])
      await controls.fault(action, 'deny')
    const { gaps, users, roles } = await getInventory(connection)
    expect(gaps.map(({ action }) => action).sort()).toEqual([
      'iam:GetAccountAuthorizationDetails',
      'iam:ListGroupPolicies',
      'iam:ListRoles',
    ])
    expect([users.length > 30, roles]).toEqual([true, []])
  })
})

describe('a large account', () => {
  onSandbox({ users: 400 })

  it('is read once for all who ask, in the fewest pages, until it is refreshed', async () => {
    const calls = await callsOf(() => Promise.all([getInventory(connection), getInventory(connection)]))
    // 400 users, 24 groups, 80 roles and 120 policies, and three of AWS's policies.
    expect(calls).toEqual({
      DescribeOrganization: 1,
      GetAccountAuthorizationDetails: 8,
      GetPolicy: 3,
      GetPolicyVersion: 3,
    })
    const kept = await getInventory(connection)
    expect(await callsOf(async () => expect(await getInventory(connection)).toBe(kept))).toEqual({})
    connection.memory.refresh()
    expect(await getInventory(connection)).not.toBe(kept)
  })

  it('reads again only what a write is about', async () => {
    await Promise.all([getInventory(connection), names()])
    await attachPolicy(connection, { type: 'user', name: 'USER-0002' }, ADMIN)
    await addMember(connection, 'group-0003', 'user-0002')
    await createUser(connection, 'passing', '/')
    await deleteUser(connection, 'passing')
    await moveUser(connection, 'user-0003', { name: 'renamed' })
    const calls = await callsOf(async () => {
      const { users } = await getInventory(connection)
      expect(users.find(({ name }) => name === 'user-0002')).toMatchObject({
        attachedArns: [ADMIN],
        groupNames: ['group-0002', 'group-0003'],
      })
      expect((await names()).filter((name) => ['passing', 'user-0003', 'renamed'].includes(name))).toEqual(['renamed'])
    })
    expect(Object.keys(calls).filter((action) => /Details|ListUsers/.test(action))).toEqual([])
  })

  it('follows a group’s new name into its members', async () => {
    await getInventory(connection)
    await moveGroup(connection, 'group-0005', { name: 'group-five' })
    expect((await getInventory(connection)).users.find(({ name }) => name === 'user-0005').groupNames).toEqual([
      'group-five',
    ])
  })

  it('sees a write whose reply was lost', async () => {
    await names()
    await controls.fault('CreateUser', 'lose-reply')
    await expect(createUser(connection, 'unheard', '/')).rejects.toThrow()
    expect(await names()).toContain('unheard')
  })

  it('gives the first rows early, past an empty page, and then the failure of the rest', async () => {
    await controls.fault('ListUsers', 'empty-page', { times: 1 })
    expect(await names()).toHaveLength(401)
    connection.memory.refresh()
    await controls.fault('ListUsers', 'fail', { skip: 1 })
    const request = { askedAt: Date.now(), readAt: Date.now(), rowsSeen: 0 }
    expect(await connection.memory.currentRead.run(request, names)).toHaveLength(100)
    expect(request).toMatchObject({ rowsSoFar: 100 })
    await expect(connection.memory.currentRead.run({ ...request, rowsSeen: undefined }, names)).rejects.toThrow()
    await controls.clearFaults()
    await vi.waitFor(async () => expect(await names()).toHaveLength(401), 10_000)
  })

  it('keeps nothing when the credentials come to mean someone else', async () => {
    await names()
    connection.memory.belongsTo('arn:aws:iam::444455556666:user/other')
    expect(await callsOf(names)).toEqual({ ListUsers: 2 })
  })
})
