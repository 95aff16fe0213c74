import { controlsOf } from '../lib/sandbox/testing/controls'
import { button, confirm, keyStatuses, link, readNewKey, sdk, userWithKey } from './support/account'
import { connectTo, expect, signIn, test } from './support/fixtures'
import { callWithKey } from './support/workload'

const FAULTS = [
  { name: 'the server is killed', effect: 'hold-reply', takesEffect: true, says: 'IAM Deck did not answer' },
  { name: 'the reply is lost', effect: 'lose-reply', takesEffect: true, says: undefined },
  { name: 'IAM throttles', effect: 'throttle', takesEffect: false, says: 'AWS is throttling this account.' },
  { name: 'IAM denies', effect: 'deny', takesEffect: false, says: 'is not authorized to perform' },
]

for (const { name, effect, takesEffect, says } of FAULTS) {
  test(`a rotation goes on when ${name}, at every step`, async ({ page, launch, launchSandbox }) => {
    const backend = await launchSandbox(['--empty'])
    const [iam, controls] = [sdk(backend), controlsOf(backend)]
    let deck = await launch(connectTo(backend))
    const old = await userWithKey(iam, 'app')
    const spare = (await iam.createAccessKey({ UserName: 'app' })).AccessKey!.AccessKeyId!
    await iam.updateAccessKey({ UserName: 'app', AccessKeyId: spare, Status: 'Inactive' })
    let workload = old
    const open = async () => {
      await signIn(page, deck, `/keys/rotate/app/${old.accessKeyId}`)
    }

    async function expectSafe() {
      expect(await callWithKey(backend, workload)).toBe(true)
      for (const id of Object.keys(await keyStatuses(iam, 'app'))) await expect(page.locator('main')).toContainText(id)
    }

    /** Does a step under the fault, and once more without it if that was not enough. */
    async function step(action: string, act: () => Promise<void>, changesKeys = true) {
      const before = await keyStatuses(iam, 'app')
      await controls.fault(action, effect)
      await act()
      await expect.poll(controls.hits).toBeGreaterThan(0)
      if (effect === 'hold-reply') await deck.stop('SIGKILL')
      if (says) await expect(page.getByText(says).first()).toBeVisible()
      if (takesEffect && changesKeys) expect(await controls.hits()).toBe(1)
      await controls.clearFaults()
      if (effect === 'hold-reply') {
        deck = await launch({ ...connectTo(backend), dataDir: deck.dataDir })
        await open()
      }
      await expectSafe()
      // The next step must not take this one's notice for its own.
      if (!changesKeys) return says ? expect(page.getByText(says)).toHaveCount(0) : undefined
      if (takesEffect) return expect(await keyStatuses(iam, 'app')).not.toEqual(before)
      expect(await keyStatuses(iam, 'app')).toEqual(before)
      await open()
      await act()
      await expect.poll(() => keyStatuses(iam, 'app')).not.toEqual(before)
    }

    const deleteThrough = (opener: () => Promise<void>, id: string) => async () => {
      await opener()
      await confirm(page, id, 'Delete key')
    }
    const click = (label: string) => () => button(page, label).click()
    await open()

    await step(
      'DeleteAccessKey',
      deleteThrough(() => button(page.getByRole('group', { name: 'Other key' }), 'Free this slot').click(), spare),
    )

    await step('CreateAccessKey', click('Create new key'))
    if (takesEffect) {
      const orphan = Object.keys(await keyStatuses(iam, 'app')).find((id) => id !== old.accessKeyId)!
      await expect(page.getByText(`Key ${orphan} was created, but its secret never arrived.`)).toBeVisible()
      await expect(button(page, 'Deactivate old key')).toBeDisabled()
      await button(page, 'Discard new key').click()
      await button(page.getByRole('dialog'), 'Deactivate').click()
      await confirm(page, orphan, 'Delete key')
      await button(page, 'Create new key').click()
    }
    const fresh = await readNewKey(page)
    await page.getByLabel('I have saved the secret').check()
    await expect(page.getByText('The key works.')).toBeVisible()

    // While switching over, the page only reads.
    await step('ListAccessKeys', async () => undefined, false)
    workload = fresh

    await step('UpdateAccessKey', click('Deactivate old key'))
    await expect(button(page, 'Reactivate old key')).toBeEnabled()
    await step('UpdateAccessKey', click('Reactivate old key'))
    await button(page, 'Deactivate old key').click()
    await expect(button(page, 'Reactivate old key')).toBeEnabled()
    await step('DeleteAccessKey', deleteThrough(click('Delete old key'), old.accessKeyId))

    await expect(page.getByText('Nothing is left to do.')).toBeVisible()
    expect(await keyStatuses(iam, 'app')).toEqual({ [fresh.accessKeyId]: 'Active' })
    await link(page, 'Activity').click()
    const unknown = { 'hold-reply': 5, 'lose-reply': 1 }[effect] ?? 0
    await expect(page.getByRole('table', { name: 'Activity' })).toBeVisible()
    await expect(page.getByRole('cell', { name: 'Outcome unknown' })).toHaveCount(unknown)
  })
}

test('a test of the new key that fails is repeated, and the secret stays', async ({ page, launch, launchSandbox }) => {
  const backend = await launchSandbox(['--empty'])
  const [deck, controls] = [await launch(connectTo(backend)), controlsOf(backend)]
  const old = await userWithKey(sdk(backend), 'app')
  await signIn(page, deck, `/keys/rotate/app/${old.accessKeyId}`)
  await expect(button(page, 'Create new key')).toBeEnabled()
  await controls.fault('GetCallerIdentity', 'deny')
  await button(page, 'Create new key').click()
  for (const [says, next] of [
    ['not authorized', 'lose-reply'],
    ['cannot be reached', 'throttle'],
    ['throttling', 'hold-reply'],
  ]) {
    await expect(page.getByText(/The test failed/)).toContainText(says)
    await controls.clearFaults()
    await controls.fault('GetCallerIdentity', next)
  }
  await deck.stop('SIGKILL')
  await expect(page.getByText(/The test failed/)).toContainText('IAM Deck did not answer')
  await button(page, 'Search').click()
  await expect(page.getByText('That part of the page could not be loaded.')).toBeVisible()
  expect(await callWithKey(backend, await readNewKey(page))).toBe(true)
})
