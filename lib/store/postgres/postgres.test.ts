// What is particular to PostgreSQL. ../store.test.ts has what it shares with files.
import { resolve } from 'node:path'
import { inspect } from 'node:util'
import pg from 'pg'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { attempt } from '@/lib/aws/connection/errors'
import { makeChange } from '@/lib/changes'
import { journalAccount } from '@/lib/changes/engine/context'
import { listOpenSets, readSet } from '@/lib/changes/engine/entries'
import { BULK } from '@/lib/changes/engine/set-progress'
import { goOn } from '@/lib/changes/engine/sets'
import { contextFor } from '@/lib/changes/testing/context'
import { ended } from '@/lib/changes/testing/deck'
import { emptySandboxForEachTest } from '@/lib/sandbox/testing/fixtures'
import { openPostgresStore } from '.'
import type { Store } from '../store'
import { readAddress } from './address'
import { Database } from './database'
import { emptyDatabase, hasPostgres, relayTo, runSql, type Relay } from '../testing/database'
import { inAnotherProcess, POSTGRES } from '../testing/forms'
import { intentOf, outcomeOf, readWhole, record } from '../testing/samples'

const PATIENT = { timeout: 60_000 }
const AWAY = { problem: { kind: 'store-away' } }

it.each([
  'mysql://deck:hunter2@127.0.0.1/deck',
  'host=127.0.0.1 password=hunter2',
  'postgres://deck:hunter2@127.0.0.1:port/deck',
  'postgres://deck:12/hunter2@127.0.0.1/deck',
  'postgres://deck:12?hunter2@127.0.0.1/deck',
  'postgres://deck:12#hunter2@127.0.0.1/deck',
  'postgres://deck:hunter2%@127.0.0.1/deck',
  'postgres://deck%3Ahunter2@127.0.0.1/deck',
  'postgres://deck%3Ahunter2%40127.0.0.1/deck',
  'postgres://127.0.0.1/deck&password=hunter2',
  'postgres://127.0.0.1;password=hunter2',
  'postgres://127.0.0.1/deck?user=deck;password=hunter2',
  'postgres://127.0.0.1/deck?sslmode=hunter2',
  'postgres://deck:hunter2@127.0.0.1/deck?sslrootcert=missing.pem',
])('refuses %s without quoting it', async (url) => {
  const error = await (async () => openPostgresStore(url))().catch((thrown: Error) => thrown)
  expect(inspect(error)).toContain('IAMDECK_DATABASE_URL')
  expect(inspect(error)).not.toContain('hunter2')
})

it.each([
  ['', { ssl: false }],
  ['?sslmode=disable', { ssl: false }],
  ['?sslmode=no-verify', { ssl: { rejectUnauthorized: false } }],
  ['?sslmode=require', { ssl: {} }],
  ['?sslrootcert=system', { ssl: {} }],
  ['?options=-c search_path%3Da', { options: '-c search_path=a' }],
  ['?host=/run/postgresql', { host: '/run/postgresql' }],
])('gives the driver what %j means', (query, expected) => {
  const { url } = readAddress(`postgres://deck:a b%2F@${query.includes('host') ? '' : '127.0.0.1'}/deck${query}`)
  const { connectionParameters: given } = new pg.Client(url)
  expect([given.password, ...Object.keys(expected).map((name) => given[name])]).toEqual([
    'a b/',
    ...Object.values(expected),
  ])
})

it('checks certificates whatever the driver makes of `require`, and finds their files from any folder', () => {
  const { searchParams } = new URL(
    readAddress('postgres://127.0.0.1/deck?sslmode=require&sslrootcert=package.json').url,
  )
  expect(Object.fromEntries(searchParams)).toEqual({ sslmode: 'verify-full', sslrootcert: resolve('package.json') })
})

