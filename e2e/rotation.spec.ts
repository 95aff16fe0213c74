import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { controlsOf } from '../lib/sandbox/testing/controls'
import { button, confirm, keyStatuses, link, readNewKey, row, sdk, userWithKey } from './support/account'
import { expectAccessible } from './support/axe'
import { connectTo, expect, signIn, test } from './support/fixtures'
import { callerOf, callWithKey } from './support/workload'

test('rotates a key under a running workload', { tag: '@moto' }, async ({ page, deck, backend, unique }) => {
  const [iam, name] = [sdk(backend), unique('rotated')]
  // moto neither checks keys nor records their use.
  const tracksUse = backend.kind === 'sandbox'
  if (tracksUse) await controlsOf(backend).conditions({ useIntervalMs: 0 })
  const old = await userWithKey(iam, name)
  await iam.tagUser({ UserName: name, Tags: [{ Key: old.accessKeyId, Value: 'Nightly build' }] })
  expect(await callWithKey(backend, old)).toBe(true)
  const newKey = page.getByRole('group', { name: 'New key' })

  await page.goto(deck.path('/keys'))
  await page.getByRole('searchbox').fill(name)
  await link(row(page, old.accessKeyId), 'Rotate').click()
  await button(page, 'Create new key').dblclick()
  await expect(
    page.getByText(`The key works. STS knows it as arn:aws:iam::${backend.accountId}:user/${name}.`),
  ).toBeVisible()
  const downloading = page.waitForEvent('download')
  await button(page, 'Download .csv').click()
  const [, accessKeyId, secretAccessKey] = /^Access key ID,Secret access key\n(\w+),(.+)\n$/.exec(
    readFileSync(await (await downloading).path(), 'utf8'),
  )!
  const fresh = { accessKeyId, secretAccessKey }
  await expect(page.getByRole('main')).not.toContainText(secretAccessKey)
  expect(await readNewKey(page)).toEqual(fresh)
  await expect(button(page, 'Deactivate old key')).toBeDisabled()
  await page.getByLabel('I have saved the secret').check()

  await page.reload()
  await expect(newKey).toContainText('Nightly build')
  await expect(newKey).toContainText('Nothing has used the new key yet.')
  await expect(page.getByText('Deactivating now may break something.')).toBeVisible()
  expect(await callWithKey(backend, fresh)).toBe(true)
  if (tracksUse) await expect(newKey).toContainText('The new key is in use.')

  await button(page, 'Deactivate old key').click()
  await expect(button(page, 'Reactivate old key')).toBeEnabled()
  expect(await keyStatuses(iam, name)).toEqual({ [old.accessKeyId]: 'Inactive', [accessKeyId]: 'Active' })
  if (tracksUse) expect(await callWithKey(backend, old)).toBe(false)
  await button(page, 'Reactivate old key').click()
  await expect(button(page, 'Deactivate old key')).toBeEnabled()
  expect(await callWithKey(backend, old)).toBe(true)
  await button(page, 'Deactivate old key').click()

  await button(page, 'Delete old key').click()
  await confirm(page, old.accessKeyId, 'Delete key')
  await expect(page.getByText('Nothing is left to do.')).toBeVisible()
  expect(await keyStatuses(iam, name)).toEqual({ [accessKeyId]: 'Active' })
  expect(await callerOf(backend, fresh)).toContain(name)
  await expect
    .poll(async () => (await iam.listUserTags({ UserName: name })).Tags)
    .toEqual([{ Key: accessKeyId, Value: 'Nightly build' }])
})

test('the secret survives leaving the page, and is stored nowhere', async ({ page, launch, context }) => {
  const deck = await launch()
  const addresses: string[] = []
  page.on('request', (request) => addresses.push(request.url()))
  await signIn(page, deck, '/keys')
  await link(row(page, 'ci-deploy'), 'Rotate').click()
  await button(page, 'Create new key').click()
  const fresh = await readNewKey(page)
  await expect(page.getByText('The key works.')).toBeVisible()
  await expectAccessible(page)

  const warning = page.waitForEvent('dialog')
  void page.evaluate(() => location.reload())
  expect((await warning).type()).toBe('beforeunload')
  await (await warning).dismiss()
  await link(page, 'Activity').click()
  await expect(page.getByRole('dialog')).toContainText('Save the new key of ci-deploy')
  expect(await readNewKey(page)).toEqual(fresh)

  const files = readdirSync(deck.dataDir, { recursive: true, encoding: 'utf8' }).map((file) => join(deck.dataDir, file))
  const stored = [
    deck.output(),
    ...addresses,
    ...files.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file, 'utf8')),
    JSON.stringify(await context.storageState({ indexedDB: true })),
    await page.evaluate(async () => JSON.stringify([{ ...sessionStorage }, history.state, await caches.keys()])),
  ].join('\n')
  expect(stored).toContain(`Created key ${fresh.accessKeyId}`)
  for (const form of [fresh.secretAccessKey, encodeURIComponent(fresh.secretAccessKey), btoa(fresh.secretAccessKey)]) {
    expect(stored.includes(form)).toBe(false)
  }
})

test('a second tab makes no second key, and a new key shows as propagating', async ({
  page,
  context,
  launch,
  launchSandbox,
}) => {
  const backend = await launchSandbox(['--empty'])
  const deck = await launch(connectTo(backend))
  await sdk(backend).createUser({ UserName: 'app' })
  const other = await context.newPage()
  for (const tab of [page, other]) {
    await signIn(tab, deck, '/users/app')
    await button(tab, 'Create access key').click()
    await expect(button(tab, 'Create key')).toBeEnabled()
  }
  await controlsOf(backend).conditions({ propagationMs: 600_000 })
  await button(page, 'Create key').click()
  await expect(page.getByText('The key is propagating')).toBeVisible()
  const { accessKeyId } = await readNewKey(page)
  await controlsOf(backend).conditions({ propagationMs: 0 })
  await expect(page.getByText('The key works.')).toBeVisible()

  await button(other, 'Create key').click()
  await expect(other.getByRole('dialog')).toContainText(`Key ${accessKeyId} was created for app in the meantime.`)
  expect(await keyStatuses(sdk(backend), 'app')).toEqual({ [accessKeyId]: 'Active' })
})
