import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest'
import { cookieFor } from '@/lib/auth/owner'
import { ASKED_AT_HEADER } from '@/lib/model/freshness'
import { PAGE_HEADER } from '@/lib/model/opening'
import { controlsOf } from '@/lib/sandbox/testing/controls'
import { startTestSandbox } from '@/lib/sandbox/testing/test-sandbox'
import { listAt, SCREENFUL, screenfulOf } from './first-rows'
import { guardedRoute } from './guard'
import { beginOpening } from './opening'
import { runRead } from './reads'
import { setRuntime } from './runtime'

const request = vi.hoisted(() => ({ headers: new Headers() }))
vi.mock('next/headers', () => ({ headers: async () => request.headers }))

const DOOR = { host: '127.0.0.1', port: 4280, token: 'token' }
const urlOf = (path) => new URL(`http://127.0.0.1:4280/aws${path}`)

let sandbox, controls
beforeAll(async () => {
  sandbox = await startTestSandbox({ seed: { users: 120 } })
  controls = controlsOf(sandbox)
  const { endpoint, accessKeyId, secretAccessKey } = sandbox
  const credentials = { kind: 'static', accessKeyId, secretAccessKey }
  setRuntime({ ...DOOR, dataDir: '', connections: [{ slug: 'aws', label: 'AWS', endpoint, credentials }] })
})
afterEach(() => controls.clearFaults())
afterAll(() => sandbox.close())

function open(path, headers = {}) {
  request.headers = new Headers({
    host: '127.0.0.1:4280',
    cookie: cookieFor(DOOR, DOOR.token).split(';')[0],
    accept: 'text/html',
    [PAGE_HEADER]: urlOf(path).href,
    ...headers,
  })
  return beginOpening('aws', request.headers, 60_000)
}

async function join(read, askedAt) {
  const route = guardedRoute((connection) => runRead(connection, read, {}))
  const asked = new Request(urlOf(''), { headers: [...request.headers, [ASKED_AT_HEADER, String(askedAt)]] })
  return (await route(asked, { params: Promise.resolve({ account: 'aws' }) })).json()
}

it('sends a screenful of a long list, and the browser gets the rest without another call', async () => {
  const { value: opened } = await open('/users').account
  const { value, freshness } = await opened.rows
  expect(opened.identity.accountId).toBe(sandbox.accountId)
  expect(freshness.rowsSoFar).toBe(SCREENFUL)
  const all = await join('users', opened.askedAt)
  expect(all.value).toHaveLength(120)
  const names = (users) => users.map(({ name }) => name)
  expect(names(value)).toEqual(names(all.value).sort().slice(0, SCREENFUL))
  // The two together made as many calls as one read of the list makes.
  const together = await controls.calls('ListUsers')
  await join('users', Date.now())
  expect(await controls.calls('ListUsers')).toBe(2 * together)
})

it('leaves a refusal to the browser, which learns of it without another call', async () => {
  await controls.fault('ListGroups', 'deny')
  const { value: opened } = await open('/groups').account
  expect(await opened.rows).toBeUndefined()
  expect(await join('groups', opened.askedAt)).toMatchObject({ ok: false, problem: { kind: 'denied' } })
  expect(await controls.hits()).toBe(1)
})

it('reads nothing for a stranger, another site, a move within the tab or a page that is no list', async () => {
  const before = await sandbox.calls()
  expect(await open('/users', { cookie: '' }).account).toMatchObject({ ok: false, problem: { kind: 'signed-out' } })
  expect(await open('/users', { 'sec-fetch-site': 'cross-site' }).account).toBeUndefined()
  expect(open('/users', { accept: '*/*' })).toBeUndefined()
  for (const path of ['', '/users/ann', '/activity', '/constructor']) expect(open(path), path).toBeUndefined()
  expect(await sandbox.calls()).toEqual(before)
})

const cut = (path, value) => screenfulOf(listAt(urlOf(path)), urlOf(path), { value, freshness: {} })
const entities = (length, path = '/', prefix = 'n') =>
  Array.from({ length }, (_, index) => ({ name: `${prefix}${length - index}`, path }))

it('sends a short list whole, and nothing of a long one that the address searches, sorts or filters', () => {
  expect(cut('/users?q=n7', entities(60))).toEqual({ value: entities(60), freshness: {} })
  for (const query of ['q=n7', 'sort=-name', 'show=no-mfa'])
    expect(cut(`/users?${query}`, entities(61))).toBeUndefined()
  expect(listAt(urlOf('/policies?scope=aws')).input).toEqual({ scope: 'aws' })
  expect(cut('/policies?scope=aws', entities(61)).value).toEqual(entities(SCREENFUL).toReversed())
})

it('fills the screenful with what the screen puts first', () => {
  const roles = [...entities(40, '/aws-service-role/x/', 'a'), ...entities(SCREENFUL)]
  expect(cut('/roles', roles).value).toEqual(entities(SCREENFUL).toReversed())
  const users = entities(61).map(({ name }, index) => ({ name, keys: [{ createdAt: `${2020 - index}-01-01` }] }))
  expect(cut('/keys', { users }).value.users).toEqual(users.toReversed().slice(0, SCREENFUL))
})
