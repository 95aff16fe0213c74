import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { ADMINISTRATOR, change, putPolicy, teamForEachTest } from './testing/team'
import { SampleFiles } from '@/lib/certificates/testing/openssl'
import { journalAccount } from '@/lib/changes/engine/context'
import { toWholeSecond } from '@/lib/model/temporary'
import { secretsClientsFor } from '@/lib/sandbox/testing/secrets-clients'
import { exportActivity } from '@/lib/server/activity/export'
import { getRuntime } from '@/lib/server/runtime'
import { FORMS, inAnotherProcess } from '@/lib/store/testing/forms'

const {
  sandbox,
  now,
  as,
  ask,
  approve,
  read,
  readAs,
  seen,
  statusOf,
  user,
  key,
  keysOf,
  policiesOf,
  journal,
  controls,
  rules,
} = await teamForEachTest()

const grant = putPolicy('dev', 's3:GetObject')
const newKey = change('key.create', { userName: 'dev', seenKeyIds: [] })
const kindOf = async (result: Promise<{ problem?: { kind: string } }>) => (await result).problem?.kind

let userId: string
beforeEach(async () => void (userId = (await user('dev')).UserId))

it('lists an approved set as stopped or done, by what became of it', async () => {
  const stateOf = async (id: string) => (await read('requests')).find((one) => one.id === id).setState
  const setUp = (name: string) => change('user.set-up', { name, path: '/', groupNames: [], policyArns: [] })
  const [refused, made] = [await ask('ann', setUp('refused')), await ask('ann', setUp('made'))]
  await controls().fault('CreateUser', 'deny', { times: 1 })
  await approve('bob', refused)
  await expect.poll(() => stateOf(refused)).toBe('stopped')
  await approve('bob', made)
  await expect.poll(() => stateOf(made)).toBe('done')

  const rest = await ask('ann', { restOf: (await read('request', { id: refused })).setId })
  await approve('bob', rest)
  await expect.poll(() => stateOf(rest)).toBe('done')
  expect(await stateOf(refused)).toBe('done')
})

it('makes an approved change, and names both people in the journal and its exports', async () => {
  const id = await ask('ann', grant)
  const { review } = await read('request', { id })
  expect(review.preview.lines).toEqual((await read('preview', { changes: [grant], full: true })).lines)
  await approve('bob', id)
  expect(await read('requests')).toMatchObject([{ id, status: 'done', requester: 'ann', decidedBy: 'bob' }])
  const approval = { requestId: id, by: 'bob', reason: 'For the release' }
  expect(await journal()).toMatchObject([{ status: 'done', actor: { name: 'ann' }, approval }])
  const account = await journalAccount(now.connections.prod)
  const exported = async (format: string) => (await exportActivity(now.store, account, { format })).text()
  expect(await exported('csv')).toMatch(/"ann".*"bob"/)
  expect(JSON.parse(await exported('jsonl'))).toMatchObject({ version: 1, approval })
})

it('takes a decision only from another administrator of that account', async () => {
  const id = await ask('ann', grant)
  for (const name of ['ann', 'ANN', 'vic', 'kay', 'sam']) {
    expect(await kindOf(approve(name, id)), name).toBe('forbidden')
    expect(await kindOf(as(name, 'declineRequest', { id })), name).toBe('forbidden')
  }
  // The other account of the settings is the same one in AWS.
  expect(await kindOf(as('sam', 'approveRequest', await seen(id), { slug: 'staging' }))).toBe('missing')
  expect([await statusOf(id), await policiesOf('dev')]).toEqual(['pending', []])
})

it('knows the requester under a new name, and not someone else under the old one', async () => {
  const id = await ask('ann', newKey)
  const renamed = { claims: { name: 'ann.new@example.com' } }
  expect(await kindOf(as('ann', 'approveRequest', await seen(id), renamed))).toBe('forbidden')
  await approve('bob', id)
  expect(await readAs('ann', 'requests', {}, renamed)).toMatchObject([{ isOwn: true }])
  expect(await readAs('ann', 'request', { id }, renamed)).toMatchObject({ isOwn: true })
  expect(await readAs('cy', 'request', { id }, { claims: { name: 'Ann' } })).toMatchObject({ isOwn: false })
  expect(await kindOf(as('cy', 'collectRequest', { id }, { claims: { name: 'Ann' } }))).toBe('forbidden')
  expect(await kindOf(as('ann', 'collectRequest', { id }, renamed))).toBeUndefined()
})

