import { readFileSync } from 'node:fs'
import type { Page, Request } from '@playwright/test'
import { sessionCookie } from '../lib/auth/team/cookies'
import { controlsOf } from '../lib/sandbox/testing/controls'
import { hasPostgres } from '../lib/store/testing/database'
import { allowing, button, confirm, heading, keyStatuses, link, readNewKey, row } from './support/account'
import { expectAccessible } from './support/axe'
import { jsonEditor, pastePolicy } from './support/editor-text'
import { expect, test as base } from './support/fixtures'
import { expectToFitPhone } from './support/phone'
import { startTeam, type GROUPS } from './support/team'
import { callerOf } from './support/workload'

type Team = Awaited<ReturnType<typeof startTeam>>

const test = base.extend<{ signIn(person: keyof typeof GROUPS, path?: string): Promise<Page> }, { team: Team }>({
  team: [
    async ({ workerSpace }, provide) => {
      const team = await startTeam(
        workerSpace,
        readFileSync(new URL('../docs/permissions/full.json', import.meta.url), 'utf8'),
      )
      await provide(team)
      team.close()
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  baseURL: ({ team }, provide) => provide(team.url),
  signIn: ({ context, team }, provide) =>
    provide(async (person, path = '/production/users') => {
      await context.clearCookies()
      // An open page keeps asking what has changed.
      for (const earlier of context.pages()) await earlier.close()
      const page = await context.newPage()
      await page.goto(team.url + path)
      await link(page, person).click()
      await page.waitForURL((url) => url.origin === team.url)
      return page
    }),
})
// One worker, so that the provider and the replicas start once.
test.describe.configure({ mode: 'default' })
test.beforeEach(({ team }) => void (team.balancing.replica = 0))

async function userWithKey({ iam }: Team, UserName: string, Path: string) {
  await iam.createUser({ UserName, Path })
  return (await iam.createAccessKey({ UserName })).AccessKey!.AccessKeyId!
}

async function actionSentBy(page: Page, act: () => Promise<unknown>) {
  const sent = page.waitForRequest((request) => 'next-action' in request.headers())
  await act()
  const request = await sent
  await request.response()
  return request
}

/** Sends a recorded server action again, with whatever cookie the browser has now. */
async function replay(
  page: Page,
  request: Request,
  edit = (body: string) => body,
  origin = new URL(request.url()).origin,
) {
  const { 'next-action': action, 'content-type': type } = request.headers()
  const headers = { 'next-action': action, 'content-type': type, origin }
  return (await page.request.post(request.url(), { headers, data: edit(request.postData()!) })).text()
}

async function createUser(page: Page, name: string) {
  await button(page, 'Create user').click()
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill(name)
  const request = await actionSentBy(page, () => page.keyboard.press('Enter'))
  await expect(heading(page, name)).toBeVisible()
  return request
}

test('with a version 1 file, an administrator acts under their own name, in CloudTrail and in the journal', async ({
  team,
  signIn,
  unique,
}) => {
  const page = await signIn('admin', '/production/users?q=deck')
  await expect(page).toHaveURL(`${team.url}/production/users?q=deck`)
  await expect(page.getByRole('form', { name: 'Signed in' })).toContainText('admin@example.comAdministrator')
  await expect(row(page, 'deck-host')).toBeVisible()
  await expectAccessible(page)
  const name = unique('made')
  await createUser(page, name)

  const arn = `arn:aws:sts::${team.backend.accountId}:assumed-role/deck/admin@example.com`
  expect(await controlsOf(team.backend).events()).toContainEqual({
    action: 'CreateUser',
    arn,
    sourceIdentity: 'admin@example.com',
    parameters: expect.any(Object),
    requestId: expect.any(String),
  })
  const journalled = () =>
    team.replicas[team.balancing.replica].printed.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  await expect
    .poll(journalled)
    .toContainEqual(
      expect.objectContaining({ actor: { name: 'admin@example.com', arn }, target: { type: 'user', name } }),
    )

  await page.goto('/production/users/deck-host')
  await expect(button(row(page, team.hostKeyId), 'Deactivate')).toBeDisabled()
  await page.goto('/restricted/users')
  await expect(page.getByRole('main')).toContainText('role/no-source-identity cannot be assumed')
  await button(page, 'Sign out').click()
  await expect(heading(page, 'You are signed out.')).toBeVisible()
  expect((await page.request.get('/api/production/users')).status()).toBe(401)
})

test('a viewer reads one account, and neither it nor a key operator gets further by calling an action', async ({
  team,
  signIn,
  unique,
}) => {
  const [name, other] = [unique('recorded'), unique('replayed')]
  const admin = await signIn('admin')
  const creation = await createUser(admin, name)
  const asOther = (body: string) => body.replace(name, other)
  expect(await replay(admin, creation, asOther, 'http://127.0.0.1:1')).toContain('another site')

  const page = await signIn('viewer')
  await expect(row(page, name)).toBeVisible()
  await expect(button(page, 'Create user')).toBeDisabled()
  expect(await replay(page, creation, asOther)).toContain('A viewer cannot make changes.')
  expect((await page.request.get('/api/restricted/users')).status()).toBe(403)
  expect((await page.request.get('/api/sandbox/users')).status()).toBe(403)
  expect((await page.goto('/restricted/users'))!.status()).toBe(404)

  expect(await replay(await signIn('operator'), creation, asOther)).toContain(
    'A key operator can change only access keys.',
  )
  await expect(team.iam.getUser({ UserName: other })).rejects.toThrow('cannot be found')
})

test('a key operator rotates a key across two replicas, and only under its path', async ({ team, signIn, unique }) => {
  const [robot, person] = [unique('robot'), unique('person')]
  const [oldKey, foreignKey] = [await userWithKey(team, robot, '/ci/'), await userWithKey(team, person, '/people/')]
  const page = await signIn('operator', `/production/users/${person}`)
  await expect(button(row(page, foreignKey), 'Deactivate')).toBeDisabled()
  await link(page, 'Access keys').click()
  await button(row(page, foreignKey), 'Deactivate').click()
  await expect(page.getByText('You can change only the keys of users under /ci/.')).toBeVisible()
  expect(await keyStatuses(team.iam, person)).toEqual({ [foreignKey]: 'Active' })

  const changeReplica = () => (team.balancing.replica = 1 - team.balancing.replica)
  await link(row(page, oldKey), 'Rotate').click()
  await button(page, 'Create new key').click()
  const fresh = await readNewKey(page)
  changeReplica()
  await page.getByLabel('I have saved the secret').check()
  await button(page, 'Deactivate old key').click()
  await expect(button(page, 'Reactivate old key')).toBeEnabled()
  changeReplica()
  await page.reload()
  await button(page, 'Delete old key').click()
  await confirm(page, oldKey, 'Delete key')
  await expect(page.getByText('Nothing is left to do.')).toBeVisible()
  expect(await keyStatuses(team.iam, robot)).toEqual({ [fresh.accessKeyId]: 'Active' })
  expect(await callerOf(team.backend, fresh)).toContain(robot)
  for (const { printed } of team.replicas) {
    expect(printed.stdout).toContain(oldKey)
    expect(printed.both).not.toContain(fresh.secretAccessKey)
  }
})

test('a stranger gets no cookie and no data', async ({ signIn, context }) => {
  const page = await signIn('stranger')
  await expect(heading(page, 'You have no access here.')).toBeVisible()
  expect((await context.cookies()).filter(({ name }) => name.startsWith('iamdeck'))).toEqual([])
  expect((await page.request.get('/api/production/users')).status()).toBe(401)
  expect((await page.request.get('/auth/callback?code=made-up&state=made-up')).status()).toBe(400)
})

test('an expired cookie stops a write, and signing in again loses nothing', async ({
  team,
  signIn,
  context,
  unique,
}) => {
  const page = await signIn('admin')
  const name = unique('patient')
  await button(page, 'Create user').click()
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill(name)
  const expired = await sessionCookie(team).set({ name: 'admin@example.com', groups: ['platform'] }, -1)
  await context.addCookies([{ url: team.url, name: 'iamdeck-session', value: /=([^;]+)/.exec(expired)![1] }])
  await page.keyboard.press('Enter')
  await expect(page.getByRole('dialog')).toContainText('Your sign-in has ended.')

  // The provider still knows the person. A way back that leads to another site is dropped.
  const second = await context.newPage()
  await second.goto('/auth/sign-in?to=//localhost:1/')
  await expect(second).toHaveURL(`${team.url}/production`)
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).press('Enter')
  await expect(heading(page, name)).toBeVisible()
})

test('a viewer asks, an administrator approves, and the key is made when it is collected', async ({
  team,
  signIn,
  unique,
}) => {
  team.balancing.replica = 1
  const [{ iam }, UserName] = [team, unique('billing')]
  const reason = 'The nightly export needs it. <b>Soon</b>, please.'
  const policy = async () =>
    decodeURIComponent((await iam.getUserPolicy({ UserName, PolicyName: 'Exports' })).PolicyDocument!)
  await iam.createUser({ UserName })
  await iam.putUserPolicy({ UserName, PolicyName: 'Exports', PolicyDocument: allowing('s3:GetObject') })
  const open = async (what: string) => {
    await page.getByRole('navigation').getByRole('link', { name: 'Requests' }).click()
    await page.getByRole('row').filter({ hasText: UserName }).getByRole('link', { name: what }).click()
  }
  async function ask() {
    const dialog = page.getByRole('dialog', { name: 'Ask for approval' })
    await dialog.getByLabel('Reason').fill(reason)
    await button(dialog, 'Send request').press('Enter')
    await expect(page.getByRole('dialog')).toHaveCount(0)
  }

  let page = await signIn('asker', `/payments/policies/inline/user/${UserName}/Exports`)
  await pastePolicy(page, allowing(['s3:GetObject', 's3:PutObject']))
  await button(page, 'Save policy').click()
  await button(page.getByRole('dialog'), 'Save').click()
  await ask()
  await expect(jsonEditor(page)).toContainText('s3:PutObject')
  await page.goto(`/payments/users/${UserName}`)
  await button(page, 'Create access key').click()
  await button(page, 'Create key').click()
  await ask()
  await open('access key')
  await expect(page.getByRole('main')).toContainText('Nobody approves their own request.')
  await expect(button(page, 'Approve')).toBeDisabled()
  expect(await policy()).not.toContain('s3:PutObject')

  page = await signIn('approver', '/payments/requests')
  await expect(page.getByRole('navigation')).toContainText('2 waiting for you')
  await open('Exports')
  await expect(page.getByText(reason).first()).toBeVisible()
  await expect(page.getByRole('region', { name: 'Effect on access' })).toContainText(`${UserName} gains s3:PutObject`)
  await expect(page.getByRole('group', { name: 'Differences' })).toContainText('s3:PutObject')
  await expectAccessible(page)
  await button(page, 'Approve').click()
  await expect(page.getByText('Approved by approver@example.com, and made.')).toBeVisible()
  await expect(page.getByRole('heading', { level: 1 })).toBeFocused()
  expect(await policy()).toContain('s3:PutObject')
  await open('access key')
  // The policy that was just approved widens what the key can do.
  await expect(page.getByText('The account has changed since this was asked for.')).toBeVisible()
  await expect(page.getByRole('list', { name: 'Gained and lost' })).toContainText(`${UserName} has s3:PutObject`)
  await button(page, 'Approve').click()
  await expect(page.getByText('It waits for asker@example.com.')).toBeVisible()
  const keyPage = new URL(page.url()).pathname
  expect((await iam.listAccessKeys({ UserName })).AccessKeyMetadata).toEqual([])

  page = await signIn('asker', keyPage)
  await expect(button(page, 'Collect')).toBeVisible()
  await expectToFitPhone(page)
  await button(page, 'Collect').click()
  const credentials = await readNewKey(page)
  expect(await callerOf(team.backend, credentials)).toContain(UserName)

  page = await signIn('approver', `/payments/users/${UserName}`)
  await button(row(page, credentials.accessKeyId), 'Deactivate').click()
  await expect.poll(() => keyStatuses(iam, UserName)).toEqual({ [credentials.accessKeyId]: 'Inactive' })
  await link(page, 'Activity').first().click()
  await expect(row(page, 'Exports')).toContainText('asker@example.comapproved by approver@example.com')
})

test('replicas on one database show each other’s changes, undo them, and refuse each other’s ended sessions', async ({
  team,
  signIn,
  context,
  unique,
}) => {
  test.skip(!hasPostgres, 'PostgreSQL is not installed.')
  test.slow()
  team.replicas.push(await team.startReplica(2))
  const [first, second] = [{ 'x-replica': '1' }, { 'x-replica': '2' }]
  const cookieNow = async () =>
    `iamdeck-session=${(await context.cookies()).find(({ name }) => name === 'iamdeck-session')!.value}`
  const statusesOf = (cookie: string) =>
    Promise.all(
      [first, second].map(
        async (replica) =>
          (await fetch(`${team.url}/api/production/users`, { headers: { ...replica, cookie } })).status,
      ),
    )
  try {
    team.balancing.replica = 1
    await signIn('viewer')
    const viewers = await cookieNow()
    const one = await signIn('admin')
    const other = await context.newPage()
    await other.setExtraHTTPHeaders(second)
    await other.goto('/production/users')
    await expect(row(other, 'deck-host')).toBeVisible()

    const name = unique('shared')
    await createUser(one, name)
    await expect(row(other, name)).toBeVisible()
    await link(one, 'Users').first().click()
    await expect(row(one, name)).toBeVisible()
    await link(other, 'Activity').click()
    await button(row(other, name), 'Undo').click()
    await expect(row(one, name)).toBeHidden()
    await expect(team.iam.getUser({ UserName: name })).rejects.toThrow('cannot be found')

    expect(await statusesOf(viewers)).toEqual([200, 200])
    await other.goto('/production/account')
    await button(row(other, 'viewer@example.com'), 'End sessions').click()
    await button(other.getByRole('dialog'), 'End sessions').click()
    await expect(row(other, 'viewer@example.com')).toBeHidden()
    await expect.poll(() => statusesOf(viewers)).toEqual([401, 401])
    await expectAccessible(other)

    const copied = await cookieNow()
    expect(await statusesOf(copied)).toEqual([200, 200])
    await button(one, 'Sign out').click()
    await expect(heading(one, 'You are signed out.')).toBeVisible()
    await expect.poll(() => statusesOf(copied)).toEqual([401, 401])
  } finally {
    await Promise.all(context.pages().map((page) => page.close()))
    await team.replicas.pop()!.stop('SIGTERM')
  }
})

// Last, since it stops a replica that the others use.
test('a replica answers its health check to anyone, and stops cleanly', async ({ team }) => {
  const [replica] = team.replicas
  expect(await (await fetch(`http://127.0.0.1:${replica.port}/healthz`)).json()).toEqual({ status: 'ok' })
  expect(await replica.stop('SIGTERM')).toBe(0)
})
