import { button, confirm, keyStatuses, link, readNewKey, row, sdk, userWithKey } from './support/account'
import { expect, test } from './support/fixtures'

test('rotates a key', { tag: '@moto' }, async ({ page, backend, unique }) => {
  const [iam, name] = [sdk(backend), unique('rotated')]
  const old = await userWithKey(iam, name)

  await link(page, 'Access keys').click()
  await page.getByRole('searchbox').fill(name)
  await link(row(page, old.accessKeyId), 'Rotate').click()
  await button(page, 'Create new key').click()
  const fresh = await readNewKey(page)
  await expect(button(page, 'Deactivate old key')).toBeDisabled()
  await page.getByLabel('I have saved the secret').check()

  await button(page, 'Deactivate old key').click()
  await expect(button(page, 'Reactivate old key')).toBeEnabled()
  expect(await keyStatuses(iam, name)).toEqual({ [old.accessKeyId]: 'Inactive', [fresh.accessKeyId]: 'Active' })

  await page.reload()
  await button(page, 'Delete old key').click()
  await confirm(page, old.accessKeyId, 'Delete key')
  await expect(page.getByText('Nothing is left to do.')).toBeVisible()
  expect(await keyStatuses(iam, name)).toEqual({ [fresh.accessKeyId]: 'Active' })
})

test('an unsaved secret follows the person off the page', async ({ page, deck, backend, unique }) => {
  const name = unique('wanderer')
  const old = await userWithKey(sdk(backend), name)
  await page.goto(deck.path(`/keys/rotate/${name}/${old.accessKeyId}`))
  await button(page, 'Create new key').click()
  const fresh = await readNewKey(page)
  await link(page, 'Roles').click()
  await expect(page.getByRole('dialog')).toContainText(`Save the new key of ${name}`)
  expect(await readNewKey(page)).toEqual(fresh)
})