it('makes nothing for a requester who is known to have lost the right to ask', async () => {
  rules({ viewersMayAsk: true })
  const [ofViewer, ofAnn, approved] = [await ask('vic', grant), await ask('ann', grant), await ask('ann', newKey)]
  const decisions = [await seen(ofViewer), await seen(ofAnn)]
  await approve('bob', approved)
  rules({ viewersMayAsk: false })
  const claims = { groups: ['operators'] }
  const signedIn = { name: 'ann', personId: 'ann', signedInAt: Date.now(), ...claims }
  getRuntime().sessions = { current: async () => [signedIn] }
  for (const decision of decisions) {
    expect((await read('request', { id: decision.id })).obstacle?.message).toContain('may no longer ask')
    expect(await kindOf(as('bob', 'approveRequest', decision))).toBe('forbidden')
  }
  expect(await kindOf(as('ann', 'collectRequest', { id: approved }, { claims }))).toBe('forbidden')
  expect([await journal(), await kindOf(as('bob', 'declineRequest', { id: ofAnn }))]).toEqual([[], undefined])
})

it('makes nothing that was declined or withdrawn, or has expired', async () => {
  const ids = [await ask('ann', grant), await ask('ann', grant), await ask('ann', grant)]
  const { digest } = await seen(ids[0])
  await as('bob', 'declineRequest', { id: ids[0], note: 'Too wide' })
  expect(await kindOf(as('bob', 'withdrawRequest', { id: ids[1] }))).toBe('forbidden')
  await as('ann', 'withdrawRequest', { id: ids[1] })
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 73 * 3_600_000 })
  onTestFinished(() => void vi.useRealTimers())
  for (const id of ids) expect(await kindOf(as('bob', 'approveRequest', { id, digest }))).toBe('changed')
  expect(await Promise.all(ids.map(statusOf))).toEqual(['declined', 'withdrawn', 'expired'])
  expect(await journal()).toEqual([])
})

it('approves a grant with an end while time passes, and refuses it once the end has passed', async () => {
  const until = toWholeSecond(Date.now() + 3_600_000)
  const asking = (name: string, arn: string) =>
    ask('ann', change('grant.until', { holder: { type: 'user', name }, from: { type: 'policy', arn }, until }))
  await user('late')
  const inParts = 'arn:aws:iam::aws:policy/job-function/ViewOnlyAccess'
  const ids = [await asking('dev', inParts), await asking('late', ADMINISTRATOR)]
  const [early, late] = [await seen(ids[0]), await seen(ids[1])]
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 1_800_000 })
  onTestFinished(() => void vi.useRealTimers())
  expect(await read('request', early)).toMatchObject({ hasChanged: false })
  expect(await kindOf(as('bob', 'approveRequest', early))).toBeUndefined()
  expect(await read('temporary-grants', { type: 'user', name: 'dev' })).toMatchObject([
    { until, copies: { length: 3 } },
  ])

  vi.setSystemTime(Date.parse(until) + 5000)
  const passed = { message: expect.stringMatching(/^The end, .* UTC, has already passed/) }
  expect((await read('request', late)).obstacle).toMatchObject(passed)
  expect((await as('bob', 'approveRequest', late)).problem).toMatchObject(passed)
  expect(await policiesOf('late')).toEqual([])
})

it('refuses a request without a reason, or for what would be refused anyway', async () => {
  const asking = (one: object, reason: string) => as('ann', 'askForApproval', { subject: { change: one }, reason })
  expect((await asking(grant, '  ')).problem).toMatchObject({ kind: 'invalid', field: 'reason' })
  expect(await kindOf(asking(putPolicy('nobody', '*'), 'Why'))).toBe('missing')
  expect(await read('requests')).toEqual([])
})

