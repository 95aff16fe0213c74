// A team's console on an empty sandbox, reached through the real server actions and the guard. Only sign-in, the
// assumed role and the choice of store are stood in for.
import { AsyncLocalStorage } from 'node:async_hooks'
import { mkdtempSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { beforeEach, expect, vi } from 'vitest'
import { Connection } from '@/lib/aws/connection/connection'
import { journalAccount } from '@/lib/changes/engine/context'
import { lockOfSet, readHistory } from '@/lib/changes/engine/history'
import { openCatalogue } from '@/lib/cli/common/open-catalogue'
import { controlsOf } from '@/lib/sandbox/testing/controls'
import { allowing, emptySandboxForEachTest } from '@/lib/sandbox/testing/fixtures'
import { setRuntime } from '@/lib/server/runtime'
import { openFileStore } from '@/lib/store/files'

const now = vi.hoisted(() => ({}))
now.visit = new AsyncLocalStorage()

vi.mock('next/headers', () => ({ headers: async () => new Headers() }))
vi.mock('@/lib/auth/admission', () => ({ admit: async () => ({ member: now.visit.getStore().member }) }))
vi.mock('@/lib/server/connections', () => ({
  connectionFor: async ({ slug }) => now.connections[slug],
  forgetConnection() {},
}))
vi.mock('@/lib/server/shared-state', async (original) => {
  const { shared } = await original()
  const storeOf = () => now.visit.getStore()?.store ?? now.store
  return { shared: (name, create) => (name === 'store' ? storeOf() : shared(name, create)) }
})

export const ADMINISTRATOR = 'arn:aws:iam::aws:policy/AdministratorAccess'
const GROUPS = { ann: 'admins', bob: 'admins', cy: 'admins', vic: 'viewers', kay: 'operators', sam: 'staging' }

const memberOf = (name: string, claims = {}) => ({
  name,
  personId: name.toLowerCase(),
  groups: [GROUPS[name.toLowerCase()]],
  ...claims,
})

export const change = (kind: string, input: object) => ({ kind, input })
export const putPolicy = (user: string, action: string, name = 'Inline') =>
  change('inline-policy.put', { holder: { type: 'user', name: user }, name, document: allowing(action), base: null })

export async function teamForEachTest() {
  const sandbox = emptySandboxForEachTest()
  let team
  beforeEach(async () => {
    await controlsOf(sandbox).clearFaults()
    const { endpoint, accessKeyId, secretAccessKey } = sandbox
    const credentials = { kind: 'static', accessKeyId, secretAccessKey }
    const slugs = ['prod', 'staging']
    now.connections = Object.fromEntries(slugs.map((slug) => [slug, new Connection({ slug, endpoint, credentials })]))
    now.dataDir = mkdtempSync(join(homedir(), 'data-'))
    now.store = openFileStore(now.dataDir)
    const approval = () => ({ require: 'every-change', viewersMayAsk: false, expireAfterHours: 72 })
    const access = [
      { group: 'admins', role: 'administrator' },
      { group: 'viewers', role: 'viewer' },
      { group: 'operators', role: 'key-operator', path: '/ci/' },
    ]
    const staging = { name: 'staging', access: [{ group: 'staging', role: 'administrator' }], approval: approval() }
    team = { url: 'https://iam.example.com', accounts: [{ name: 'prod', access, approval: approval() }, staging] }
    setRuntime({ team, dataDir: now.dataDir, connections: [{ endpoint, credentials }], openCatalogue })
  })
  const actions = {
    ...(await import('@/app/[account]/actions')),
    ...(await import('@/app/[account]/keys/actions')),
  }
  const { runRead } = await import('@/lib/server/reads')

  /** Calls a server action as this person, and waits for a set that it starts. `claims` replace their usual ones. */
  async function as(
    name: string,
    action: string,
    input: unknown,
    { slug = 'prod', store = now.store, claims = {} } = {},
  ) {
    const member = memberOf(name, claims)
    const account = { slug, accountId: sandbox.accountId, endpoint: now.connections[slug].customHost }
    const result = await now.visit.run({ member, store }, () => actions[action](account, input))
    if (result.value?.setId) await store.locks.hold(lockOfSet(result.value.setId), async () => {})
    return result
  }
  const read = (name: string, input = {}) => runRead(now.connections.prod, name, input)
  const { guardedRead } = await import('@/lib/server/guard')
  async function readAs(who: string, name: string, input = {}, { claims = {} } = {}) {
    const answer = () => guardedRead('read', new Headers(), 'prod', (connection) => runRead(connection, name, input))
    return (await now.visit.run({ member: memberOf(who, claims), store: now.store }, answer)).value
  }
  async function ask(name: string, subject: object, reason = 'For the release') {
    const asked = await as(name, 'askForApproval', {
      subject: 'kind' in subject ? { change: subject } : subject,
      reason,
    })
    expect(asked.problem).toBeUndefined()
    return asked.value.output.id
  }
  const seen = async (id: string) => ({ id, digest: (await read('request', { id })).review?.digest ?? '' })
  return {
    sandbox,
    now,
    as,
    ask,
    read,
    readAs,
    seen,
    team: () => team,
    controls: () => controlsOf(sandbox),
    rules: (rules: object) => Object.assign(team.accounts[0].approval, rules),
    approve: async (name: string, id: string) => as(name, 'approveRequest', await seen(id)),
    statusOf: async (id: string) => (await read('request', { id })).status,
    policiesOf: async (UserName: string) => (await sandbox.iam.listUserPolicies({ UserName })).PolicyNames,
    keysOf: async (UserName: string) => (await sandbox.iam.listAccessKeys({ UserName })).AccessKeyMetadata,
    async user(UserName: string, { Path = '/', isAdministrator = false } = {}) {
      const { User } = await sandbox.iam.createUser({ UserName, Path })
      if (isAdministrator) await sandbox.iam.attachUserPolicy({ UserName, PolicyArn: ADMINISTRATOR })
      return User
    },
    key: async (UserName: string) => (await sandbox.iam.createAccessKey({ UserName })).AccessKey,
    /** Newest first. */
    async journal() {
      const history = readHistory(now.store, await journalAccount(now.connections.prod))
      const entries = []
      for await (const { entry } of history) entries.push(entry)
      return entries
    },
  }
}