describe.skipIf(!hasPostgres)('on a server', () => {
  const sandbox = emptySandboxForEachTest()
  let url: string
  let relay: Relay
  /** The first reaches the database through the relay. */
  let ours: Store, theirs: Store
  function open(at: string): Store {
    const store = openPostgresStore(at)
    onTestFinished(() => store.close())
    return store
  }
  const on = (store: Store) => ({ ...contextFor(sandbox), store })
  const creating = (name: string) => ({ kind: 'user.create', input: { name, path: '/' } })
  const userNames = async () =>
    (await sandbox.iam.listUsers({})).Users!.map(({ UserName }) => UserName).filter((name) => name !== 'iamdeck-admin')
  beforeEach(async () => {
    url = await emptyDatabase()
    relay = await relayTo(url)
    onTestFinished(relay.close)
    ours = open(relay.url)
    theirs = open(url)
  })

  it('migrates once when several processes start together, each of which then ends by itself', async () => {
    const script = `await import('pg'); console.log('ready'); await process.stdin.toArray()
      await store.deploymentRecords('started').put(String(process.pid), true); console.log('written')`
    const others = [1, 2, 3].map(() => inAnotherProcess(POSTGRES, url, script))
    const nextLines = () => Promise.all(others.map((other) => other.nextLine()))
    await nextLines()
    for (const other of others) other.endInput()
    expect([await nextLines(), await nextLines()]).toEqual([Array(3).fill('written'), Array(3).fill(undefined)])
    expect(await runSql(url, 'select version from iamdeck_schema')).toEqual([{ version: 2 }])
    expect((await ours.deploymentRecords('started').all()).size).toBe(3)
  })

  it('refuses a newer schema, also one that arrives while it runs', async () => {
    await record(ours, 'a')
    await runSql(url, 'update iamdeck_schema set version = 99')
    await expect(record(theirs, 'b')).rejects.toThrow(/version 99.*Upgrade IAM Deck/)
    await expect.poll(() => readWhole(ours).catch(String), PATIENT).toMatch('version 99')
  })

  it('migrates an earlier schema, and keeps its rows', async () => {
    await record(ours, 'a')
    await runSql(url, 'alter table iamdeck_records drop column source; update iamdeck_schema set version = 1')
    expect((await readWhole(theirs)).statuses).toEqual(['a done'])
    expect(await runSql(url, 'select source from iamdeck_records')).toEqual([])
  })

  it('leaves no lock and no write behind when the server holds a statement up', async () => {
    const [impatient, blocker] = [new Database(url, 1000), new pg.Client(url)]
    onTestFinished(() => Promise.all([impatient.close(), blocker.end()]))
    await Promise.all([readWhole(theirs), blocker.connect()])
    await blocker.query('begin; lock table iamdeck_records')
    // On a busy machine its short limit may end a first try.
    const session = await vi.waitFor(async () => {
      const one = await impatient.session()
      return one.query('select pg_advisory_lock($1)', [one.keyOf('lock a')]).then(() => one)
    }, PATIENT)
    const insert = `insert into iamdeck_records (account, kind, key, value) values ('deployment', 'late', $1, '1')`
    const writes = [session.query(insert, ['session']), impatient.query(insert, ['pool'])]
    await Promise.all(writes.map((write) => expect(write).rejects.toMatchObject(AWAY)))
    const waiting = `select from pg_locks where relation = 'iamdeck_records'::regclass and not granted`
    await expect.poll(() => runSql(url, waiting), PATIENT).toEqual([])
    await theirs.locks.hold('a', () => blocker.query('commit'))
    expect(await theirs.deploymentRecords('late').all()).toEqual(new Map())
  })

  it('calls a change failed whose intent was kept although the reply was lost', async () => {
    await record(ours, 'connected')
    relay.cutAtReplyTo('lost-reply')
    await expect(ours.journal.begin(intentOf('lost-reply'))).rejects.toMatchObject(AWAY)
    relay.mend()
    await expect.poll(async () => (await readWhole(theirs)).statuses[0], PATIENT).toBe('lost-reply failed')
  })

  it('keeps the password out of what the server says', async () => {
    const wrong = Object.assign(new URL(url), { username: 'hunter2', password: 'hunter2' })
    const error = await readWhole(open(wrong.href)).catch((thrown: Error) => thrown)
    expect(inspect(error)).toContain('password authentication failed')
    expect(inspect(error)).not.toContain('hunter2')
  })

  it('refuses a change while away from the start, and makes it once back', async () => {
    relay.cut()
    await expect(makeChange(on(ours), creating('ada'))).rejects.toMatchObject({
      problem: {
        kind: 'store-away',
        message: expect.stringMatching(/^Nothing was changed\. The database at .* is away/),
      },
    })
    expect(await userNames()).toEqual([])
    relay.mend()
    await expect.poll(async () => (await attempt(readWhole(ours))).ok, PATIENT).toBe(true)
    await makeChange(on(ours), creating('ada'))
    expect(await userNames()).toEqual(['ada'])
  })

  it('lets nothing be written under a lock that was lost, even when the database is back', async () => {
    await ours.locks.hold('a', async () => {
      relay.cut()
      await theirs.locks.hold('a', () => record(theirs, 'theirs'))
      relay.mend()
      await expect.poll(async () => (await attempt(readWhole(ours))).ok, PATIENT).toBe(true)
      await expect(ours.journal.begin(intentOf('ours'))).rejects.toMatchObject(AWAY)
      await expect(ours.deploymentRecords('notes').put('a', 1)).rejects.toMatchObject(AWAY)
      await expect(ours.locks.hold('b', async () => {})).rejects.toMatchObject(AWAY)
    })
    await ours.locks.hold('a', () => record(ours, 'later'))
    expect((await readWhole(theirs)).statuses).toEqual(['later done', 'theirs done'])
  })

  it('writes the outcomes that it owes, but not over a later one', async () => {
    for (const id of ['a', 'b']) await ours.journal.begin(intentOf(id))
    expect((await readWhole(theirs)).statuses).toEqual(['b running', 'a running'])
    relay.cut()
    for (const id of ['a', 'b'])
      await expect(ours.journal.end(outcomeOf(id, { status: 'failed' }))).rejects.toMatchObject(AWAY)
    await theirs.journal.end(outcomeOf('a', { endedAt: '2026-01-01T00:00:02.000Z' }))
    relay.mend()
    await expect.poll(async () => (await readWhole(theirs)).statuses, PATIENT).toEqual(['b failed', 'a done'])
  })

  it('tells both sides that notices were missed, and carries them again', async () => {
    const heard: string[] = []
    for (const [name, { notices }] of Object.entries({ ours, theirs }))
      await notices.listen('a', {
        onNotice: (it) => heard.push(`${name} ${it}`),
        onMissed: () => heard.push(`${name} missed`),
      })
    relay.cut()
    await ours.notices.send('a', 'lost')
    relay.mend()
    await expect.poll(() => heard.toSorted(), PATIENT).toEqual(['ours missed', 'theirs missed'])
    await theirs.notices.send('a', 'again')
    await expect.poll(() => heard.at(-1), PATIENT).toBe('ours again')
  })

  const THREE = { kind: BULK, input: { changes: ['a', 'b', 'c'].map(creating) } }
  /** Source that gives another process `context` and `makeChange`. */
  const withEngine = () => `
    const { makeChange } = await import('${new URL('../../changes/index.ts', import.meta.url)}')
    const { contextFor } = await import('${new URL('../../changes/testing/context.ts', import.meta.url)}')
    const context = { ...contextFor(${JSON.stringify(sandbox, ['endpoint', 'accessKeyId', 'secretAccessKey'])}), store }`

  async function finishElsewhere() {
    const context = on(theirs)
    await expect.poll(async () => (await listOpenSets(context))[0]?.set.state, PATIENT).toBe('interrupted')
    const { id } = (await listOpenSets(context))[0]!
    await ended(context, goOn(context, { id }))
    expect(await userNames()).toEqual(['a', 'b', 'c'])
    expect((await readSet(context, id)).set).toMatchObject({ state: 'done', done: 3 })
  }

  it('lets another finish the set of a process that was killed between a call and its outcome', async () => {
    const script = `${withEngine()}
      store.journal.end = () => (console.log('made'), process.stdin.toArray())
      await makeChange(context, ${JSON.stringify(THREE)})`
    const other = inAnotherProcess(POSTGRES, url, script)
    expect(await other.nextLine()).toBe('made')
    expect(await listOpenSets(on(theirs))).toMatchObject([{ set: { state: 'running' } }])
    await other.kill()
    await finishElsewhere()
  })

  it('interrupts a set that loses the database, and leaves its end to whoever finishes it', async () => {
    const end = ours.journal.end.bind(ours.journal)
    const ends: string[] = []
    ours.journal.end = (outcome) => end(outcome).finally(() => (ends.push(outcome.id), relay.cut()))
    const { setId } = await makeChange(on(ours), THREE)
    await finishElsewhere()
    expect(ends).not.toContain(setId)
  })

  it('gives a new key’s secret although the database goes away during the call', async () => {
    await sandbox.iam.createUser({ UserName: 'ada' })
    const begin = ours.journal.begin.bind(ours.journal)
    ours.journal.begin = (intent) => begin(intent).then(relay.cut)
    const { output, warning } = await makeChange(on(ours), {
      kind: 'key.create',
      input: { userName: 'ada', seenKeyIds: [] },
    })
    expect([output.secret.length, warning]).toEqual([40, expect.stringContaining('until the database is back')])
    relay.mend()
    const account = await journalAccount(on(theirs).connection)
    await expect
      .poll(async () => (await readWhole(theirs, account)).entries, PATIENT)
      .toMatchObject([{ status: 'done', undo: { input: { keyId: output.id } } }])
  })

  it('lets two processes make one key between them, and stores no secret', async () => {
    const { User } = await sandbox.iam.createUser({ UserName: 'ada' })
    const key = { kind: 'key.create', input: { userName: 'ada', seenKeyIds: [] } }
    const script = `${withEngine()}
      await store.locks.isHeld('connected'); console.log('ready'); await process.stdin.toArray()
      console.log(JSON.stringify(await makeChange(context, ${JSON.stringify(key)}).catch(({ problem }) => problem)))`
    const other = inAnotherProcess(POSTGRES, url, script)
    await other.nextLine()
    other.endInput()
    const results = [
      await makeChange(on(ours), key).catch(({ problem }) => problem),
      JSON.parse(await other.nextLine()),
    ]
    expect(results.map(({ kind = 'made' }) => kind).sort()).toEqual(['changed', 'made'])
    expect((await sandbox.iam.listAccessKeys({ UserName: 'ada' })).AccessKeyMetadata).toHaveLength(1)

    const password = 'Sample-passw0rd-for-ada'
    await makeChange(on(ours), {
      kind: 'password.set',
      input: { userName: 'ada', userId: User!.UserId, replace: false, resetRequired: false, password },
    })
    const { output } = results.find((result) => result.output)
    const dump = JSON.stringify(await runSql(url, `select schema_to_xml(current_schema(), true, false, '')`))
    expect([dump.includes(output.id), dump.includes('password.set'), output.secret.length]).toEqual([true, true, 40])
    for (const secret of [output.secret, password, new URL(url).password]) expect(dump).not.toContain(secret)
  })
})