it('must be approved again when the preview differs, and only then', async () => {
  await sandbox.iam.createGroup({ GroupName: 'team' })
  const id = await ask('ann', change('group.add-member', { groupName: 'team', userName: 'dev' }))
  const first = await seen(id)
  await user('unrelated', { isAdministrator: true })
  expect(await seen(id)).toEqual(first)
  await sandbox.iam.attachGroupPolicy({ GroupName: 'team', PolicyArn: ADMINISTRATOR })
  expect(await kindOf(as('bob', 'approveRequest', first))).toBe('changed')
  expect(await read('request', { id })).toMatchObject({ status: 'pending', hasChanged: true })
  expect(await journal()).toEqual([])
  await approve('bob', id)
  expect(await statusOf(id)).toBe('done')
})

it('records a failure, and does not try again', async () => {
  const id = await ask('ann', grant)
  await controls().fault('PutUserPolicy', 'deny', { times: 1 })
  expect(await kindOf(approve('bob', id))).toBe('denied')
  expect([await statusOf(id), await kindOf(approve('cy', id))]).toEqual(['failed', 'changed'])
})

describe('a secret', () => {
  const samples = new SampleFiles()
  afterAll(samples.remove)
  const filesOf = (...names: string[]) =>
    names.map((name) => ({ name, base64: samples.bytes(name).toString('base64') }))
  const collect = (name: string, id: string, supplied?: object) => as(name, 'collectRequest', { id, supplied })
  const everythingStored = () =>
    readdirSync(now.dataDir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8'))
      .join()

  it('is made once, and only when the requester comes back for it', async () => {
    const id = await ask('ann', newKey)
    expect(await kindOf(collect('ann', id))).toBe('changed')
    await approve('bob', id)
    expect(await kindOf(collect('bob', id))).toBe('forbidden')
    expect(await keysOf('dev')).toEqual([])
    const { output } = (await collect('ann', id)).value
    expect(await kindOf(collect('ann', id))).toBe('changed')
    expect(await keysOf('dev')).toMatchObject([{ AccessKeyId: output.id }])
    expect(everythingStored()).toContain(output.id)
    expect(everythingStored()).not.toContain(output.secret)
  })

  it('must be approved again if its user has gained access', async () => {
    const id = await ask('ann', newKey)
    await approve('bob', id)
    await sandbox.iam.attachUserPolicy({ UserName: 'dev', PolicyArn: ADMINISTRATOR })
    expect(await kindOf(collect('ann', id))).toBe('changed')
    expect([await statusOf(id), await keysOf('dev')]).toEqual(['pending', []])
  })

  it.each(['ann', 'vic'])('begins a rotation that %s collects and delivers, in the names of both', async (name) => {
    rules({ viewersMayAsk: true })
    const { AccessKeyId: oldKeyId, SecretAccessKey } = await key('dev')
    const SecretString = JSON.stringify({ AWS_ACCESS_KEY_ID: oldKeyId, AWS_SECRET_ACCESS_KEY: SecretAccessKey })
    await secretsClientsFor(sandbox).secrets.createSecret({ Name: 'app', SecretString })
    const places = ['secretsmanager:app']
    await approve('bob', await ask('ann', change('destinations.set', { userName: 'dev', from: [], to: places })))
    const { problem } = await as(name, 'startRotation', { userName: 'dev', oldKeyId, seenDestinations: places })
    const id = await ask(name, problem.approval.subject)
    await approve('bob', id)
    const { id: keyId, secret } = (await collect(name, id)).value.output
    const delivery = { userName: 'dev', keyId, secret }
    expect(await kindOf(as('kay', 'deliverKey', delivery))).toBe('forbidden')
    const { holdings, formerValues } = (await as(name, 'deliverKey', delivery)).value.output
    expect(holdings).toMatchObject([{ holds: 'new' }])
    const approval = { requestId: id, by: 'bob' }
    expect((await journal())[0]).toMatchObject({ kind: 'key.deliver', actor: { name }, approval })
    const back = await as(name, 'putKeyBack', { userName: 'dev', keyId, formerValues })
    expect(back.value.output.holdings).toMatchObject([{ holds: 'old' }])
    expect(everythingStored()).not.toContain(secret)

    if (name !== 'vic') return
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 73 * 3_600_000 })
    onTestFinished(() => void vi.useRealTimers())
    expect(await kindOf(as(name, 'deliverKey', delivery))).toBe('forbidden')
  })

  it('that was typed is never stored, and is typed again', async () => {
    const password = 'Correct-horse-battery-9'
    const typed = change('password.set', { userName: 'dev', userId, replace: false, resetRequired: true, password })
    expect(JSON.stringify(await as('ann', 'makeChange', typed))).not.toContain(password)
    const twice = { subject: { change: change('bulk', { changes: [typed, grant] }) }, reason: 'Both' }
    expect(await kindOf(as('ann', 'askForApproval', twice))).toBe('invalid')
    await ask(
      'ann',
      change('bulk', {
        changes: [{ ...grant, input: { ...grant.input, password } }, putPolicy('dev', 's3:List*', 'B')],
      }),
    )
    const id = await ask('ann', change('bulk', { changes: [typed] }))
    await approve('bob', id)
    expect(await kindOf(collect('ann', id))).toBe('invalid')
    expect(await kindOf(collect('ann', id, { password: 'short' }))).toBeDefined()
    expect((await collect('ann', id, { password })).value.output).toBe(password)
    expect(everythingStored()).toContain(id)
    expect(everythingStored()).not.toContain(password)
  })

  it('in a certificate’s files is never stored, and only the approved certificate is taken', async () => {
    const files = filesOf('chain.pem', 'leaf.key', 'leaf.pem')
    const upload = change('certificate.upload', { name: 'shop', path: '/', files, withoutChain: true })
    const { subject } = (await as('ann', 'makeChange', upload)).problem.approval
    const id = await ask('ann', subject)
    await ask('ann', upload)
    const { input } = subject.change
    expect(input.domains).not.toEqual([])
    const misnamed = await ask('ann', change('certificate.upload', { ...input, domains: ['other.example.com'] }))
    expect((await approve('bob', misnamed)).ok).toBe(true)
    expect((await collect('ann', misnamed, { files })).problem.message).toContain('another certificate')
    await approve('bob', id)
    expect((await collect('ann', id, { files: files.slice(1) })).problem.message).toContain('another certificate')
    expect((await collect('ann', id, { files })).value.output.name).toBe('shop')
    expect(everythingStored()).not.toMatch(/PRIVATE KEY|base64/)
    expect(everythingStored()).not.toContain(files[1].base64.slice(100, 160))
  })
})

