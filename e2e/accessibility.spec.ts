import { expectAccessible } from './support/axe'
import { expect, test } from './support/fixtures'
import { SCREENS } from './support/screens'

for (const screen of SCREENS) {
  test(`${screen || 'the overview'} passes axe and fits 390 pixels`, async ({ page, deck, backend }) => {
    await page.goto(deck.path(screen.replace('ACCOUNT', backend.accountId)))
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible()
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
    await expect(page.getByRole('main').getByRole('button', { name: 'Try again' })).toHaveCount(0)
    await expectAccessible(page)
    await page.setViewportSize({ width: 390, height: 800 })
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390)
  })
}
