import type { Page } from '@playwright/test'

export const jsonEditor = (page: Page) => page.getByRole('textbox', { name: 'JSON editor' })

/** The JSON pane's whole text. The pane draws only the lines in view, so this takes it as a person would: by copying. */
export async function policyText(page: Page) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
  await page.getByRole('button', { name: 'Copy JSON' }).click()
  return page.evaluate(() => navigator.clipboard.readText())
}

/** Selects all in the JSON pane, and pastes over it. */
export async function pastePolicy(page: Page, text: string) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
  await jsonEditor(page).focus()
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text)
  await page.keyboard.press('ControlOrMeta+a')
  await page.keyboard.press('ControlOrMeta+v')
}