describe.each(FORMS)('with replicas on $name', (form) => {
  let place: string
  async function open() {
    const store = await (await import(form.opener.module))[form.opener.name](place)
    onTestFinished(() => store.close())
    return store
  }
  beforeEach(async () => void (place = await form.newPlace()))

  it('makes a change once that two people approve at once', async () => {
    now.store = await open()
    const [decision, store] = [await seen(await ask('ann', grant)), await open()]
    const both = [as('bob', 'approveRequest', decision), as('cy', 'approveRequest', decision, { store })]
    expect((await Promise.all(both.map(kindOf))).sort()).toEqual(['changed', undefined])
    expect(await journal()).toHaveLength(1)
  })

  it('settles from the journal what a killed replica was making', async () => {
    now.store = await open()
    const account = await journalAccount(now.connections.prod)
    const ids = [await ask('ann', grant), await ask('ann', grant), await ask('ann', grant)]
    const [records, at] = [now.store.records(account, 'requests'), new Date().toISOString()]
    for (const [step, id] of ids.entries()) {
      const stored = await records.get(id)
      await records.put(id, { ...stored, startedAt: at, request: { ...stored.request, status: 'running' } })
      const what = { kind: grant.kind, target: stored.request.target, summary: 'Put', approval: { requestId: id } }
      if (step > 0) await now.store.journal.begin({ id, at, account, actor: { name: 'ann', arn: '' }, ...what })
      if (step > 1) await now.store.journal.end({ id, endedAt: at, status: 'done', requestIds: [] })
    }
    const holding = `await store.locks.hold('request ${ids[0]}', () => new Promise(() => {
      console.log('held'); process.stdin.resume() }))`
    const replica = inAnotherProcess(form, place, holding)
    await replica.nextLine()
    expect(await Promise.all(ids.map(statusOf))).toEqual(['running', 'failed', 'done'])
    await replica.kill()
    await expect.poll(() => statusOf(ids[0])).toBe('pending')
  })
})
