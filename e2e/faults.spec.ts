import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { controlsOf } from '../lib/sandbox/testing/controls'
import { allowing, button, heading, link, row, sdk } from './support/account'
import { OPERATOR } from './support/backends'
import { jsonEditor, pastePolicy } from './support/editor-text'
import { connectTo, expect, signIn, test } from './support/fixtures'

const UNCLEAR = 'the change may or may not have been made'
const THROTTLED = 'AWS is throttling this account.'

const nameField = (page: Page) => page.getByRole('dialog').getByLabel('Name', { exact: true })
const submitGroup = (page: Page) => button(page.getByRole('dialog'), 'Create group').click()

async function typeGroup(page: Page, name: string) {
  await link(page.getByRole('banner'), 'Groups').click()
  await button(page, 'Create group').click()
  await nameField(page).fill(name)
}

test.afterEach(async ({ backend }) => {
  await controlsOf(backend).clearFaults()
  await controlsOf(backend).conditions({ propagationMs: 0 })
})

test('a call that fails says so, keeps what was typed, and works when tried again', async ({
  page,
  launch,
  launchSandbox,
}) => {
  const backend = await launchSandbox(['--empty'])
  const [iam, controls, dialog] = [sdk(backend), controlsOf(backend), page.getByRole('dialog')]
  const deck = await launch(connectTo(backend, ['--timeout', '2']))
  await iam.createGroup({ GroupName: 'first' })
  await signIn(page, deck)

  // Throttling is last, because the console slows down after it.
  for (const [effect, readSays, writeSays] of [
    ['fail', 'AWS failed to answer.', UNCLEAR],
    ['drop', 'cannot be reached (ECONNRESET)', UNCLEAR],
    ['hang', 'AWS did not answer in time.', UNCLEAR],
    ['throttle', THROTTLED, THROTTLED],
  ]) {
    await test.step(effect, async () => {
      await controls.fault('ListGroups', effect)
      await page.goto(deck.url + deck.path('/groups'))
      await expect(page.getByRole('main').getByRole('alert')).toContainText(readSays)
      await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
      await expect(page.getByText('no groups')).toHaveCount(0)
      await controls.clearFaults()
      // One more failure is absorbed.
      await controls.fault('ListGroups', effect, { times: 1 })
      await button(page, 'Try again').click()
      await expect(row(page, 'first')).toBeVisible()
      await controls.clearFaults()

      await typeGroup(page, effect)
      await controls.fault('CreateGroup', effect)
      await submitGroup(page)
      await expect(dialog.getByRole('alert')).toContainText(writeSays)
      await expect(nameField(page)).toHaveValue(effect)
      if (writeSays === UNCLEAR) expect(await controls.hits()).toBe(1)
      await controls.clearFaults()
      await expect(button(dialog, 'Cancel')).toBeEnabled()
      await submitGroup(page)
      await expect(heading(page, effect)).toBeVisible()
    })
  }
})

test('a write whose reply is lost is found to be done, and is not sent again', async ({
  page,
  deck,
  backend,
  unique,
}) => {
  const [controls, GroupName] = [controlsOf(backend), unique('lost')]
  await page.goto(deck.path('/groups'))
  await typeGroup(page, GroupName)
  await controls.fault('CreateGroup', 'lose-reply')
  await submitGroup(page)
  await expect(heading(page, GroupName)).toBeVisible()
  expect(await controls.hits()).toBe(1)
})

test('lists that lag, or have empty pages, still show everything', async ({ page, backend, deck, unique }) => {
  const [controls, GroupName] = [controlsOf(backend), unique('lagging')]
  await controls.fault('ListGroups', 'empty-page', { times: 3 })
  await page.goto(deck.path('/groups?q=developers'))
  await expect(row(page, 'developers')).toBeVisible()
  expect(await controls.hits()).toBe(3)

  await controls.conditions({ propagationMs: 600_000 })
  await typeGroup(page, GroupName)
  await submitGroup(page)
  await expect(heading(page, GroupName)).toBeVisible()
  await page.goto(deck.path(`/groups?q=${GroupName}`))
  await expect(row(page, GroupName)).toBeVisible()
  expect((await sdk(backend).listGroups({})).Groups).not.toContainEqual(expect.objectContaining({ GroupName }))
})

