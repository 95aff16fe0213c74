import { expectAccessible } from './support/axe'
import { expect, test } from './support/fixtures'

const SCREENS = [
  '',
  '/users',
  '/users/ci-terraform',
  '/keys?q=ci-',
  '/groups',
  '/roles',
  '/roles/report-lambda',
  '/policies',
  '/policies/new',
  '/certificates',
  '/certificates/api.example.com',
]

for (const screen of SCREENS) {
  test(`${screen || 'the overview'} passes axe and fits 390 pixels`, async ({ page, deck }) => {
    await page.goto(deck.path(screen))
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible()
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
    await expect(page.getByRole('main').getByRole('button', { name: 'Try again' })).toHaveCount(0)
    await expectAccessible(page)
    await page.setViewportSize({ width: 390, height: 800 })
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390)
  })
}