test('an entity that someone else deleted is said to be gone, and the draft stays', async ({
  page,
  deck,
  backend,
  unique,
}) => {
  const [iam, GroupName, dialog] = [sdk(backend), unique('doomed'), page.getByRole('dialog')]
  await iam.createGroup({ GroupName })
  await page.goto(deck.path(`/policies/inline/group/${GroupName}`))
  await page.getByLabel('Name', { exact: true }).fill('Queues')
  await pastePolicy(page, allowing('sqs:SendMessage'))
  await button(page, 'Save policy').click()
  await expect(dialog).toContainText('sqs:SendMessage')
  await iam.deleteGroup({ GroupName })
  await button(dialog, 'Save').click()
  await expect(dialog.getByRole('alert').filter({ hasText: 'cannot be found' })).toContainText('renamed or deleted')
  await button(dialog, 'Cancel').click()
  await expect(jsonEditor(page)).toContainText('sqs:SendMessage')

  await page.goto(deck.path(`/groups/${GroupName}`))
  await expect(page.getByRole('main').getByRole('alert')).toContainText('renamed or deleted')
  await expect(page.getByText('No members.')).toHaveCount(0)
})

test('an open form outlasts expired credentials, and a restart of the server', async ({
  page,
  context,
  launch,
  backend,
  workspace,
  unique,
}) => {
  const [controls, dialog] = [controlsOf(backend), page.getByRole('dialog')]
  const saveProfile = (id: string, secret: string) =>
    writeFileSync(
      join(workspace.home, '.aws', 'credentials'),
      `[work]\naws_access_key_id = ${id}\naws_secret_access_key = ${secret}\n`,
    )
  const { AccessKeyId, SecretAccessKey } = (await sdk(backend).createAccessKey({ UserName: OPERATOR })).AccessKey!
  mkdirSync(join(workspace.home, '.aws'), { recursive: true })
  saveProfile(AccessKeyId!, SecretAccessKey!)
  const args = ['--profile', 'work', '--endpoint-url', backend.endpoint]
  const first = await launch({ args })
  await signIn(page, first, '/groups')

  const renewed = unique('renewed')
  await typeGroup(page, renewed)
  await controls.fault('*', 'expire')
  await submitGroup(page)
  await expect(dialog.getByRole('alert')).toContainText('The credentials have expired.')
  await expect(page.getByText('This could not be refreshed, and may be out of date.')).toBeVisible()
  await expect(button(dialog, 'Cancel')).toBeEnabled()
  saveProfile(backend.operator.accessKeyId, backend.operator.secretAccessKey)
  await controls.clearFaults()
  await sdk(backend).deleteAccessKey({ UserName: OPERATOR, AccessKeyId })
  await submitGroup(page)
  await expect(heading(page, renewed)).toBeVisible()

  const restarted = unique('restarted')
  await typeGroup(page, restarted)
  await first.stop('SIGKILL')
  await submitGroup(page)
  await expect(dialog.getByRole('alert')).toContainText('IAM Deck did not answer')
  const second = await launch({ args, dataDir: first.dataDir, port: Number(new URL(first.url).port) })
  await submitGroup(page)
  await expect(dialog.getByRole('alert')).toContainText('You are not signed in. Nothing was changed.')
  await expect(dialog.getByRole('alert')).toContainText('Open the sign-in link')
  await expect(nameField(page)).toHaveValue(restarted)
  const other = await context.newPage()
  await other.goto(second.link)
  await other.close()

  // After an upgrade, the server knows its actions by other ids.
  await page.route('**/groups', (route) => {
    const headers = route.request().headers()
    const id = headers['next-action']
    return route.continue(id ? { headers: { ...headers, 'next-action': id.slice(0, 2).padEnd(id.length, '0') } } : {})
  })
  await submitGroup(page)
  await expect(dialog.getByRole('alert')).toContainText('another build of IAM Deck')
  await page.unrouteAll()
  await submitGroup(page)
  await expect(heading(page, restarted)).toBeVisible()
})
